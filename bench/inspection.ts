// Runs every inspection call over a folder of PDFs, and compares the results with Poppler's tools.
// Usage, after a build: node bench/inspection.ts FOLDER [part of a file name]
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { openPdf, parseFont, PdfError } from "../dist/mod.js";
import { readSignatures } from "../dist/signatures.js";

/** Page calls run on this many pages of each file, and this many images of each page are decoded. */
const PAGES = 3, IMAGES = 3;
const ENTRANCES = 20;
const DOCUMENT_CALLS =
  "metadata pageLabels outline destinations attachments fields layers structure fonts trailer catalog";
const PAGE_CALLS = "elements operations resources images links annotations paperSize";
const INFO_KEYS = ["Title", "Author", "Subject", "Keywords", "Creator", "Producer"];

const [folder, only = ""] = process.argv.slice(2);
const tally = new Map<string, number>();
const count = (key: string) => tally.set(key, (tally.get(key) ?? 0) + 1);

/** The calls that lead into forms, patterns, soft masks and glyphs. */
const entrances = (elements) =>
  elements.flatMap(({ state, operations, resources, characters, font, elements }) =>
    [
      state.fill.pattern?.elements,
      state.softMask?.elements,
      operations,
      resources,
      characters?.[0]?.elements,
      characters?.length && (() => font.glyph(characters[0].code)),
      ...entrances(elements ?? []),
    ].filter(Boolean)
  );

