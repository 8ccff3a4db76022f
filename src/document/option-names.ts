// The options that each call of a document or page knows.
import type { OptionNames } from "../base/unknown-options.ts";
import type { ExportOptions } from "../export/formats.ts";
import type { InspectOptions } from "../inspect/types.ts";
import type { LayoutOptions, LetterOptions, SearchOptions } from "../reading/options.ts";
import type { ImageOptions, RenderOptions, TileOptions } from "../render/options.ts";
import { CALL, type JobOptions, type OpenOptions } from "./core/options.ts";

export const JOB: OptionNames<JobOptions> = { onProgress: 1, ...CALL };
export const OPEN: OptionNames<OpenOptions> = { password: 1, limits: 1, fonts: 1, onWarning: 1, ...CALL };
export const INSPECT: OptionNames<InspectOptions> = { layers: 1, ...CALL };

export const RENDER: OptionNames<RenderOptions> = {
  ...{ width: 1, height: 1, fit: 1, scale: 1, dpi: 1, region: 1, rotate: 1, background: 1, color: 1 },
  ...{ layers: 1, annotations: 1, linkBorders: 1, overprint: 1 },
  ...JOB,
};
export const TILES: OptionNames<TileOptions> = { tileSize: 1, ...RENDER };
export const IMAGE: OptionNames<ImageOptions> = { format: 1, quality: 1, ...RENDER };

export const LETTERS: OptionNames<LetterOptions> = {
  ...{ region: 1, annotations: 1, removeHiddenLayers: 1, removeInvisible: 1, removeClipped: 1, removeCovered: 1 },
  ...INSPECT,
};
export const LAYOUT: OptionNames<LayoutOptions> = {
  ...{ order: 1, segmenter: 1, dehyphenate: 1, expandLigatures: 1, breakAtPunctuation: 1 },
  ...{ removeDuplicates: 1, removeHeadersAndFooters: 1 },
  ...LETTERS,
};
export const SEARCH: OptionNames<SearchOptions> = { ignoreCase: 1, ignoreAccents: 1, wholeWords: 1, ...LAYOUT };
export const EXPORT: OptionNames<ExportOptions> = { pages: 1, dpi: 1, figureUrl: 1, maxLength: 1, ...LAYOUT, ...JOB };
