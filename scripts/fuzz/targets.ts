// What is fuzzed: seeds, and the public calls that are made on each input.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Limits, openPdf, parseFont, type PdfDocument, PdfError, type PdfPage } from "../../mod.ts";
import { EXPORT_FORMATS, exportDocument, type ExportFormat } from "../../src/export/mod.ts";
import { readSignatures } from "../../src/signatures/mod.ts";
import { drain } from "../../test/limits/calls.ts";
import { ANNOTATED, DOCUMENT, SYNTAX } from "./document-seeds.ts";
import type { Random } from "./mutate.ts";
import * as page from "./page-seeds.ts";
import { READING } from "./reading-seeds.ts";
import type { Seed } from "./seed.ts";
import { SIGNATURES, SIGNED_UPDATES } from "./signature-seeds.ts";
import { declined, fill, redact, type Run, shape, SHAPING_FONTS } from "./writing.ts";

export interface Target {
  readonly name: string;
  make(random: Random, turn: number): Uint8Array;
  run(bytes: Uint8Array, random: Random): Promise<unknown>;
}

type Call = (doc: PdfDocument, page: PdfPage, random: Random) => Promise<unknown>;

/** A refusal is a fine outcome, and the next call must still work. */
function refused(error: unknown): void {
  if (!(error instanceof PdfError) || error.code === "invalid-argument") throw error;
}

const render: Call = (_, page, random) => {
  const options = random.below(8)
    ? {}
    : random.pick([{ color: "mono" }, { overprint: true }, { background: "transparent" }] as const);
  const sized = { width: 64, height: 64, linkBorders: true, ...options };
  return random.below(8) ? page.render(sized) : drain(page.toImage({ ...sized, format: random.pick(["png", "jpeg"]) }));
};
const text: Call = (_, page, random) =>
  page.text(
    random.pick(
      [{}, {}, { order: "layout" }, { segmenter: "docstrum" }, { segmenter: "xy-cut", dehyphenate: true }, {
        removeCovered: true,
        removeClipped: true,
        annotations: true,
      }] as const,
    ),
  );
const exporting: Call = (doc, _, random) =>
  drain(
    exportDocument(doc, random.below(3) ? random.pick(Object.keys(EXPORT_FORMATS)) as ExportFormat : "svg", {
      pages: 1,
    }),
  );

const unlessAbsent = (error: Error) => error.message.includes("has no code") || Promise.reject(error);

/** Calls the functions in a result, which are its lazy parts, a few levels down. */
async function force(value: unknown, depth = 0): Promise<void> {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value) || depth > 3) return;
  for (const part of Object.values(value).slice(0, 24)) {
    if (typeof part !== "function") await force(part, depth + 1);
    else if (part.name === "glyph") await part.call(value, 65).catch(unlessAbsent);
    else await part.call(value).then(() => {});
  }
}

const OF_PAGE = [
  "letters",
  "blocks",
  "tables",
  "textEdges",
  "elements",
  "operations",
  "resources",
  "images",
  "links",
  "annotations",
] as const;
const OF_DOCUMENT = [
  "pages",
  "metadata",
  "pageLabels",
  "outline",
  "destinations",
  "attachments",
  "fields",
  "layers",
  "structure",
  "fonts",
  "catalog",
] as const;
const ofPage: Call = async (_, page, random) => force(await page[random.pick(OF_PAGE)]());
const ofDocument: Call = async (doc, _, random) => force(await doc[random.pick(OF_DOCUMENT)]());
const images: Call = async (_, page) => force((await page.images())[0]);
const fonts: Call = async (doc) => force(await doc.fonts());
const search: Call = (_, page) => page.search("e", { ignoreAccents: true });
const content: Call = (doc, _, random) => {
  const options = { removeHeadersAndFooters: !random.below(2) };
  return random.pick<() => Promise<unknown>>([
    () => Array.fromAsync(doc.content(options)),
    () => doc.markdown(options),
    () => doc.chunks({ ...options, maxLength: random.pick([100, 1000]) }),
    () => drain(exportDocument(doc, "html", options)),
  ])();
};
const signatures: Call = (doc) => readSignatures(doc);
const anyOf = (...calls: Call[]): Call => (doc, page, random) => random.pick(calls)(doc, page, random);

/** Less work than usual keeps a run quick. `bench/limits.ts` covers the default. */
const QUICK = { work: 20_000_000 };

