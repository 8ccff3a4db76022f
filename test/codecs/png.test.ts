import fc from "fast-check";
import { deflate, inflate } from "pako";
import { expect, test } from "vitest";
import { concatBytes, fromLatin1 } from "../../src/base/bytes.ts";
import { Context } from "../../src/base/context.ts";
import { codeLengths } from "../../src/codecs/deflate/codes.ts";
import { Deflater } from "../../src/codecs/deflate/deflater.ts";
import { decodePng, readPng } from "../../src/codecs/png-decoder.ts";
import { PngEncoder } from "../../src/codecs/png-encoder.ts";
import { NarrowPngEncoder } from "../../src/codecs/png-palette.ts";
import { packed, picture } from "./fixtures/pictures.ts";
import { bigEndian, distance, encoded, noise, wordsOf } from "./helpers.ts";

const decode = (bytes, limits) => decodePng(readPng(bytes), new Context({ limits }));
const chunk = (type, body) => Uint8Array.from([...bigEndian(body.length, 4), ...fromLatin1(type), ...body, 0, 0, 0, 0]);
const ADAM7 = ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];
const range = (length) => Array.from({ length }, (_, i) => i);

/** `samplesAt` gives a pixel's samples. */
function pngOf(width, height, type, bits, interlaced, samplesAt, ...chunks) {
  const lines = [..."1234567"].flatMap((pass) =>
    range(height).flatMap((y) => {
      const columns = range(width).filter((x) => pass === (interlaced ? ADAM7[y & 7][x & 7] : "1"));
      const samples = columns.flatMap((x) => samplesAt(x, y));
      const row = packed(samples.length * bits, 1, (i) => samples[Math.floor(i / bits)] >> bits - 1 - i % bits & 1);
      return samples.length ? [0, ...row] : [];
    })
  );
  const data = deflate(Uint8Array.from(lines));
  return concatBytes([
    fromLatin1("\x89PNG\r\n\x1a\n"),
    chunk("IHDR", [...bigEndian(width, 4), ...bigEndian(height, 4), bits, type, 0, 0, +interlaced]),
    ...chunks,
    chunk("IDAT", data.subarray(0, 5)),
    chunk("IDAT", data.subarray(5)),
    chunk("IEND", []),
  ]);
}

