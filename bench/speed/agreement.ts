// How alike two engines' results are, from 0 to 1.
import type { Pixels } from "./engine.ts";

/** Blocks of this many pixels a side are averaged, which forgives anti-aliasing and a shift of a pixel. */
const BLOCK = 6;
const SAME_LEVEL = 40, PAPER = 245;

function blockMeans({ width, height, data }: Pixels, columns: number, rows: number): Float32Array {
  const channels = data.length / (width * height), means = new Float32Array(columns * rows * 3);
  for (let y = 0; y < rows * BLOCK; y++) {
    for (let x = 0; x < columns * BLOCK; x++) {
      const block = ((y / BLOCK | 0) * columns + (x / BLOCK | 0)) * 3;
      for (let c = 0; c < 3; c++) means[block + c] += data[(y * width + x) * channels + c] / BLOCK ** 2;
    }
  }
  return means;
}

/** Of the blocks that either picture inks, the share in which both have about the same colour. */
export function pixelAgreement(first: Pixels, second: Pixels): number {
  const columns = Math.min(first.width, second.width) / BLOCK | 0,
    rows = Math.min(first.height, second.height) / BLOCK | 0;
  const a = blockMeans(first, columns, rows), b = blockMeans(second, columns, rows);
  let inked = 0, same = 0;
  for (let i = 0; i < a.length; i += 3) {
    const channels = [i, i + 1, i + 2];
    if (channels.every((at) => a[at] > PAPER && b[at] > PAPER)) continue;
    inked++;
    if (channels.every((at) => Math.abs(a[at] - b[at]) <= SAME_LEVEL)) same++;
  }
  return inked ? same / inked : 1;
}

/** The F1 score of the two texts' words, in any order. */
export function textAgreement(first: string, second: string): number {
  const [a, b] = [first, second].map((text) =>
    text.normalize("NFKC").match(/\p{sc=Han}|[^\P{L}\p{sc=Han}]+|\p{N}+/gu) ?? []
  );
  const left = new Map<string, number>();
  for (const word of a) left.set(word, (left.get(word) ?? 0) + 1);
  const shared = b.filter((word) => left.set(word, (left.get(word) ?? 0) - 1).get(word)! >= 0).length;
  return a.length + b.length ? 2 * shared / (a.length + b.length) : 1;
}