const calling = (calls: Call[], limits: Partial<Limits>): Target["run"] => async (bytes, random) => {
  const ranged = {
    size: bytes.length,
    read: (at: number, length: number) => Promise.resolve(bytes.slice(at, at + length)),
  };
  try {
    using doc = await openPdf(random.below(8) ? bytes : ranged, { limits });
    const page = await doc.page(1);
    for (const call of calls) await call(doc, page, random).catch(refused);
  } catch (error) {
    refused(error);
  }
};

const target = (name: string, seeds: Seed[], ...calls: Call[]): Target => ({
  name,
  make: (random) => random.pick(seeds)(random),
  run: calling(calls, QUICK),
});

const writing = (name: string, seeds: Seed[], run: Run): Target => ({
  ...target(name, seeds),
  run: (bytes, random) => run(bytes, random, QUICK).catch(declined),
});

function readFont(bytes: Uint8Array): void {
  const font = parseFont(bytes);
  font.glyphId("A");
  for (let id = 0; id < Math.min(font.glyphCount, 5); id++) font.glyph(id);
}

const FONT_CALLS = [render, anyOf(text, exporting, fonts, ofPage)],
  IMAGE_CALLS = [render, anyOf(images, images, exporting)];

export const TARGETS: Target[] = [
  target("syntax", SYNTAX, render, anyOf(text, ofDocument)),
  target("document", DOCUMENT, render, ofDocument, ofDocument, ofDocument, ofPage, anyOf(text, exporting)),
  target("content", page.CONTENT, render, anyOf(text, search), ofPage, exporting),
  target("truetype", page.TRUETYPE_FONTS, ...FONT_CALLS),
  target("cff", page.CFF_FONTS, ...FONT_CALLS),
  target("type1", page.TYPE1_FONTS, ...FONT_CALLS),
  target("cmap", page.CMAPS, text, anyOf(...FONT_CALLS)),
  target("function", page.FUNCTIONS, render, anyOf(ofPage, exporting)),
  target("color", page.COLORS, render, anyOf(ofPage, images)),
  target("filter", page.FILTERS, ...IMAGE_CALLS),
  target("jpeg", page.JPEG, ...IMAGE_CALLS),
  target("jpx", page.JPX, ...IMAGE_CALLS),
  target("arithmetic-jpeg", page.ARITHMETIC_JPEG, ...IMAGE_CALLS),
  target("jpx-profile", page.JPX_PROFILES, ...IMAGE_CALLS),
  target("jbig2", page.JBIG2, ...IMAGE_CALLS),
  target("fax", page.FAX, ...IMAGE_CALLS),
  target("reading", READING, content, anyOf(content, text)),
  target("signature", SIGNATURES, signatures),
  target("signed-update", SIGNED_UPDATES, signatures),
  writing("shaping", [...SHAPING_FONTS, ...SHAPING_FONTS, ...page.FONT_FILES], shape),
  writing("form", [ANNOTATED[0], ...ANNOTATED], fill),
  writing("redaction", [...page.CONTENT, ...DOCUMENT, ...page.FILTERS, ...page.CMAPS, page.JPEG[0]], redact),
  { ...target("font-file", page.FONT_FILES), run: (bytes) => Promise.resolve(bytes).then(readFont).catch(refused) },
];

export const pdfsIn = (folder: string): string[] => readdirSync(folder).filter((name) => name.endsWith(".pdf")).sort();
export const TURNS_PER_FILE = 4;

/** Each file cut at 50% and at 90%, and with 10 and with 200 bytes changed, under the default limits. */
export function folderTarget(folder: string): Target {
  const names = pdfsIn(folder);
  return {
    name: "files",
    make(random, turn) {
      const bytes = readFileSync(join(folder, names[Math.floor(turn / TURNS_PER_FILE) % names.length]));
      const way = turn % TURNS_PER_FILE;
      if (way < 2) return bytes.subarray(0, bytes.length * (way ? 0.9 : 0.5));
      for (let count = way === 2 ? 10 : 200; count > 0; count--) bytes[random.below(bytes.length)] = random.below(256);
      return bytes;
    },
    async run(bytes, random) {
      await calling([render, text, ofPage, ofDocument, exporting, content, signatures], {})(bytes, random);
      await random.pick([fill, redact])(bytes, random, {}).catch(declined);
    },
  };
}
