// What decides a row's filter (PNG, clause 9). Text and drawings repeat exactly and compress best as they are; only
// photographs and gradients gain from prediction.

export const NO_FILTER = 0, UP = 2;
/** One pixel in so many is looked at. */
const SAMPLE_STEP = 13;
/** The most by which a smooth pixel's red, green and blue together differ from those above. */
const SMOOTH_LEVELS = 32;

export function isSame(row: Int32Array, above: Int32Array): boolean {
  let x = 0;
  for (const last = row.length - 4; x <= last; x += 4) {
    if (row[x] ^ above[x] | row[x + 1] ^ above[x + 1] | row[x + 2] ^ above[x + 2] | row[x + 3] ^ above[x + 3]) break;
  }
  while (x < row.length && row[x] === above[x]) x++;
  return x === row.length;
}

/** Whether most of the pixels that break a run are near the one above, and yet no copy of it. */
export function isSmooth(row: Int32Array, above: Int32Array): boolean {
  let votes = 0;
  for (let x = 1; x < row.length; x += SAMPLE_STEP) {
    if (row[x] === row[x - 1]) continue;
    const step = subtractBytes(row[x], above[x]);
    const levels = Math.abs(step << 24 >> 24) + Math.abs(step << 16 >> 24) + Math.abs(step << 8 >> 24);
    votes += levels > 0 && levels <= SMOOTH_LEVELS ? 1 : -1;
  }
  // A few stray pixels are not worth a row that matches none of its neighbours.
  return votes > row.length >> 7;
}

/** The Up filter. */
export function subtractRow(row: Int32Array, above: Int32Array, out: Int32Array): Int32Array {
  for (let x = 0; x < row.length; x++) out[x] = subtractBytes(row[x], above[x]);
  return out;
}

/** Four subtractions of bytes at once: with the top bits set and cleared, no borrow crosses to the next byte. */
const subtractBytes = (a: number, b: number): number => (a | 0x80808080) - (b & 0x7f7f7f7f) ^ (a ^ ~b) & 0x80808080;
