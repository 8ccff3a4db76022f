// What the name of an output says about its format.
import { extname } from "node:path";
import { EXPORT_FORMATS } from "../src/export/formats.ts";

/** Each format's file extensions, the default format first. */
export type Formats = Record<string, string[]>;

const ALSO: Formats = { markdown: ["markdown"], html: ["htm"], chunks: ["ndjson"] };

export const PDF_FORMATS: Formats = { pdf: ["pdf"] };
export const IMAGE_FORMATS: Formats = { png: ["png"], jpeg: ["jpg", "jpeg"] };
export const TEXT_FORMATS: Formats = Object.fromEntries(
  Object.entries(EXPORT_FORMATS).map(([name, { extension }]) => [name, [extension, ...ALSO[name] ?? []]]),
);

/** Extensions that promise a format. Any other, such as .tmp or .log, promises nothing. */
const PROMISING = new Set([
  ...[PDF_FORMATS, IMAGE_FORMATS, TEXT_FORMATS].flatMap((formats) => Object.values(formats).flat()),
  ..."webp avif heic heif jxl jp2 j2k jpx jb2 gif apng tif tiff bmp ico tga psd pbm pgm ppm pnm pam qoi".split(" "),
  ..."eps ps emf wmf svgz xps djvu doc docx odt rtf epub xls xlsx ods tsv ppt pptx odp tex rst yaml yml".split(" "),
  ..."zip gz tar".split(" "),
]);

/** The format whose extension the path has, `x.alto.xml` being ALTO rather than XML. */
export function formatOf(path: string, formats: Formats): string | undefined {
  return Object.keys(formats).filter((name) => formats[name].some((end) => path.toLowerCase().endsWith(`.${end}`)))
    .at(-1);
}

export const promisesAnother = (path: string, formats: Formats): boolean =>
  !formatOf(path, formats) && PROMISING.has(extname(path).slice(1).toLowerCase());
