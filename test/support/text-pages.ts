// Pages of text in Courier, whose letters are 0.6 em wide, so that every box can be worked out by hand.
import { openPdf } from "../../mod.ts";
import { buildPdf, onePage, stream } from "./pdf.ts";

export const HEIGHT = 800;
const face = (name) => `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`;
const FACES = `/F1 ${face("Courier")} /B ${face("Helvetica-Bold")} /I ${face("Helvetica-Oblique")} /H ${
  face("Helvetica")
}`;

/** Shows `text` with its baseline starting at (x, y), measured from the top left. */
export const at = (x, y, text, size = 10, font = "F1") =>
  `BT /${font} ${size} Tf ${x} ${HEIGHT - y} Td (${text.replace(/[()\\]/g, "\\$&")}) Tj ET\n`;

/** One operator for each line, 12 points apart. */
export const lines = (x, y, texts, font = "F1") => texts.map((text, i) => at(x, y + 12 * i, text, 10, font));

/** One operator for each letter, and none for spaces. */
export const letters = (x, y, texts) =>
  texts.flatMap((text, row) =>
    [...text].flatMap((letter, i) => letter === " " ? [] : at(x + 6 * i, y + 12 * row, letter))
  );

export const rule = (x0, y0, x1, y1) => `${x0} ${HEIGHT - y0} m ${x1} ${HEIGHT - y1} l S\n`;

export function shuffled(items, seed = 1) {
  const keyed = items.map((item, i) => [Math.sin((i + 1) * 12.9898 * seed) * 43758.5453 % 1, item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

export function documentOf(content, { fonts = "", resources = "", ...more } = {}) {
  const all = `/Font << ${FACES} ${fonts} >> ${resources}`;
  return openPdf(onePage([content].flat(Infinity).join(""), { size: [600, HEIGHT], resources: all, ...more }));
}

export const pageOf = async (content, options) => (await documentOf(content, options)).page(1);

export function documentOfPages(contents) {
  const kids = contents.map((_, i) => `${3 + 2 * i} 0 R`).join(" ");
  return openPdf(buildPdf({
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: `<< /Type /Pages /Kids [${kids}] /Count ${contents.length} /MediaBox [0 0 600 ${HEIGHT}]
      /Resources << /Font << ${FACES} >> >> >>`,
    ...Object.fromEntries(contents.flatMap((content, i) => [
      [3 + 2 * i, `<< /Type /Page /Parent 2 0 R /Contents ${4 + 2 * i} 0 R >>`],
      [4 + 2 * i, stream("", [content].flat(Infinity).join(""))],
    ])),
  }));
}

/** Options that add the font /U: Courier, in which the codes from "a" on mean `texts`. */
export function meaning(texts) {
  const hex = (text) => text.split("").map((unit) => unit.charCodeAt(0).toString(16).padStart(4, "0")).join("");
  const entries = texts.map((text, i) => `<${(97 + i).toString(16)}> <${hex(text)}>`).join("\n");
  return {
    fonts: "/U << /Type /Font /Subtype /Type1 /BaseFont /Courier /ToUnicode 9 0 R >>",
    objects: { 9: stream("", `${texts.length} beginbfchar\n${entries}\nendbfchar`) },
  };
}

/** A grid of cells 100 points apart and 20 high, from (50, 100). Empty texts are left out. */
export const cells = (rows) =>
  rows.flatMap((row, r) => row.flatMap((text, c) => text ? at(55 + 100 * c, 114 + 20 * r, text) : []));

/** The tables of a page, each as rows of texts. */
export async function gridsOf(content) {
  return (await (await pageOf(content)).tables()).map(({ cells, rowCount, columnCount }) => {
    const grid = Array.from({ length: rowCount }, () => new Array(columnCount).fill(""));
    for (const { row, column, text } of cells) grid[row][column] = text;
    return grid;
  });
}

/** A page's text on one line. */
export const wordsOf = async (content) => (await (await pageOf(content)).text()).replace(/\s+/g, " ");
