export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The most arguments passed to one `String.fromCharCode` call. */
const CHARACTERS_PER_CALL = 4096;

/** One character for each byte. */
export function toLatin1(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  end = Math.min(end, bytes.length);
  let text = "";
  if (end - start <= 12) {
    // Each join makes a new string, so the characters come four at a time.
    let i = start;
    for (; i + 4 <= end; i += 4) text += String.fromCharCode(bytes[i], bytes[i + 1], bytes[i + 2], bytes[i + 3]);
    if (i + 2 <= end) text += String.fromCharCode(bytes[i++], bytes[i++]);
    if (i < end) text += String.fromCharCode(bytes[i]);
    return text;
  }
  for (let i = start; i < end; i += CHARACTERS_PER_CALL) {
    const part = bytes.subarray(i, Math.min(end, i + CHARACTERS_PER_CALL));
    text += String.fromCharCode.apply(null, part as unknown as number[]);
  }
  return text;
}

/** The low byte of each character. */
export function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function fromBase64(text: string): Uint8Array {
  return typeof Uint8Array.fromBase64 === "function" ? Uint8Array.fromBase64(text) : fromLatin1(atob(text));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether the ASCII `text` stands at `offset`. */
export function matchesAt(bytes: Uint8Array, offset: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[offset + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** The first offset from `from` at which the ASCII `text` stands, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from: number = 0): number {
  const first = text.charCodeAt(0);
  for (let i = bytes.indexOf(first, from); i >= 0; i = bytes.indexOf(first, i + 1)) {
    if (matchesAt(bytes, i, text)) return i;
  }
  return -1;
}

/** The last offset at which the ASCII `text` stands, or -1. */
export function lastIndexOfText(bytes: Uint8Array, text: string): number {
  for (let i = bytes.length - text.length; i >= 0; i--) if (matchesAt(bytes, i, text)) return i;
  return -1;
}
