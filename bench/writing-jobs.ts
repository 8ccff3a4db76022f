// Fills, flattens, redacts, encrypts or archives the PDFs of a folder, and has Poppler, MuPDF and qpdf judge the results.
// Usage: node bench/writing-jobs.ts forms|redact|areas|encrypt|pdfa FOLDER [pattern of file names] [--every=N] [--keep=FOLDER]
// --every takes each Nth file only. --keep leaves the written files in a folder.
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openPdf, PdfError, Rect } from "../mod.ts";
import { createPdf, editPdf } from "../src/write/mod.ts";
import { pdfsIn, printTally, record, TOLERANCE } from "./writing-checks.ts";

/** A box is widened by this many pixels, for anti-aliasing and for ink that overhangs its letter's cell. */
const MARGIN = 3;
/** The share of pixels that may differ where a page is to look the same. */
const MOST_DIFFERING = 0.001;
const PAGES_COMPARED = 3;

const { positionals: [job, folder, only = ""], values: { every = "1", keep } } = parseArgs({
  allowPositionals: true,
  options: { every: { type: "string" }, keep: { type: "string" } },
});
const scratch = keep ?? mkdtempSync(join(tmpdir(), "writing-"));

const run = (tool: string, ...args: string[]) => spawnSync(tool, args, { timeout: 60_000, maxBuffer: 1 << 30 });
const textOf = (path: string, ...more: string[]) => String(run("pdftotext", "-raw", ...more, path, "-").stdout);

function put(name: string, bytes: Uint8Array): string {
  writeFileSync(join(scratch, keep ? name : name.split("-")[0]), bytes);
  return join(scratch, keep ? name : name.split("-")[0]);
}

/** The share of a page's pixels that Poppler paints differently in two files, at 72 dpi, outside some boxes. */
function differing(paths: string[], page: number, boxes = []): number {
  const [a, b] = paths.map((path) =>
    run("pdftoppm", "-gray", "-r", "72", "-cropbox", "-f", `${page}`, "-l", `${page}`, path).stdout
  );
  if (a.length !== b.length) return 1;
  const width = Number(a.toString("latin1", 3, 12).split(" ")[0]),
    start = a.indexOf("\n255\n") + 5;
  let count = 0;
  for (let i = start; i < a.length; i++) {
    if (Math.abs(a[i] - b[i]) <= TOLERANCE) continue;
    const x = (i - start) % width, y = Math.floor((i - start) / width);
    if (
      !boxes.some(({ x0, y0, x1, y1 }) =>
        x >= x0 - MARGIN && x <= x1 + MARGIN && y >= y0 - MARGIN &&
        y <= y1 + MARGIN
      )
    ) count++;
  }
  return count / (a.length || 1);
}

function sameLook(paths: string[], pages: number[]): string | false {
  const page = pages.slice(0, PAGES_COMPARED).find((page) => differing(paths, page) > MOST_DIFFERING);
  return !!page &&
    `page ${page} differs by ${(100 * differing(paths, page)).toFixed(2)}%`;
}

