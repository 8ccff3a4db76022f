import fc from "fast-check";
import { deflate, deflateRaw } from "pako";
import { expect, test } from "vitest";
import { concatBytes, fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { Context } from "../../src/base/context.ts";
import { decodeAscii85, decodeAsciiHex } from "../../src/codecs/ascii.ts";
import { inflate, inflateTo } from "../../src/codecs/flate.ts";
import { decodeLzw } from "../../src/codecs/lzw.ts";
import { withPredictor } from "../../src/codecs/predictor.ts";
import { decodeRunLength } from "../../src/codecs/run-length.ts";
import { distance, filtered, fromHex, noise } from "./helpers.ts";

test("inflate undoes pako at every level, whole and in pieces", () => {
  const cases = [fc.nat(400_000), fc.constantFrom(1, 2, 20, 256), fc.nat(9), fc.nat(4)];
  fc.assert(
    fc.property(...cases, (length, range, level, strategy) => {
      const plain = noise(length, range).map((byte, i) => i % 5000 < 900 ? i % 7 : byte * byte >> 3);
      const packed = deflate(plain, { level, strategy }), context = new Context();
      expect(distance(inflate(packed, context), plain)).toBe(0);
      expect(distance(filtered((c, sink) => inflateTo(packed, c, sink)).bytes, plain)).toBe(0);
      expect(context.warnings).toEqual([]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("inflate survives bad headers, trailers and truncation", () => {
  const plain = noise(3000, 9), raw = deflateRaw(plain);
  for (const header of ["", "\r\nx\x9c", "x\0", "\xff\xff"]) {
    expect(inflate(concatBytes([fromLatin1(header), raw, noise(9)]), new Context())).toEqual(plain);
  }
  const context = new Context(), part = inflate(deflate(plain).subarray(0, 700), context);
  expect(part.length).toBeGreaterThan(1000);
  expect(part).toEqual(plain.subarray(0, part.length));
  expect(context.warnings[0].message).toMatch("ends early");
});

test("inflate refuses output over the limit", () => {
  const context = new Context({ limits: { decodedBytes: 500_000 } });
  expect(() => inflate(deflate(new Uint8Array(2e6)), context)).toThrow("decodedBytes");
});

test("LZW gives the example of ISO 32000", () => {
  const { bytes } = filtered((c, sink) => decodeLzw(fromHex("800B6050220C0C8501"), 1, c, sink));
  expect([...bytes]).toEqual([45, 45, 45, 45, 45, 65, 45, 45, 45, 66]);
});

test.each([
  [decodeAscii85, "9jqo^ z\n9jqo~>x", "Man \0\0\0\0Man"],
  [decodeAsciiHex, "4d 61\n6E7>41", "Manp"],
  [decodeRunLength, "\x01ab\xfec\x80\0d", "abccc"],
])("%o", (decode, input, output) => {
  expect(toLatin1(filtered((c, sink) => decode(fromLatin1(input), c, sink)).bytes)).toBe(output);
});

test.each([
  [12, 8, 2, "01 0a05 02 0101 03 0000 04 0102 00 07", "0a0f 0b10 050a 060c 07"],
  [2, 8, 3, "010101 0502", "010203 0507"],
  [2, 16, 2, "00ff 0002", "00ff 0101"],
  [2, 4, 4, "1f23", "1025"],
  [2, 1, 8, "88", "f0"],
])("predictor %i at %i bits", (predictor, bitsPerComponent, columns, input, output) => {
  const { bytes } = filtered((context, sink) => {
    const { write, end } = withPredictor({ predictor, colors: 1, bitsPerComponent, columns }, context, sink);
    for (const byte of fromHex(input)) write(Uint8Array.of(byte));
    end();
  });
  expect(bytes).toEqual(fromHex(output));
});

test("inflate goes on after a match that reaches back before the start", () => {
  const context = new Context(), dictionary = fromLatin1("abcdefgh");
  const packed = deflateRaw(fromLatin1("12abcdefgh34"), { dictionary });
  expect(toLatin1(inflate(concatBytes([fromLatin1("x\x9c"), packed]), context))).toMatch(/^12.{8}34$/s);
  expect(context.warnings).toHaveLength(1);
});

test.each([1, 3, 4])("Paeth and Up rows of %i colours, flat and noisy", (colors) => {
  const columns = 21, length = columns * colors, choices = noise(columns * 12, 4), levels = noise(4 * colors);
  const rows = Array.from(
    { length: 12 },
    (_, y) =>
      Array.from({ length }, (_, i) => levels[choices[y * columns + Math.floor(i / colors)] * colors + i % colors]),
  );
  // PNG, 9.4: the neighbour nearest to left + up - corner, and the first of equals.
  const paeth = (left, up, corner) =>
    [left, up, corner].toSorted((a, b) => Math.abs(left + up - corner - a) - Math.abs(left + up - corner - b))[0];
  const at = (y, i) => rows[y]?.[i] ?? 0;
  const input = rows.flatMap((row, y) => [
    y % 4 ? 4 : 2,
    ...row.map((byte, i) =>
      byte - (y % 4 ? paeth(at(y, i - colors), at(y - 1, i), at(y - 1, i - colors)) : at(y - 1, i))
    ),
  ]);
  const { bytes } = filtered((context, sink) =>
    withPredictor({ predictor: 15, colors, bitsPerComponent: 8, columns }, context, sink).write(Uint8Array.from(input))
  );
  expect([...bytes]).toEqual(rows.flat());
});