for (const file of readdirSync(folder).filter((name) => name.endsWith(".pdf") && name.includes(only))) {
  const path = join(folder, file);

  const call = async (name: string, work: () => unknown) => {
    try {
      count("calls");
      return await work();
    } catch (error) {
      // A PdfError with a cause of another type wraps a fault of ours.
      const kind = !(error instanceof PdfError)
        ? "OTHER ERROR"
        : error.cause
        ? "WRAPPED ERROR"
        : `PdfError ${error.code}`;
      count(kind);
      console.log(`${kind}: ${file} ${name}: ${error}`);
    }
  };
  const compare = (tool: string, args: string[], ours: string[] | undefined, parse: (lines: string[]) => string[]) => {
    const { status, stdout } = spawnSync(tool, [...args, path], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
      timeout: 60_000,
    });
    if (!ours || status !== 0 && !stdout) return;
    const theirs = parse(stdout.split("\n").filter(Boolean));
    if (!ours.length && !theirs.length) return;
    const lacking = (a: string[], b: string[]) => [...new Set(a).difference(new Set(b))].slice(0, 3);
    const [extra, missing] = [lacking(ours, theirs), lacking(theirs, ours)];
    const agree = !extra.length && !missing.length && ours.length === theirs.length;
    count(`${tool} ${agree ? "agrees" : "differs"}`);
    if (!agree) {
      console.log(
        `${tool}: ${file} ours ${ours.length} ${JSON.stringify(extra)} theirs ${theirs.length} ${
          JSON.stringify(missing)
        }`,
      );
    }
  };

  using doc = await call("open", () => openPdf(readFileSync(path)));
  if (!doc) continue;
  const results = {};
  for (const name of DOCUMENT_CALLS.split(" ")) results[name] = await call(name, () => doc[name]());
  const { metadata, fonts, attachments } = results;
  const signatures = await call("signatures", () => readSignatures(doc));
  for (const attachment of attachments ?? []) await call("attachment", () => attachment.bytes());
  for (const font of fonts?.slice(0, 5) ?? []) {
    const program = await call("program", () => font.program());
    if (program) await call("parseFont", () => parseFont(program).glyph(0));
  }
  const images = [];
  for (let number = 1; number <= Math.min(PAGES, doc.pageCount); number++) {
    const page = await call("page", () => doc.page(number));
    for (const name of page ? PAGE_CALLS.split(" ") : []) results[name] = await call(name, () => page[name]());
    for (const image of page && results.images?.slice(0, IMAGES) || []) {
      for (const name of ["raw", "samples", "rgba", "png"]) await call(name, () => image[name]());
    }
    for (const enter of entrances(page && results.elements || []).slice(0, ENTRANCES)) await call("enter", enter);
    images.push(...(page && results.images || []).map((image) => ({ ...image, number })));
  }

  const listed = images.filter(({ visible, drawnBy }) => visible && drawnBy !== "pattern").flatMap((image) =>
    [image, ...image.mask ? [image.mask] : []].map(({ width, height, colorSpace, bitsPerComponent, filters }) =>
      `${image.number} ${width}x${height} ${
        filters.includes("JPXDecode") ? "jpx" : `${colorSpace?.components ?? 1} ${bitsPerComponent}`
      }`
    )
  );
  compare(
    "pdfimages",
    ["-list", "-l", String(PAGES)],
    listed,
    (lines) =>
      lines.slice(2).map((line) => line.trim().split(/ +/)).map((
        [page, , , width, height, , components, bits, codec],
      ) => `${page} ${width}x${height} ${codec === "jpx" ? codec : `${components} ${bits}`}`),
  );
  const yesNo = (...flags: boolean[]) => flags.map((flag) => flag ? "yes" : "no").join(" ");
  compare(
    "pdffonts",
    [],
    fonts?.map((font) => `${font.object ?? "direct"} ${yesNo(font.embedded, font.subset, font.toUnicode)}`),
    (lines) =>
      lines.slice(2).map((line) => {
        const [, flags, object, generation] = /((?:(?:yes|no) +){3})(\d+|\[none\]) *(\d*)$/.exec(line) ?? [];
        return `${generation ? object : "direct"} ${flags?.trim().replace(/ +/g, " ")}`;
      }),
  );
  const firstLine = (text = "") => text.split(/[\n\0]/)[0].trim();
  const date = (key: string, value?: Date) => metadata.info[key] && value ? `${key} ${value.getTime()}` : [];
  compare(
    "pdfinfo",
    ["-isodates"],
    metadata && [
      ...INFO_KEYS.flatMap((key) => firstLine(metadata.info[key]) ? `${key} ${firstLine(metadata.info[key])}` : []),
      ...[date("CreationDate", metadata.created), date("ModDate", metadata.modified)].flat(),
      `Pages ${doc.pageCount}`,
      `Tagged ${yesNo(metadata.tagged)}`,
      `Encrypted ${yesNo(!!metadata.encryption)}`,
      `Optimized ${yesNo(metadata.linearized)}`,
      `Form ${metadata.form ?? "none"}`,
    ],
    (lines) =>
      lines.flatMap((line) => {
        const [, key, value] = /^(\w+): *(.*)/s.exec(line) ?? [], text = firstLine(value);
        if (key === "CreationDate" || key === "ModDate") {
          return text ? `${key} ${Date.parse(text.replace(/[-+]\d\d$/, "$&:00"))}` : [];
        }
        if (["Pages", "Tagged", "Encrypted", "Optimized", "Form"].includes(key)) return `${key} ${text.split(" ")[0]}`;
        return INFO_KEYS.includes(key) && text ? `${key} ${text}` : [];
      }),
  );
  compare(
    "pdfdetach",
    ["-list"],
    attachments?.map(({ path }) => path),
    (lines) => lines.slice(1).map((line) => line.replace(/^\d+: /, "")),
  );
  const verdicts = signatures?.filter(({ field }) => field !== undefined).map((found) =>
    `${found.signer?.commonName} whole ${!found.changedAfter} valid ${
      found.digest === "valid" && found.signature === "valid"
    }`
  );
  compare(
    "pdfsig",
    ["-nocert", "-no-ocsp"],
    verdicts,
    (lines) =>
      lines.join("\n").split("Signature #").slice(1).filter((text) => text.includes("Signed Ranges")).map((text) =>
        `${/Common Name: (.*)/.exec(text)?.[1]} whole ${text.includes("- Total")} valid ${text.includes("is Valid")}`
      ),
  );
}
console.log(Object.fromEntries([...tally].sort()));