test("PNG of every colour type and depth, interlaced or not, with tRNS", () => {
  const kinds = [[0, 1, [1, 2, 4, 8, 16]], [2, 3, [8, 16]], [3, 1, [1, 2, 4, 8]], [4, 2, [8, 16]], [6, 4, [8, 16]]]
    .flatMap(([type, count, depths]) => depths.map((bits) => [type, count, bits]));
  const side = fc.integer({ min: 1, max: 12 }), palette = noise(768), opacities = [0, 99];
  fc.assert(
    fc.property(
      fc.constantFrom(...kinds),
      side,
      side,
      fc.boolean(),
      ([type, count, bits], width, height, interlaced) => {
        const samplesAt = (x, y) => range(count).map((c) => (x * 7919 + y * 4099 + c * 1021) % 2 ** bits);
        const key = samplesAt(0, 0), pixels = range(height).flatMap((y) => range(width).map((x) => samplesAt(x, y)));
        const extra = type === 3
          ? [chunk("PLTE", palette), chunk("tRNS", opacities)]
          : [chunk(type < 3 ? "tRNS" : "skIp", key.flatMap((sample) => bigEndian(sample, 2)))];
        const bytesOf = (sample) => bits === 16 ? bigEndian(sample, 2) : sample * 255 / (2 ** bits - 1);
        const colorOf = (pixel) =>
          type === 3
            ? [...palette.subarray(pixel[0] * 3, pixel[0] * 3 + 3)]
            : pixel.slice(0, type & 2 ? 3 : 1).flatMap(bytesOf);
        const alphaOf = (pixel) =>
          type === 3
            ? opacities[pixel[0]] ?? 255
            : bytesOf(type > 3 ? pixel.at(-1) : `${pixel}` === `${key}` ? 0 : 2 ** bits - 1);
        const image = decode(pngOf(width, height, type, bits, interlaced, samplesAt, ...extra));
        expect([...image.colors]).toEqual(pixels.flatMap(colorOf));
        expect([...image.alpha]).toEqual(pixels.flatMap(alphaOf));
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test("a PNG's header, density and compressed data are read without decoding", () => {
  const density = chunk("pHYs", [...bigEndian(10000, 4), ...bigEndian(5000, 4), 1]);
  const png = readPng(pngOf(2, 1, 0, 8, false, (x) => [x + 7], density));
  expect(png).toMatchObject({ width: 2, height: 1, components: 1, dpi: [expect.closeTo(254), expect.closeTo(127)] });
  expect([...inflate(png.data)]).toEqual([0, 7, 8]);
});

test("a bad PNG gets an error that names the cause", () => {
  const file = pngOf(9, 9, 0, 8, false, (x) => [x]);
  expect(() => readPng(picture(1))).toThrow("not a PNG");
  expect(() => readPng(file.subarray(0, -20))).toThrow("ends inside a chunk");
  expect(() => readPng(file.with(24, 3))).toThrow("at 3 bits");
  expect(() => decode(file.with(23, 10))).toThrow("ends early");
  expect(() => decode(file, { decodedBytes: 80 })).toThrow("decodedBytes");
});

test("the PNG encoder keeps every pixel, however its rows are split", () => {
  const side = fc.integer({ min: 1, max: 40 }), formats = fc.constantFrom("rgb", "rgba", "gray", "mono");
  fc.assert(
    fc.property(side, side, formats, fc.array(side, { minLength: 1 }), (width, height, format, bands) => {
      const rowBytes = { mono: width + 7 >> 3, gray: width }[format] ?? width * 4;
      const pixels = noise(rowBytes * height, 3, width).map((value) => value * 127);
      const size = format.startsWith("rgb") ? 4 : 1, words = wordsOf(pixels, size);
      const encode = (bands) => encoded(new PngEncoder(width, height, format), words, rowBytes / size, bands);
      expect(encode(bands)).toEqual(encode());
      const { colors, alpha } = decode(encode());
      const bit = (x, y) => (pixels[y * rowBytes + (x >> 3)] >> 7 - (x & 7) & 1) * 255;
      const expected = { mono: picture(1, width, height, bit), gray: pixels }[format];
      expect(colors).toEqual(expected ?? pixels.filter((_, i) => i % 4 < 3));
      expect(alpha).toEqual(format === "rgba" ? pixels.filter((_, i) => i % 4 === 3) : undefined);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test("the PNG encoder goes on as its window slides, and ends with the standard's last chunk", () => {
  const pixels = noise(700 * 900, 2), file = encoded(new PngEncoder(700, 900, "gray"), wordsOf(pixels, 1), 700, [64]);
  expect(distance(decode(file).colors, pixels)).toBe(0);
  expect([...file.subarray(-8)]).toEqual([0x49, 0x45, 0x4e, 0x44, 0xae, 0x42, 0x60, 0x82]);
});

test("pako inflates what the deflater writes, checksum included", () => {
  // Few colours make matches, and long stretches make runs. The widths lie on both sides of the window's size.
  const row = fc.record({
    colors: fc.constantFrom(0, 1, 2, 20, 256),
    stretch: fc.constantFrom(1, 3, 9, 300),
    seed: fc.nat(2),
    areColors: fc.boolean(),
  });
  const widths = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(87, 260, 8191, 10922, 32767, 40000));
  fc.assert(
    fc.property(widths, fc.constantFrom(1, 3, 4), fc.array(row, { maxLength: 9 }), (width, size, rows) => {
      const output = [], deflater = new Deflater(width, rows.length, size, (bytes) => output.push(bytes.slice()));
      const lines = rows.map(({ colors, stretch, seed, areColors }, filter) => {
        const picks = noise(width, colors || 1, seed);
        const pixels = Int32Array.from(
          picks,
          (_, x) => colors && ~Math.imul(picks[Math.floor(x / stretch)], 0x3050709),
        );
        if (colors) deflater.addRow(filter, pixels, areColors);
        else deflater.addZeros(filter);
        return concatBytes([Uint8Array.of(filter), new Uint8Array(pixels.buffer).filter((_, i) => i % 4 < size)]);
      });
      deflater.end();
      expect(distance(inflate(concatBytes(output)), concatBytes(lines))).toBe(0);
    }),
    { seed: 3, numRuns: 80 },
  );
});

const GRAY = 0, RGB = 2, INDEXED = 3;

test.each([
  ["256 grays", 300, 20, (i) => i % 256 * 0x10101, GRAY],
  ["long runs of the first colour", 700, 9, (i) => i % 611 ? 0 : 0x505050, GRAY],
  ["256 colours", 300, 20, (i) => i * 7 % 256, INDEXED],
  ["grays, and a colour at the very end", 300, 20, (i) => i === 5999 ? 0x010000 : i % 99 * 0x10101, INDEXED],
  ["256 grays, and a colour at the very end", 300, 20, (i) => i === 5999 ? 0x000100 : i % 256 * 0x10101, RGB],
  ["257 colours in the first row", 300, 20, (i) => i % 257, RGB],
  ["more gray than is held back", 2000, 1700, (i) => i % 251 * 0x10101, RGB],
])("a PNG of %s has the fewest channels that keep every pixel", (_, width, height, colorAt, type) => {
  const pixels = new Int32Array(width * height).map((_, i) => colorAt(i) | 0xff000000);
  const file = encoded(new NarrowPngEncoder(width, height), pixels, width, [3, 1]);
  expect(file[25]).toBe(type);
  expect(distance(file, encoded(new NarrowPngEncoder(width, height), pixels, width))).toBe(0);
  const { colors } = decode(file);
  const shown = (i) =>
    type === GRAY ? colors[i] * 0x10101 : colors[3 * i] | colors[3 * i + 1] << 8 | colors[3 * i + 2] << 16;
  expect(pixels.findIndex((_, i) => shown(i) !== colorAt(i))).toBe(-1);
});

test("the PNG encoder predicts a gradient from the row above, and leaves sharp patterns as they are", () => {
  const grain = noise(200), width = 200, height = 9;
  const filtersOf = (levelAt) => {
    const file = encoded(new PngEncoder(width, height, "gray"), wordsOf(picture(1, width, height, levelAt), 1), width);
    const data = inflate(readPng(file).data);
    expect(decode(file).colors).toEqual(picture(1, width, height, levelAt));
    return range(height - 1).map((y) => data[(y + 1) * (width + 1)]).join("");
  };
  expect(filtersOf((x, y) => grain[x] + 3 * y & 255)).toBe("22222222");
  expect(filtersOf((x, y) => (x + y & 1) * 128)).toBe("00000000");
});

test("deflate's codes stay complete when their length is limited", () => {
  const lengths = codeLengths(Int32Array.from(range(16), (i) => 2 ** i), 7);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(7);
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});
