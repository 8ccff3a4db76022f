// The values of the options of fill, redact and encrypt. Each function throws if its text is malformed.
import { type Permissions, Rect } from "../mod.ts";
import type { PdfALevel, SaveOptions } from "../src/write/mod.ts";

export const PDFA_LEVELS: PdfALevel[] = ["1b", "2b", "3b", "1a", "2a", "3a"];

export const saveOptionsOf = (
  { decrypt, pdfa, incremental }: { decrypt?: boolean; pdfa?: string; incremental?: boolean },
): SaveOptions => ({ decrypt, pdfa: pdfa as PdfALevel | undefined, incremental });

export const DENIABLE: Readonly<Record<string, keyof Permissions>> = {
  "print": "print",
  "print-high-quality": "printHighQuality",
  "modify": "modify",
  "copy": "copy",
  "annotate": "annotate",
  "fill-forms": "fillForms",
  "accessibility": "accessibility",
  "assemble": "assemble",
};

export function parseSetting(text: string): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new Error(`--set must be a field's name and its value, as in city=Paris, not "${text}"`);
  return [text.slice(0, at), text.slice(at + 1)];
}

export const parsePattern = (text: string): RegExp => new RegExp(text, "u");

export function parseArea(text: string): { page: number; bbox: Rect } {
  const [page, x0, y0, x1, y1] = text.split(/[:,]/).map(Number);
  if (!/^\d+:(-?[\d.]+,){3}-?[\d.]+$/.test(text) || !(x1 > x0 && y1 > y0)) {
    throw new Error(`--area must be a page, then left, top, right and bottom, as in 1:72,72,300,100, not "${text}"`);
  }
  return { page, bbox: new Rect(x0, y0, x1, y1) };
}

export function parsePermissions(lists: readonly string[]): Partial<Permissions> {
  return Object.fromEntries(
    lists.flatMap((list) => list.split(",")).map((name) => {
      if (!Object.hasOwn(DENIABLE, name)) {
        throw new Error(`--deny takes ${Object.keys(DENIABLE).join(", ")}, not "${name}"`);
      }
      return [DENIABLE[name], false];
    }),
  );
}
