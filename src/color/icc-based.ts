import { damaged } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { LARGEST_GROWN } from "../codecs/collect.ts";
import { inflateStart } from "../codecs/flate.ts";
import { decodeStream, filtersOf } from "../syntax/filters.ts";
import type { PdfValue, Stream } from "../syntax/objects.ts";
import type { ColorSpace } from "./color-space.ts";
import { deviceSpaceOf, GRAY_CONVERSION, RGB_CONVERSION } from "./device.ts";
import { DIRECTORY_BYTES, Profile } from "./icc/profile.ts";
import { type Conversion, Space, unitRanges } from "./space.ts";

const icc = lazy(() => import("./icc/conversion.ts"));
const cie = lazy(() => import("./cie.ts"));
const COMPONENTS = new Map([["GRAY", 1], ["RGB ", 3], ["Lab ", 3], ["CMYK", 4]]);
/** Below this many compressed bytes, a look at a profile's tags costs more than it can save. */
const WORTH_CUTTING = 30_000;

function usedPartOf(stream: Stream): Uint8Array {
  const { dict } = stream, { context } = dict.file, [filter, other] = filtersOf(dict);
  const isPlainFlate = filter?.name === "FlateDecode" && !other && !filter.parameters.has("Predictor");
  if (!isPlainFlate || (dict.number("Length") ?? 0) < WORTH_CUTTING) return decodeStream(stream);
  const encoded = stream.encoded(), tail = new Profile(inflateStart(encoded, context, DIRECTORY_BYTES)).unusedTail();
  const fits = tail && tail <= Math.min(LARGEST_GROWN, context.limits.decodedBytes);
  return fits ? inflateStart(encoded, context, tail) : decodeStream(stream);
}

function readProfile(stream: Stream, components: number): Conversion {
  const profile = new Profile(usedPartOf(stream));
  if (COMPONENTS.get(profile.space) !== components) throw damaged(`it is not for ${components} components`);
  if (profile.space === "Lab ") return cie().lab();
  if (components < 4 && profile.isSrgb()) return components === 1 ? GRAY_CONVERSION : RGB_CONVERSION;
  stream.dict.file.context.keep(profile.bytes.length);
  return icc().profileConversion(profile, components);
}

/** An ICCBased space (ISO 32000-2, 8.6.5.5). */
export function iccBasedSpace(definition: PdfValue, stream: Stream, alternate: ColorSpace | undefined): ColorSpace {
  const { dict } = stream;
  const components = dict.number("N") ?? alternate?.components ??
    COMPONENTS.get(new Profile(decodeStream(stream)).space);
  const device = deviceSpaceOf(components ?? 0);
  if (!device) throw damaged(`An ICCBased colour space has ${components} components`);
  const base = alternate && alternate.components === components ? alternate : device;
  // Only L*a*b* data has other ranges; producers also write 0 to 255 for RGB, and mean nothing by it.
  const declared = dict.numbers("Range");
  const isLab = components === 3 && declared?.length === 6 && declared[2] < 0;
  const ranges = isLab ? declared : base.family === "Lab" ? base.ranges : unitRanges(device.components);
  return new Space(
    { family: "ICCBased", definition, ranges, base },
    () =>
      dict.file.context.attempt(
        "damaged-object",
        "An ICC profile is ignored",
        () => readProfile(stream, base.components),
      ) ??
        {
          toPixel: (color) => base.toPixel(color),
          rows: () => base.rowConverter(),
          direct: base.direct,
        },
  );
}
