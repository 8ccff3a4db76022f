// Images that outside encoders make, against what outside decoders make of them.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { decodeJpeg } from "../../src/codecs/jpeg/decode.ts";
import { decoded } from "../codecs/helpers.ts";

const run = (tool, args, input) => new Uint8Array(execFileSync(tool, args.split(" "), { input }));
const photo = run("convert", "-seed 1 -size 203x117 plasma: -attenuate 0.5 +noise Gaussian -depth 8 ppm:-");
const decode = (bytes, width) =>
  decoded((context, receive) => decodeJpeg(bytes, { target: { width, height: 1 } }, context, receive));

// jpegtran changes the coding and keeps every coefficient.
test.each([
  ["-quality 90", "-arithmetic"],
  ["-quality 100 -sample 1x1", "-arithmetic -restart 3B"],
  ["-quality 30 -grayscale", "-arithmetic -progressive"],
  ["-quality 95", "-arithmetic -progressive -restart 1"],
])("a JPEG of %s has the same samples after jpegtran %s", (quality, coding) => {
  const huffman = run("cjpeg", quality, photo), arithmetic = run("jpegtran", coding, huffman);
  for (const width of [203, 100, 50, 25]) expect(decode(arithmetic, width)).toEqual(decode(huffman, width));
});

test("an arithmetic-coded JPEG that is cut short gives its first rows, with a warning", () => {
  const whole = run("cjpeg", "-arithmetic", photo), cut = decode(whole.subarray(0, whole.length >> 1), 203);
  expect(cut.bytes.subarray(0, 203 * 3 * 16)).toEqual(decode(whole, 203).bytes.subarray(0, 203 * 3 * 16));
  expect(cut.warnings).toHaveLength(1);
});
