// The writer's calls that read what they are given: fonts, forms and pages to redact.
import { readFileSync } from "node:fs";
import { type Limits, openPdf, PdfError } from "../../mod.ts";
import { fromLatin1 } from "../../src/base/bytes.ts";
import { createPdf, editPdf, openFont, type PdfDraft } from "../../src/write/mod.ts";
import { mutate, type Random } from "./mutate.ts";
import type { Seed } from "./seed.ts";

export type Run = (bytes: Uint8Array, random: Random, limits: Partial<Limits>) => Promise<unknown>;

/** Changes one table of a real font where it stands, so that its layout tables get as much as its outlines. */
const ofFontTable = (name: string): Seed => {
  const font = readFileSync(new URL(`../../assets/fonts/${name}.ttf`, import.meta.url));
  return (random) => {
    const entry = 12 + 16 * random.below(font.readUInt16BE(4)), start = font.readUInt32BE(entry + 8);
    const end = start + font.readUInt32BE(entry + 12), bytes = new Uint8Array(font);
    bytes.set(fromLatin1(mutate(font.toString("latin1", start, end), random)).subarray(0, end - start), start);
    return bytes;
  };
};

export const SHAPING_FONTS: Seed[] = ["sans-regular", "arabic-regular", "devanagari-regular"].map(ofFontTable);
const WORDS = ["A", "office AV", "é", "سلام عليكم", "क्षत्रिय कि"];

export const shape: Run = async (bytes) => {
  const font = await openFont(bytes), text = WORDS.filter((word) => font.covers(word)).join(" ");
  using pdf = createPdf();
  pdf.addPage().paragraph(text, { x: 9, y: 9, width: 60, font: [font, "Helvetica"], size: 9 });
  await pdf.save();
};

/** Edits a file, and requires that what is saved can be read. `edit` may give a check of that. */
const editing =
  (edit: (pdf: PdfDraft, random: Random) => Promise<((text: string) => void) | void>): Run =>
  async (bytes, random, limits) => {
    using pdf = await editPdf(bytes, { limits });
    const check = await edit(pdf, random), saved = await pdf.save();
    using doc = await openPdf(saved).catch((cause) => Promise.reject(new Error(`The result does not open: ${cause}`)));
    if (check && doc.pageCount) check(await (await doc.page(1)).text());
  };

/** The fields of the form seeds. A change may have taken one away, so each is set by itself. */
const VALUES = [{ a: "A longer value\nof two lines" }, { "a.b": 12 }, { b: "12" }, { c: "a" }, { d: true }, {
  a: null,
}];

export const fill: Run = editing(async (pdf, random) => {
  for (const values of VALUES) await pdf.setFields(values).catch(declined);
  if (random.below(2)) await pdf.flatten({ annotations: !random.below(2) });
});

const SECRET = "three";

export const redact: Run = editing(async (pdf) => {
  const area = { page: 1, bbox: { x: 20, y: 45, width: 25, height: 30 } };
  const { unsearched } = await pdf.redact([SECRET, /\d+\.\d/, area], { fill: "#000" });
  return (text) => {
    if (text.includes(SECRET) && !unsearched.length) throw new Error("Redaction left the text, and did not say so");
  };
});

/** To the writer a damaged font, or a field that is not there, is a wrong argument. */
export function declined(error: unknown): void {
  if (!(error instanceof PdfError)) throw error;
}
