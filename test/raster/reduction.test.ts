// Images that shrink, against the mean of the samples under each pixel.
import { expect, test } from "vitest";
import { JpegEncoder } from "../../src/codecs/jpeg/encoder.ts";
import { group4 } from "../codecs/fixtures/fax.ts";
import { lossless } from "../codecs/fixtures/jpx.ts";
import { FAX_HEIGHT, FAX_WIDTH, HEIGHT, isBlack, level, WIDTH } from "../codecs/fixtures/pictures.ts";
import { encoded, noise } from "../codecs/helpers.ts";
import { GRAY, image, picture, RGB } from "../support/render.ts";

/** The greatest error of an image drawn at `across` by `down` pixels, leaving out `border` pixels all round. */
async function errorOf([width, height, ...rest], sampleAt, across, down, border = 0) {
  const page = await picture(`${across} 0 0 ${down} 0 0 cm /I Do`, {
    resources: "/XObject << /I 5 0 R >>",
    objects: { 5: image(width, height, ...rest) },
  });
  const share = (sample, pixel, scale) =>
    Math.max(0, Math.min((sample + 1) * scale, pixel + 1) - Math.max(sample * scale, pixel));
  const under = (count, pixel, pixels) =>
    Array.from({ length: count }, (_, i) => [i, share(i, pixel, pixels / count)]).filter(([, part]) => part > 0);
  let worst = 0;
  for (let y = border; y < down - border; y++) {
    for (let x = border; x < across - border; x++) {
      const columns = under(width, x, across), rows = under(height, y, down);
      page.at(x, down - 1 - y).forEach((shown, channel) => {
        let mean = 0;
        for (const [v, tall] of rows) for (const [u, wide] of columns) mean += tall * wide * sampleAt(u, v, channel);
        worst = Math.max(worst, Math.abs(shown - mean));
      });
    }
  }
  return worst;
}

const SIZES = [[40, 30, 40, 30], [40, 30, 31, 17], [40, 30, 40, 7], [40, 30, 9, 30], [40, 30, 3, 2], [2, 2, 1, 1]];

test.each(SIZES)("%i by %i samples as %i by %i pixels", async (width, height, across, down) => {
  for (const [space, count] of [[GRAY, 1], [RGB, 3]]) {
    // Half of it is flat, which takes the short cuts.
    const samples = noise(width * height * count).map((byte, i) => i % (width * count) < 20 * count ? byte : 200);
    const sampleAt = (x, y, channel) => samples[(y * width + x) * count + channel % count];
    expect(await errorOf([width, height, space, samples], sampleAt, across, down)).toBeLessThan(2);
  }
});

test.each([[true, FAX_WIDTH], [false, FAX_WIDTH], [false, 1001]])(
  "a fax with BlackIs1 %s, of which the image has %i columns",
  async (blackIs1, width) => {
    const entries = `/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode
      /DecodeParms << /K -1 /Columns ${FAX_WIDTH} /BlackIs1 ${blackIs1} >>`;
    const sampleAt = (x, y) => isBlack(x, y) === blackIs1 ? 255 : 0;
    expect(await errorOf([width, FAX_HEIGHT, entries, group4], sampleAt, 90, 5)).toBeLessThan(3);
  },
);

test("a JPEG whose last blocks are mostly padding is not squeezed when it is decoded smaller", async () => {
  const side = 49, ramp = (x, y) => 2 * (x + y);
  const pixels = Int32Array.from({ length: side * side }, (_, i) => ramp(i % side, i / side | 0) * 0x010101);
  const file = encoded(new JpegEncoder(side, side, "gray", 100), pixels, side);
  expect(await errorOf([side, side, `${GRAY} /Filter /DCTDecode`, file], ramp, 6, 6, 1)).toBeLessThan(3);
});

test("a JPEG 2000 image does not move when resolutions are left out", async () => {
  // The first two channels are linear, which the wavelet keeps.
  const page = await picture("9 0 0 7 0 0 cm /I Do", {
    resources: "/XObject << /I 5 0 R >>",
    objects: { 5: image(WIDTH, HEIGHT, `${RGB} /Filter /JPXDecode`, lossless) },
  });
  for (let i = 1; i < 6; i++) {
    for (const channel of [0, 1]) {
      expect(Math.abs(page.at(i, 6 - i)[channel] - level(3 * i + 1, 3 * i + 1, channel))).toBeLessThanOrEqual(1);
    }
  }
});
