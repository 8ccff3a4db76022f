// The options that each call of a draft, and of what draws on its pages, knows.
import type { OptionNames } from "../base/unknown-options.ts";
import { CALL } from "../document/core/options.ts";
import { OPEN } from "../document/option-names.ts";
import type * as Content from "./content/types.ts";
import type * as Public from "./types.ts";

/** Warns of the options that are not `known`. */
export type ExpectOptions = (known: object, options: unknown) => void;

export const INSERT: OptionNames<Public.InsertOptions> = { at: 1 };
export const PAGE: OptionNames<Public.PageOptions> = { size: 1, landscape: 1, ...INSERT };
export const PAGES: OptionNames<NonNullable<Parameters<Public.PdfDraft["addPages"]>[1]>> = {
  pages: 1,
  ...INSERT,
  ...CALL,
};
export const ATTACH: OptionNames<Public.AttachOptions> = {
  name: 1,
  mediaType: 1,
  relationship: 1,
  description: 1,
  modified: 1,
};
export const FILL: OptionNames<Public.FillOptions> = { font: 1, ...CALL };
export const FLATTEN: OptionNames<Public.FlattenOptions> = { annotations: 1, ...FILL };
export const REDACT: OptionNames<Public.RedactOptions> = {
  ignoreCase: 1,
  ignoreAccents: 1,
  wholeWords: 1,
  fill: 1,
  ...CALL,
};
export const SAVE: OptionNames<Public.SaveOptions> = {
  ...{ incremental: 1, decrypt: 1, pdfa: 1, password: 1, ownerPassword: 1, permissions: 1 },
  ...CALL,
};
export const MERGE: OptionNames<Public.MergeOptions> = { pages: 1, metadata: 1, decrypt: 1, pdfa: 1, ...OPEN };

const COMPOSITING: OptionNames<Content.Compositing> = { opacity: 1, blendMode: 1 };
export const STYLE: OptionNames<Content.Style> = {
  ...{
    fill: 1,
    stroke: 1,
    fillRule: 1,
    lineWidth: 1,
    lineCap: 1,
    lineJoin: 1,
    miterLimit: 1,
    dashArray: 1,
    dashPhase: 1,
  },
  ...COMPOSITING,
};
export const PLACEMENT: OptionNames<Content.TextPlacement> = {
  x: 1,
  y: 1,
  font: 1,
  direction: 1,
  size: 1,
  align: 1,
  width: 1,
};
export const TEXT: OptionNames<Content.DrawTextOptions> = { ...PLACEMENT, invisible: 1, ...STYLE };
export const PARAGRAPH: OptionNames<Content.ParagraphOptions> = { ...TEXT, height: 1, lineHeight: 1 };
export const IMAGE: OptionNames<Content.DrawImageOptions> = {
  x: 1,
  y: 1,
  width: 1,
  height: 1,
  fill: 1,
  ...COMPOSITING,
};
export const GROUP: OptionNames<Content.GroupOptions> = { isolated: 1, knockout: 1, ...COMPOSITING };
export const TAG: OptionNames<Content.TagOptions> = { language: 1, alt: 1, actualText: 1 };
