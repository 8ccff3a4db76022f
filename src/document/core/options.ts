import type { PdfWarning } from "../../base/context.ts";
import type { Limits } from "../../base/limits.ts";
import type { OptionNames } from "../../base/unknown-options.ts";
import type { FontProvider } from "../../fonts/font.ts";

/** What every asynchronous call accepts. */
export interface CallOptions {
  /** Stops the work; the call rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** How far a long job has come. */
export interface Progress {
  /** Steps finished: rows, tiles or pages. */
  readonly done: number;
  /** Steps in all. */
  readonly total: number;
}

/** What a long job accepts. */
export interface JobOptions extends CallOptions {
  /** Called after each step. */
  onProgress?: (progress: Progress) => void;
}

/** Layers to turn on or off, by name or by id. The others stay as the document sets them. */
export type LayerChoice = Readonly<Record<string, boolean>>;

/** How `openPdf` reads a file. */
export interface OpenOptions {
  /** The user or owner password, or several to try. */
  password?: string | readonly string[];
  /** Limits to change from their defaults. */
  limits?: Partial<Limits>;
  /** Supplies fonts that the file uses and does not embed. */
  fonts?: FontProvider;
  /** Stops the opening, and every later call on the document. */
  signal?: AbortSignal;
  /** Called once for each warning, as `warnings` grows. */
  onWarning?: (warning: PdfWarning) => void;
}

export const CALL: OptionNames<CallOptions> = { signal: 1 };
