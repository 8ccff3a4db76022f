import fc from "fast-check";
import { expect, test } from "vitest";
import { indexOfText } from "../../src/base/bytes.ts";
import { decodeJpeg } from "../../src/codecs/jpeg/decode.ts";
import { JpegEncoder } from "../../src/codecs/jpeg/encoder.ts";
import * as files from "./fixtures/jpeg.ts";
import { HEIGHT, level, picture, WIDTH } from "./fixtures/pictures.ts";
import { decoded, distance, encoded, noise, wordsOf } from "./helpers.ts";

const decode = (bytes, options = {}, limits) =>
  decoded((context, receive) => decodeJpeg(bytes, options, context, receive), limits);

test.each([
  ["baseline", 3, 6],
  ["restarts", 3, 6],
  ["rgb", 3, 3],
  ["gray", 1, 2],
  ["subsampled", 3, 12],
  ["progressive", 3, 12],
  ["separateScans", 3, 12],
  ["progressiveRestarts", 3, 10],
])("JPEG: %s", (name, components, tolerance) => {
  const image = decode(files[name]);
  expect(image).toMatchObject({ width: WIDTH, height: HEIGHT, components, warnings: [] });
  expect(distance(image.bytes, picture(components))).toBeLessThanOrEqual(tolerance);
});

test("the order of a JPEG's scans does not change its samples, at any scale", () => {
  for (const width of [27, 14, 7, 4]) {
    const options = { target: { width, height: 1 } }, { bytes } = decode(files.subsampled, options);
    expect(decode(files.progressive, options).bytes).toEqual(bytes);
    expect(decode(files.separateScans, options).bytes).toEqual(bytes);
  }
});

test("YCCK gives the file's CMYK, which Adobe's convention inverts", () => {
  expect(distance(decode(files.ycck).bytes, picture(4).map((value) => 255 - value))).toBeLessThanOrEqual(6);
});

test("ColorTransform 0 leaves YCbCr as it is", () => {
  const luma = picture(
    1,
    WIDTH,
    HEIGHT,
    (x, y) => 0.299 * level(x, y, 0) + 0.587 * level(x, y, 1) + 0.114 * level(x, y, 2),
  );
  const { bytes } = decode(files.baseline, { colorTransform: 0 });
  expect(distance(bytes.filter((_, i) => i % 3 === 0), luma)).toBeLessThanOrEqual(3);
});

test.each([2, 4, 8])("a JPEG reduced %i times is the average of its samples", (by) => {
  const width = Math.ceil(WIDTH / by), height = Math.ceil(HEIGHT / by);
  const average = (x, y, c) => {
    const sample = (dx, dy) => level(Math.min(WIDTH - 1, x * by + dx), Math.min(HEIGHT - 1, y * by + dy), c);
    return picture(1, by, by, sample).reduce((sum, value) => sum + value) / by / by + 0.5;
  };
  const image = decode(files.baseline, { target: { width, height } });
  expect(distance(image.bytes, picture(3, width, height, average))).toBeLessThanOrEqual(4);
});

test("a JPEG keeps the rows before its end, and those after a lost restart interval", () => {
  const file = files.restarts, whole = decode(file).bytes, band = WIDTH * 3 * 8;
  const first = indexOfText(file, "\xff\xd0"), second = indexOfText(file, "\xff\xd1");
  const cut = decode(file.subarray(0, first + 6));
  expect(cut.bytes.subarray(0, band)).toEqual(whole.subarray(0, band));
  expect(cut).toMatchObject({ height: HEIGHT, warnings: [{ code: "damaged-image" }] });
  const gap = decode(Uint8Array.of(...file.subarray(0, first), ...file.subarray(second)));
  expect(gap.bytes.subarray(2 * band)).toEqual(whole.subarray(2 * band));
});

test("a progressive JPEG without its last scans is a little less exact", () => {
  const image = decode(files.progressive.subarray(0, -60));
  expect(distance(image.bytes, picture(3))).toBeLessThanOrEqual(16);
});

test("the JPEG encoder keeps noise at quality 100, however its rows are split", () => {
  const side = fc.integer({ min: 1, max: 40 }), bands = fc.array(side, { minLength: 1 });
  fc.assert(
    fc.property(side, side, fc.boolean(), bands, (width, height, gray, bands) => {
      const step = gray ? 1 : 4, pixels = noise(width * height * step, 256, width);
      const encode = (bands) =>
        encoded(new JpegEncoder(width, height, gray ? "gray" : "rgb", 100), wordsOf(pixels, step), width, bands);
      expect(encode(bands)).toEqual(encode());
      const expected = pixels.filter((_, i) => gray || i % 4 < 3);
      expect(distance(decode(encode()).bytes, expected)).toBeLessThanOrEqual(gray ? 2 : 5);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("the JPEG encoder trades size for quality, and refuses what JPEG cannot hold", () => {
  const [low, high] = [20, 85].map((quality) =>
    encoded(new JpegEncoder(WIDTH, HEIGHT, "rgb", quality), wordsOf(picture(4), 4), WIDTH)
  );
  expect(low.length).toBeLessThan(high.length);
  expect(distance(decode(high).bytes, picture(3))).toBeLessThanOrEqual(16);
  expect(() => new JpegEncoder(65536, 1, "rgb", 80)).toThrow("longest side");
  expect(() => new JpegEncoder(1, 1, "rgb", 0)).toThrow("quality");
});
