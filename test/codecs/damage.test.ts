import fc from "fast-check";
import { expect, test } from "vitest";
import { Context } from "../../src/base/context.ts";
import { PdfError } from "../../src/base/errors.ts";
import { decodeCcitt } from "../../src/codecs/ccitt.ts";
import { decodeJbig2 } from "../../src/codecs/jbig2/decode.ts";
import { decodeJpeg } from "../../src/codecs/jpeg/decode.ts";
import { decodeJpx } from "../../src/codecs/jpx/decode.ts";
import { decodePng, readPng } from "../../src/codecs/png-decoder.ts";
import { PngEncoder } from "../../src/codecs/png-encoder.ts";
import * as fax from "./fixtures/fax.ts";
import { arithmeticPage, globals, huffmanPage, refinedPage } from "./fixtures/jbig2.ts";
import * as jpeg from "./fixtures/jpeg.ts";
import * as jpx from "./fixtures/jpx.ts";
import { FAX_HEIGHT, FAX_WIDTH, picture } from "./fixtures/pictures.ts";
import { encoded, wordsOf } from "./helpers.ts";

const limits = { work: 5e6, decodedBytes: 4e6, imagePixels: 1e6 };
const targetFor = (choice) => ({ target: choice ? { width: choice * 4, height: 1 } : undefined });

const CODECS = {
  "JBIG2": [[huffmanPage, arithmeticPage, refinedPage], (bytes, _, ...rest) => decodeJbig2(bytes, globals, ...rest)],
  "JPEG 2000": [Object.values(jpx), (bytes, choice, ...rest) => decodeJpx(bytes, targetFor(choice), ...rest)],
  "JPEG": [Object.values(jpeg), (bytes, choice, ...rest) => decodeJpeg(bytes, targetFor(choice), ...rest)],
  "fax": [Object.values(fax), (bytes, choice, context, receive) => {
    const sink = receive({ width: FAX_WIDTH, height: FAX_HEIGHT, components: 1, bitsPerComponent: 1 });
    decodeCcitt(bytes, { k: choice - 1, columns: FAX_WIDTH, rows: FAX_HEIGHT }, context, sink);
  }],
  "PNG": [[encoded(new PngEncoder(5, 4, "rgba"), wordsOf(picture(4, 5, 4), 4), 5)], (bytes, _, context, receive) => {
    const image = decodePng(readPng(bytes), context),
      sink = receive(image),
      stride = image.colors.length / image.height;
    for (let at = 0; at < image.colors.length; at += stride) sink(image.colors.subarray(at, at + stride));
  }],
};

test.each(Object.keys(CODECS))("damaged %s gives every row that it promises, or a PdfError", (name) => {
  const [files, decode] = CODECS[name];
  const changes = fc.array(fc.tuple(fc.oneof(fc.nat(100), fc.nat(2000)), fc.nat(255)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...files), changes, fc.nat(4000), fc.nat(2), (file, changes, length, choice) => {
      const bytes = file.slice(), context = new Context({ limits });
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      let missing = NaN;
      try {
        decode(bytes.subarray(0, length), choice, context, ({ width, height, components, bitsPerComponent }) => {
          missing = Math.ceil(width * components * bitsPerComponent / 8) * height;
          return (row) => void (missing -= row.length);
        });
      } catch (error) {
        return void expect(error).toBeInstanceOf(PdfError);
      }
      expect(missing).toBe(0);
      // A lenient catch would turn a fault of the decoder's own into a warning with the engine's words.
      for (const { message } of context.warnings) expect(message).toMatch(/JBIG2|JPEG|fax|Flate|PNG/);
    }),
    { seed: 1, numRuns: 400 },
  );
});
