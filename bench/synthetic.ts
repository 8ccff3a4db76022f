// Large files for measuring memory and growth.
import { concatBytes } from "../src/base/bytes.ts";
import { JpegEncoder } from "../src/codecs/jpeg/encoder.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../test/support/pdf.ts";

const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join("\n");
/** Evenly scattered from 0 to 1. */
const scatter = (seed: number) => (Math.imul(seed + 1, 2654435761) >>> 0) / 2 ** 32;

/** An A4 page that is one colour JPEG of 600 dpi. */
export function colorScan(): Uint8Array {
  const width = 4961, height = 7016, encoder = new JpegEncoder(width, height, "rgb", 75);
  const row = new Uint8Array(width * 4), parts: Uint8Array[] = [];
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < row.length; i++) {
      row[i] = y % 100 < 50 && scatter((i >> 6) * 997 + (y >> 4)) < 0.3 ? 30 : 250 - i % 4 * 12;
    }
    parts.push(...encoder.write(new Int32Array(row.buffer)));
  }
  const entries =
    `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode`;
  const objects = { 5: stream(entries, concatBytes([...parts, ...encoder.end()])) };
  return onePage("595 0 0 842 0 0 cm /I Do", { size: [595, 842], resources: "/XObject << /I 5 0 R >>", objects });
}

/** Curves and labels, then a translucent group over the whole page. */
export function drawing(paths: number, [width, height]: number[] = [595, 842]): Uint8Array {
  const content = repeat(paths, (i) => {
    const at = `1 0 0 1 ${(scatter(i) * width).toFixed(1)} ${(i / paths * height).toFixed(1)} cm`;
    return `q ${at} 0 0 m 9 20 20 -9 30 5 c S ${i % 20 ? "" : `BT /F1 9 Tf (Part ${i}) Tj ET`} Q`;
  });
  const group = stream(
    `/Subtype /Form /BBox [0 0 ${width} ${height}] /Group << /S /Transparency >>`,
    `0 0.5 1 rg 0 0 m ${width} 0 l 0 ${height} l f`,
  );
  const resources = `${HELVETICA} /XObject << /G 5 0 R >> /ExtGState << /A << /ca 0.3 >> >>`;
  return onePage(`${content} /A gs /G Do`, { size: [width, height], resources, objects: { 5: group } });
}

/** Pages of forty lines. */
export function book(pages: number): Uint8Array {
  const objects: Record<number, string> = {
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: `<< /Type /Pages /Count ${pages} /MediaBox [0 0 595 842] /Resources << ${HELVETICA} >>
      /Kids [${repeat(pages, (i) => `${3 + 2 * i} 0 R`)}] >>`,
  };
  for (let i = 0; i < pages; i++) {
    const lines = repeat(40, (line) => `(Line ${line} of page ${i} says about as much as a line of a book does.)'`);
    objects[3 + 2 * i] = `<< /Type /Page /Parent 2 0 R /Contents ${4 + 2 * i} 0 R >>`;
    objects[4 + 2 * i] = stream("", `BT /F1 12 Tf 18 TL 60 800 Td ${lines} ET`);
  }
  return buildPdf(objects);
}

/** One empty page among this many objects that it does not use. */
export function manyObjects(count: number): Uint8Array {
  return onePage("", {
    objects: Object.fromEntries(Array.from({ length: count }, (_, i) => [5 + i, `<< /N ${i} >>`])),
  });
}
