import { concatBytes } from "../../src/base/bytes.ts";
import { Context } from "../../src/base/context.ts";
import { collect } from "../../src/codecs/collect.ts";

/** Repeatable bytes below `range`. */
export function noise(length, range = 256, seed = 1) {
  return Uint8Array.from({ length }, () => ((seed = (Math.imul(seed, 1103515245) + 12345) | 0) >>> 16) % range);
}

export const fromHex = (text) => Uint8Array.from(text.match(/\w\w/g), (pair) => parseInt(pair, 16));

/** Runs a filter, and gives its output and warnings. */
export function filtered(run, limits) {
  const context = new Context({ limits });
  return { bytes: collect(context, (sink) => run(context, sink)), warnings: context.warnings };
}

/** Runs an image decoder, and gives its layout, samples and warnings. */
export function decoded(run, limits) {
  let layout;
  const result = filtered((context, sink) => run(context, (given) => (layout = given, sink)), limits);
  return { ...layout, ...result };
}

/** The greatest difference between two arrays, which must be equally long. */
export function distance(a, b) {
  return a.length === b.length ? a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0) : Infinity;
}

/** The big-endian bytes of a number. */
export const bigEndian = (value, count) => Array.from({ length: count }, (_, i) => value >> 8 * (count - 1 - i) & 255);

/** Gives an encoder its rows in bands of the given heights, in turn, and joins what it writes. */
export function encoded(encoder, pixels, width, bands = [Infinity]) {
  const pieces = [];
  for (let at = 0, i = 0; at < pixels.length; i++) {
    pieces.push(...encoder.write(pixels.subarray(at, at += bands[i % bands.length] * width)));
  }
  return concatBytes([...pieces, ...encoder.end()]);
}

/** Pixels of one or four bytes, as the encoders take them. */
export const wordsOf = (bytes, size) => size === 4 ? new Int32Array(bytes.slice().buffer) : Int32Array.from(bytes);
