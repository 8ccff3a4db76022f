// Signers rewrite the XMP packet, to note the date and their own name.
import { parseXmp } from "../../inspect/xmp.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { decodeStream } from "../../syntax/filters.ts";
import type { Dict } from "../../syntax/objects.ts";
import { sameBytes } from "../signed-bytes.ts";

/** The properties about the file's making, and not about the document. */
const HOUSEKEEPING = /^(xmp:(ModifyDate|MetadataDate)|xmpMM:.*|pdf:(Producer|PDFVersion)|dc:format)$/;
/** What a signer may state for the first time: anything, or only what the information dictionary says under this key. */
const STATED_ANEW: ReadonlyMap<string, string | undefined> = new Map([
  ["xmp:CreateDate", undefined],
  ["xmp:CreatorTool", undefined],
  ["dc:title", "Title"],
  ["dc:creator", "Author"],
  ["dc:description", "Subject"],
  ["pdf:Keywords", "Keywords"],
]);

/** Whether two catalogs' metadata say the same of the document. */
export function saysTheSame(was: Dict, is: Dict): boolean {
  const { context } = is.file;
  const packets = [was, is].map((catalog) => {
    const stream = catalog.stream("Metadata");
    return stream && context.attempt("damaged-stream", "The XMP metadata", () => decodeStream(stream));
  });
  if (packets[0] && packets[1] && sameBytes(packets[0], packets[1])) return true;
  const [before, after] = packets.map((packet) => packet ? parseXmp(packet, context).properties : {});
  // A packet that cannot be parsed may say anything.
  if (packets[1] && !Object.keys(after).length) return false;
  const { trailer } = was.file as PdfFile;
  return Object.keys({ ...before, ...after }).every((name) => {
    if (HOUSEKEEPING.test(name) || JSON.stringify(before[name]) === JSON.stringify(after[name])) return true;
    if (name in before || !STATED_ANEW.has(name)) return false;
    const key = STATED_ANEW.get(name);
    return !key || [after[name]].flat().join(", ") === (trailer.dict("Info")?.text(key) ?? "");
  });
}
