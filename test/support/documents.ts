// Documents for the tests of the service.
import { fromBase64 } from "../../src/base/bytes.ts";
import { buildPdf, HELVETICA, onePage, stream } from "./pdf.ts";

/** Pages of 200 by 100 points. Each says "Page N" and has a red square, 50 points a side, in its top left corner. */
export function pagesPdf(count, imageSide = 2) {
  const numbers = [...Array(count).keys()], reference = (i, part) => `${10 + 3 * i + part} 0 R`;
  const objects = {
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: `<< /Type /Pages /Count ${count} /MediaBox [0 0 200 100] /Kids [${
      numbers.map((i) => reference(i, 0)).join(" ")
    }] >>`,
    3: `<< ${HELVETICA} /XObject << ${numbers.map((i) => `/I${i} ${reference(i, 2)}`).join(" ")} >> >>`,
    4: "<< /Title (Numbered pages) >>",
  };
  const image = `/Subtype /Image /Width ${imageSide} /Height ${imageSide} /ColorSpace /DeviceGray /BitsPerComponent 8`;
  for (const i of numbers) {
    const text = `BT /F1 12 Tf 10 10 Td (Page ${i + 1}) Tj ET`;
    objects[10 + 3 * i] = `<< /Type /Page /Parent 2 0 R /Resources 3 0 R /Contents ${reference(i, 1)} >>`;
    objects[11 + 3 * i] = stream("", `${text} 1 0 0 rg 0 50 50 50 re f 50 0 0 50 150 0 cm /I${i} Do`);
    objects[12 + 3 * i] = stream(image, String.fromCharCode(grayOfPage(i + 1)).repeat(imageSide ** 2));
  }
  return buildPdf(objects, "/Info 4 0 R");
}

/** The level of the image in the bottom right corner of such a page. */
export const grayOfPage = (number) => number % 200;

export const PASSWORD = "sésame";

/** One page that says "Secret", from `qpdf --encrypt sésame owner 128 --use-aes=y`. */
export const LOCKED = fromBase64(
  "JVBERi0xLjcKJb/3ov4KMSAwIG9iago8PCAvUGFnZXMgMiAwIFIgL1R5cGUgL0NhdGFsb2cgPj4KZW5kb2JqCjIgMCBvYmoKPDwgL0NvdW50IDEg" +
    "L0tpZHMgWyAzIDAgUiBdIC9NZWRpYUJveCBbIDAgMCAxMDAgMTAwIF0gL1R5cGUgL1BhZ2VzID4+CmVuZG9iagozIDAgb2JqCjw8IC9Db250ZW50" +
    "cyA0IDAgUiAvUGFyZW50IDIgMCBSIC9SZXNvdXJjZXMgPDwgL0ZvbnQgPDwgL0YxIDw8IC9CYXNlRm9udCAvSGVsdmV0aWNhIC9TdWJ0eXBlIC9U" +
    "eXBlMSAvVHlwZSAvRm9udCA+PiA+PiA+PiAvVHlwZSAvUGFnZSA+PgplbmRvYmoKNCAwIG9iago8PCAvTGVuZ3RoIDgwIC9GaWx0ZXIgL0ZsYXRl" +
    "RGVjb2RlID4+CnN0cmVhbQpraIp2md5BDtQCAPO0z0forrL95HnvKBHfrYhqlLvcrq0SoBiFaoUzfx+KmnVc2Ple81w9LQ6qlC2dACFpMScTiNSs" +
    "lzlrKzs2sIbdNxybPGVuZHN0cmVhbQplbmRvYmoKNSAwIG9iago8PCAvQ0YgPDwgL1N0ZENGIDw8IC9BdXRoRXZlbnQgL0RvY09wZW4gL0NGTSAv" +
    "QUVTVjIgL0xlbmd0aCAxNiA+PiA+PiAvRmlsdGVyIC9TdGFuZGFyZCAvTGVuZ3RoIDEyOCAvTyA8MGQzOTk1NGNjZDIzNjU2OWU3NjU5MDZjYWY2" +
    "NGU0NDI5YTRjMjBkNmU5OTZmZGVmOTYzZTliNTA4MGY5ZTA4Mz4gL1AgLTQgL1IgNCAvU3RtRiAvU3RkQ0YgL1N0ckYgL1N0ZENGIC9VIDw5YTIw" +
    "NWM5M2FiNjBhZDAzZGI1NGQ5YzdmYWU3OGM4ZTAxMjI0NTZhOTFiYWU1MTM0MjczYTZkYjEzNGM4N2M0PiAvViA0ID4+CmVuZG9iagp4cmVmCjAg" +
    "NgowMDAwMDAwMDAwIDY1NTM1IGYgCjAwMDAwMDAwMTUgMDAwMDAgbiAKMDAwMDAwMDA2NCAwMDAwMCBuIAowMDAwMDAwMTQ5IDAwMDAwIG4gCjAw" +
    "MDAwMDAzMDAgMDAwMDAgbiAKMDAwMDAwMDQ1MCAwMDAwMCBuIAp0cmFpbGVyIDw8IC9Sb290IDEgMCBSIC9TaXplIDYgL0lEIFs8YWMyODU5ZTBi" +
    "MjhiZjk3MTcyZjY0YjNmM2VlZWIwYTE+PGFjMjg1OWUwYjI4YmY5NzE3MmY2NGIzZjNlZWViMGExPl0gL0VuY3J5cHQgNSAwIFIgPj4Kc3RhcnR4" +
    "cmVmCjc0OQolJUVPRgo=",
);

/** A page of noise, whose PNG has about three bytes for each pixel. */
export function noisePdf(side) {
  const samples = new Uint8Array(3 * side * side);
  // A xorshift generator: the same in each run, and nothing that deflate can shorten.
  for (let at = 0, state = 1; at < samples.length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    samples[at] = state ^= state << 5;
  }
  return onePage("100 0 0 100 0 0 cm /I Do", {
    resources: "/XObject << /I 5 0 R >>",
    objects: {
      5: stream(`/Subtype /Image /Width ${side} /Height ${side} /ColorSpace /DeviceRGB /BitsPerComponent 8`, samples),
    },
  });
}
