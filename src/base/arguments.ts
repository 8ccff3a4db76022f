// Checks the types of a caller's options, so that no later step meets a value that it cannot even describe.
import { invalidArgument } from "./errors.ts";

/** The options that may have each type, by the name that `typeof` gives it. An option may be in several lists. */
const OPTIONS = {
  boolean: "annotations linkBorders overprint removeHiddenLayers removeInvisible removeClipped removeCovered " +
    "dehyphenate expandLigatures breakAtPunctuation removeDuplicates removeHeadersAndFooters ignoreCase " +
    "ignoreAccents wholeWords",
  number: "maxLength width height scale dpi rotate tileSize quality pages",
  string: "figureUrl background color format order segmenter password pages",
  function: "figureUrl onProgress onWarning fonts fetch segmenter",
  object: "background headers layers limits pages password region signal",
};

const TYPES = new Map<string, string[]>();
for (const [type, names] of Object.entries(OPTIONS)) {
  for (const name of names.split(" ")) TYPES.set(name, [...TYPES.get(name) ?? [], type]);
}

/** A value as a message shows it. Unlike a template or JSON, this takes anything. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  try {
    return JSON.stringify(value);
  } catch {
    return "an object";
  }
}

/** Refuses options that are no object, and known options of the wrong type. Ranges are for each feature to check. */
export function checkOptions(options: unknown): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument(`The options must be an object, not ${describe(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const types = TYPES.get(name);
    if (types && (value === null || !types.includes(typeof value))) {
      throw invalidArgument(`\`${name}\` must be of type ${types.join(" or ")}, not ${describe(value)}`);
    }
    if (name === "signal" && typeof value.throwIfAborted !== "function") {
      throw invalidArgument("`signal` must be an AbortSignal");
    }
  }
}
