import { PieceWriter } from "./piece-writer.ts";
import type { ByteSink, DecodeContext } from "./types.ts";

const isWhiteSpace = (byte: number) => byte === 32 || byte === 0 || (byte >= 9 && byte <= 13);

const FIRST = 0x21, LAST = 0x75, ZEROS = 0x7a, TILDE = 0x7e;

/** Decodes groups of five digits for as long as nothing comes between them and the writer has room. Gives where it ends. */
function readWholeGroups(input: Uint8Array, at: number, writer: PieceWriter, words: DataView): number {
  let { length } = writer;
  for (const full = writer.bytes.length - 4; at + 5 <= input.length && length <= full; at += 5, length += 4) {
    const a = input[at] - FIRST, b = input[at + 1] - FIRST, c = input[at + 2] - FIRST;
    const d = input[at + 3] - FIRST, e = input[at + 4] - FIRST;
    if ((a | b | c | d | e | 84 - a | 84 - b | 84 - c | 84 - d | 84 - e) < 0) break;
    words.setInt32(length, Math.imul(((a * 85 + b) * 85 + c) * 85 + d, 85) + e | 0);
  }
  writer.length = length;
  return at;
}

/** ASCII85Decode (ISO 32000-2, 7.4.3). */
export function decodeAscii85(input: Uint8Array, context: DecodeContext, sink: ByteSink): void {
  const writer = new PieceWriter(context, sink, input.length * 4 + 4), words = new DataView(writer.bytes.buffer);
  const put = (group: number, count: number) => {
    if (!writer.reserve(4)) return false;
    words.setInt32(writer.length, group);
    writer.length += count;
    return true;
  };
  let group = 0, digits = 0, stray = false, i = 0;
  while (i < input.length && isWhiteSpace(input[i])) i++;
  if (input[i] === 0x3c && input[i + 1] === TILDE && input[i + 2] !== 0x3e) i += 2;
  for (; i < input.length; i++) {
    if (digits === 0) i = readWholeGroups(input, i, writer, words);
    if (i === input.length) break;
    const byte = input[i];
    if (byte >= FIRST && byte <= LAST) {
      group = (Math.imul(group, 85) + byte - FIRST) | 0;
      if (++digits < 5) continue;
      if (!put(group, 4)) return;
      group = digits = 0;
    } else if (byte === ZEROS && digits === 0) {
      if (!put(0, 4)) return;
    } else if (byte === TILDE) break;
    else if (!isWhiteSpace(byte)) stray = true;
  }
  context.spend(i);
  if (stray) context.warn("damaged-stream", "An ASCII85 stream has stray characters");
  for (let pad = digits; pad < 5; pad++) group = (Math.imul(group, 85) + LAST - FIRST) | 0;
  if (digits < 2 || put(group, digits - 1)) writer.flush();
}

/** ASCIIHexDecode (ISO 32000-2, 7.4.2). */
export function decodeAsciiHex(input: Uint8Array, context: DecodeContext, sink: ByteSink): void {
  const END = 0x3e;
  const writer = new PieceWriter(context, sink, (input.length >> 1) + 1);
  let high = -1, stray = false;
  context.spend(input.length);
  for (let i = 0; i < input.length && input[i] !== END; i++) {
    const byte = input[i], letter = byte | 0x20;
    const digit = byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -1;
    if (digit < 0) stray ||= !isWhiteSpace(byte);
    else if (high < 0) {
      if (!writer.reserve(1)) return;
      writer.bytes[writer.length++] = high = digit << 4;
    } else {
      writer.bytes[writer.length - 1] = high | digit;
      high = -1;
    }
  }
  if (stray) context.warn("damaged-stream", "An ASCIIHex stream has stray characters");
  writer.flush();
}
