import { fromLatin1 } from "../../base/bytes.ts";
import type { Stream } from "../../syntax/objects.ts";
import { hex } from "../file/notation.ts";
import { newStream } from "../file/objects.ts";

const ENTRIES_PER_BLOCK = 100;

/** A ToUnicode CMap (ISO 32000-2, 9.10.3) from each character's code. */
export function toUnicode(codes: Iterable<readonly [text: string, code: number]>, codeBytes: number): Stream {
  const code = (value: number) => `<${hex(value, 2 * codeBytes)}>`;
  const utf16 = (text: string) => text.split("").map((unit) => hex(unit.charCodeAt(0), 4)).join("");
  const entries = [...codes].map(([text, value]) => `${code(value)} <${utf16(text)}>`);
  const lines = [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    `1 begincodespacerange ${code(0)} ${code(256 ** codeBytes - 1)} endcodespacerange`,
  ];
  for (let i = 0; i < entries.length; i += ENTRIES_PER_BLOCK) {
    const block = entries.slice(i, i + ENTRIES_PER_BLOCK);
    lines.push(`${block.length} beginbfchar`, ...block, "endbfchar");
  }
  lines.push("endcmap CMapName currentdict /CMap defineresource pop end end\n");
  return newStream({}, fromLatin1(lines.join("\n")));
}