const JOBS = {
  /** Gives every field a value, and looks for the texts of the visible ones. */
  async forms(file, path, doc) {
    const fields = (await doc.fields()).filter(({ kind }) => kind !== "button" && kind !== "signature");
    if (!fields.length) return;
    const values = {}, expected: string[] = [];
    const pages = [...new Set<number>(fields.flatMap(({ widgets }) => widgets.map(({ page }) => page)))];
    const shown = new Set<string>();
    for (const number of pages) {
      const page = await doc.page(number),
        area = { x0: 0, y0: 0, x1: page.width, y1: page.height };
      for (const { subtype, flags, bbox } of await page.annotations()) {
        if (
          subtype === "Widget" && !flags.includes("hidden") &&
          !flags.includes("noView") &&
          !bbox.intersect(area).isEmpty
        ) {
          shown.add(`${number} ${bbox.toArray()}`);
        }
      }
    }
    for (const [i, field] of fields.entries()) {
      const namesakes = fields.filter(({ name }) => name === field.name);
      if (namesakes[0] !== field) continue;
      const most = Math.min(...namesakes.map(({ maxLength }) => maxLength || Infinity));
      const value = field.kind === "text"
        ? `Q${i}z`.slice(0, most)
        : field.options.at(-1)?.value ?? field.kind === "checkbox";
      if (value !== false) values[field.name] = value;
      const visible = field.widgets.some(({ page, bbox }) => shown.has(`${page} ${bbox.toArray()}`));
      if (visible && field.kind === "text" && !field.password) {
        expected.push(value);
      }
    }
    const paths: string[] = [];
    for (const way of ["filled", "flattened"]) {
      using pdf = await editPdf(doc);
      await pdf.setFields(values);
      if (way === "flattened") await pdf.flatten();
      paths.push(put(`${way}-${file}`, await pdf.save()));
      const text = textOf(paths.at(-1)).replace(/\s/g, ""),
        missing = expected.filter((value) => !text.includes(value));
      record(
        `${way}, Poppler shows the values`,
        file,
        missing.length > 0 &&
          `${missing.length} of ${expected.length} missing, such as ${missing[0]}`,
      );
    }
    record("flattened, looks as filled", file, sameLook(paths, pages));
    record(
      "flattened, qpdf finds no new fault",
      file,
      run("qpdf", "--check", paths[1]).status !== 0 &&
        !run("qpdf", "--check", path).status && "it does",
    );
  },

  /** Removes the longest word of the first page that is not also part of a name in the syntax of PDF or XML. */
  async redact(file, path, doc) {
    const unpacked = (path: string) =>
      run("qpdf", "--qdf", "--decrypt", "--object-streams=disable", path, "-")
        .stdout.toString("latin1");
    const names = unpacked(path).match(/(\/|<\w+:| \w+:)[\w#+.,-]{6,}/g)?.join() ?? "";
    const word = String(run("pdftotext", "-l", "1", path, "-").stdout).match(/\b[A-Za-z]{6,}\b/g)?.sort((a, b) =>
      b.length - a.length
    ).find((word) => !names.includes(word));
    if (!word) return;
    using pdf = await editPdf(doc);
    const { places } = await pdf.redact(word),
      out = put(`redacted-${file}`, await pdf.save());
    const bytes = unpacked(out),
      wide = [...word].join("\0"),
      hex = (text: string) => Buffer.from(text, "latin1").toString("hex");
    record("not in pdftotext", file, textOf(out).includes(word) && word);
    record("not in mutool", file, String(run("mutool", "draw", "-q", "-F", "text", out).stdout).includes(word) && word);
    record(
      "not in the bytes",
      file,
      [word, wide, hex(word), hex(wide)].some((form) => bytes.includes(form)) &&
        word,
    );
    const pages = [...new Set([1, ...places.map(({ page }) => page)])].slice(0, PAGES_COMPARED);
    const changed = pages.find((page) =>
      differing([path, out], page, places.filter((place) => place.page === page).map(({ bbox }) => bbox))
    );
    record("no pixel changed outside the boxes", file, !!changed && `${word} on page ${changed}`);
  },

  /** Removes the middle of the first page. */
  async areas(file, path, doc) {
    using pdf = await editPdf(doc);
    const page = await doc.page(1),
      { width, height } = page,
      bbox = new Rect(0.3 * width, 0.2 * height, 0.6 * width, 0.5 * height);
    const { removed } = await pdf.redact({ page: 1, bbox }),
      out = put(`areas-${file}`, await pdf.save());
    // Letters and annotations that the area cuts go whole.
    const cut = [...await page.letters(), ...await page.annotations()].map((item) => item.bbox).filter((box) =>
      box.intersects(bbox)
    );
    const blank = createPdf();
    blank.addPage({ size: [width, height] });
    const inner = bbox.expand(-0.03 * Math.max(width, height)),
      around = [
        new Rect(0, 0, width, inner.y0),
        new Rect(0, inner.y1, width, height),
        new Rect(0, 0, inner.x0, height),
        new Rect(inner.x1, 0, width, height),
      ];
    const outside = differing([path, out], 1, [bbox, ...cut]),
      inside = differing([put(`blank-${file}`, await blank.save()), out], 1, around);
    record(
      "the same outside the area",
      file,
      outside > MOST_DIFFERING &&
        `${(100 * outside).toFixed(2)}% differs, after ${JSON.stringify(removed)}`,
    );
    record("blank inside it", file, inside > 0 && `${(100 * inside).toFixed(2)}% is not`);
  },

  async encrypt(file, path, doc) {
    using pdf = await editPdf(doc);
    const out = put(`encrypted-${file}`, await pdf.save({ password: "user", ownerPassword: "owner" }));
    const opens = (password: string) => run("qpdf", `--password=${password}`, "--check", out).status === 0;
    record(
      "qpdf opens it with either password, and only so",
      file,
      (opens("") ||
        !(opens("user") && opens("owner")) &&
          !run("qpdf", "--check", path).status) && "it does not",
    );
    record(
      "Poppler reads the same text",
      file,
      textOf(path, "-l", "2") !== textOf(out, "-l", "2", "-upw", "user") &&
        "it differs",
    );
  },

  async pdfa(file, path, doc) {
    for (const pdfa of ["1b", "2b"] as const) {
      using pdf = await editPdf(doc);
      const result = await pdf.save({ pdfa, decrypt: true }).catch((error) =>
        error.code === "invalid-argument" ? error : Promise.reject(error)
      );
      record(`${pdfa}, converted`, file, result instanceof PdfError && result.message);
      if (!(result instanceof PdfError)) {
        record(`${pdfa}, looks the same`, file, sameLook([path, put(`${pdfa}-${file}`, result)], [1]));
      }
    }
  },
};

for (const file of pdfsIn(folder, only).filter((_, i) => i % Number(every) === 0)) {
  const path = join(folder, file);
  // Files that need a password, or that cannot be opened, are not counted.
  using doc = await openPdf(readFileSync(path)).catch(() => undefined);
  if (doc?.pageCount) {
    await JOBS[job](file, path, doc).catch((error) => record("no error", file, error.cause?.stack ?? String(error)));
  }
}
printTally();
if (!keep) rmSync(scratch, { recursive: true });
