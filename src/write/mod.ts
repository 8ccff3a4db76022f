/**
 * Writes PDF. Start with {@link createPdf}, {@link editPdf} or {@link mergePdfs}.
 *
 * @module
 */
export { changeElement } from "./content/builder.ts";
export type * from "./content/types.ts";
export { createPdf, editPdf, mergePdfs } from "./draft.ts";
export { checkFont, type DraftFont, loadFont, openFont, type StandardFontName } from "./fonts/font.ts";
export { createMask, type DraftImage, loadImage } from "./images.ts";
export type * from "./types.ts";
export type { Area } from "./arguments.ts";
