// Writes every PDF of a folder again in several ways, and checks the results with qpdf and by rendering them.
// Usage, after a build: node bench/writing.ts FOLDER [pattern of file names] [--poppler] [--ways=copied,...] [--keep=FOLDER]
// Pages are rendered by Tessera, or with --poppler by pdftoppm. --keep leaves the written files in a folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openPdf, PdfError } from "../dist/mod.js";
import { createPdf, editPdf, mergePdfs } from "../dist/write.js";
import { pdfsIn, printTally, record, TOLERANCE } from "./writing-checks.ts";

const SIZE = 500;
/** Two renderings are the same if at most this share of their samples differ . */
const MOST_DIFFERING = 0.001;

const { positionals: [folder, only = ""], values: { poppler, keep, ways } } = parseArgs({
  allowPositionals: true,
  options: {
    poppler: { type: "boolean" },
    keep: { type: "string" },
    ways: { type: "string" },
  },
});
const scratch = keep ?? mkdtempSync(join(tmpdir(), "writing-"));

async function render(path: string): Promise<Uint8Array | Uint8ClampedArray> {
  if (poppler) {
    const args = ["-f", "1", "-l", "1", "-cropbox", "-scale-to", String(SIZE), path];
    return spawnSync("pdftoppm", args, { timeout: 20_000, maxBuffer: 1 << 24 })
      .stdout;
  }
  using doc = await openPdf(readFileSync(path));
  return (await (await doc.page(1)).render({ width: SIZE, height: SIZE })).data;
}

function difference(a, b): string | false {
  if (a.length !== b.length) return "the size differs";
  let differing = 0;
  for (let i = 0; i < a.length; i++) {
    if (Math.abs(a[i] - b[i]) > TOLERANCE) differing++;
  }
  return differing > a.length * MOST_DIFFERING &&
    `${(100 * differing / a.length).toFixed(2)}% differs`;
}

function qpdfComplaint(path: string): string | false {
  const { status, stderr } = spawnSync("qpdf", ["--check", path], { encoding: "latin1", timeout: 20_000 });
  return status !== 0 &&
    (stderr.split("\n")[0].replace(path, "") || `status ${status}`);
}

/** Edits page 1, and drops the others. */
async function edited(bytes, change): Promise<Uint8Array> {
  using pdf = await editPdf(bytes);
  while (pdf.pageCount > 1) pdf.removePage(pdf.pageCount);
  await change(pdf.page(1));
  return await pdf.save();
}

const WAYS = {
  unchanged: async (bytes) => {
    using pdf = await editPdf(bytes);
    return await pdf.save();
  },
  copied: (bytes) => mergePdfs([bytes], { pages: [1] }),
  regenerated: (bytes) => edited(bytes, async (page) => page.setElements(await page.elements())),
  appended: async (bytes) => {
    using doc = await openPdf(bytes);
    const pdf = createPdf(), [page] = await pdf.addPages(doc, { pages: 1 });
    using other = await openPdf(bytes);
    page.setElements([]);
    for (const element of await (await other.page(1)).elements()) {
      page.append(element);
    }
    return await pdf.save();
  },
  incremental: async (bytes) => {
    using pdf = await editPdf(bytes);
    pdf.page(1).text("Stamp", { x: 10, y: 10, invisible: true });
    return await pdf.save({ incremental: !pdf.warnings.some(({ message }) => message.includes("was rebuilt")) });
  },
};

for (const file of pdfsIn(folder, only)) {
  const path = join(folder, file), bytes = readFileSync(path);
  // Files that need a password, or whose first page cannot be rendered, are not counted.
  const expected = await openPdf(bytes).then((doc) => doc.close()).then(() => render(path)).catch((error) => {
    if (!(error instanceof PdfError)) throw error;
  });
  if (!expected?.length) continue;
  for (const [way, write] of Object.entries(WAYS)) {
    if (ways && !ways.split(",").includes(way)) continue;
    const out = join(scratch, keep ? `${way}-${file}` : "out.pdf");
    try {
      const written = await write(bytes);
      writeFileSync(out, written);
      record(`${way}, renders the same`, file, difference(expected, await render(out)));
      if (way === "unchanged") {
        const grown = written.length > bytes.length * 1.1 + 2048;
        record("unchanged, within 10% and 2 KB", file, grown && `${bytes.length} became ${written.length}`);
      }
      // Damaged streams are copied as they are, so only a sound input promises a sound output.
      const complaint = qpdfComplaint(out);
      record(`${way}, qpdf finds no new fault`, file, !!complaint && !qpdfComplaint(path) && complaint);
    } catch (error) {
      record(`${way}, renders the same`, file, error.cause?.stack ?? String(error));
    }
  }
}
printTally();
if (!keep) rmSync(scratch, { recursive: true });
