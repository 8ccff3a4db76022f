// A one-page file with a signature field, for a test to sign.
import { concatBytes, fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { HELVETICA, onePage } from "./pdf.ts";

const ROOM = 12_000;
const NO_RANGE = "0 1000000 1000000 1000000";

export const hexOf = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

export const blankSignature = (subFilter = "adbe.pkcs7.detached", entries = "") =>
  `<< /Type /Sig /SubFilter /${subFilter} /ByteRange [${NO_RANGE}] /Contents <${"0".repeat(ROOM)}> ${entries} >>`;

/**
 * `sign` takes the bytes to cover and gives the Contents. `widen` leaves that many more bytes out of the range, and
 * `prepare` may rewrite the file before it is signed.
 */
export function signedPdf(
  sign,
  { subFilter = "adbe.pkcs7.detached", entries = "", widen = 0, coverBrackets = false, prepare = (file) => file } = {},
) {
  const blank = toLatin1(prepare(onePage("BT /F1 9 Tf (Pay 100) Tj ET", {
    resources: HELVETICA,
    catalog: "/AcroForm << /Fields [5 0 R] >>",
    page: "/Annots [5 0 R]",
    objects: {
      5: "<< /Subtype /Widget /FT /Sig /T (approval) /Rect [0 0 0 0] /V 6 0 R >>",
      6: blankSignature(subFilter, `/Reason (Agreed) ${entries}`),
    },
  })));
  return withSignature(blank, sign, { widen, coverBrackets });
}

/** Fills in the last blank signature of a file's text. */
export function withSignature(blank, sign, { widen = 0, coverBrackets = false } = {}) {
  const covered = coverBrackets ? 1 : 0;
  const start = blank.lastIndexOf("/Contents <") + "/Contents ".length + covered;
  const end = start + ROOM + 2 - 2 * covered + widen;
  const file = fromLatin1(blank.replace(NO_RANGE, `0 ${start} ${end} ${blank.length - end}`.padEnd(NO_RANGE.length)));
  file.set(fromLatin1(hexOf(sign(concatBytes([file.subarray(0, start), file.subarray(end)])))), start + 1 - covered);
  return file;
}

/** The same file with one piece of its text replaced. */
export const edited = (file, from, to) => fromLatin1(toLatin1(file).replace(from, to));
