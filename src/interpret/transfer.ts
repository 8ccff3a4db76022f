// Transfer functions (ISO 32000-2, 10.5).
import { cacheKeys } from "../base/cache.ts";
import { once } from "../base/lazy.ts";
import { OPAQUE, toByte } from "../base/pixels.ts";
import { parseFunction } from "../color/function.ts";
import type { Transfer } from "../scene/state.ts";
import { type Dict, dictOf, type ObjectSource, type PdfValue, Ref, type Stream } from "../syntax/objects.ts";

const levelsKey = cacheKeys<Dict>();
const LEVELS_BYTES = 512;

/** One function as 256 levels; undefined for Identity, Default, and one that is broken or changes nothing. */
export function transferLevels(value: PdfValue, file: ObjectSource): Uint8Array | undefined {
  const source = value instanceof Ref ? file.fetch(value) : value;
  const dict = dictOf(source);
  if (!dict) return;
  // Soft masks by the thousand may share one function.
  const { cache } = file.context, key = levelsKey(dict), known = cache.get<Uint8Array | null>(key);
  if (known !== undefined) return known ?? undefined;
  return cache.set(key, sampleLevels(source, file) ?? null, LEVELS_BYTES) ?? undefined;
}

function sampleLevels(source: PdfValue, file: ObjectSource): Uint8Array | undefined {
  const transfer = file.context.attempt(
    "damaged-object",
    "A transfer function is ignored",
    () => parseFunction(source, file),
  );
  if (!transfer) return;
  const levels = new Uint8Array(256), sample = new Float64Array(1);
  for (let i = 0; i < 256; i++) {
    sample[0] = i / 255;
    transfer.evaluate(sample, sample);
    levels[i] = toByte(sample[0]);
  }
  return levels.every((level, i) => level === i) ? undefined : levels;
}

const parsed = new WeakMap<object, Transfer | undefined>();

/** TR or TR2; undefined if it changes nothing. It follows conversion to the device's space, whatever the colour's was. */
export function parseTransfer(value: PdfValue, file: ObjectSource): Transfer | undefined {
  const source = value instanceof Ref ? file.fetch(value) : value;
  if (typeof source !== "object" || source === null) return;
  if (parsed.has(source)) return parsed.get(source);
  const parts = Array.isArray(source) ? source : [source];
  const shared = once(() => transferLevels(parts[0] ?? null, file));
  const levels = [0, 1, 2, 3].map((i) => i && parts.length >= 3 ? transferLevels(parts[i] ?? null, file) : shared());
  const [red, green, blue] = levels;
  const through = (levels: Uint8Array | undefined, level: number) => levels ? levels[level] : level;
  const apply = (pixel: number) =>
    pixel & OPAQUE | through(blue, pixel >> 16 & 255) << 16 | through(green, pixel >> 8 & 255) << 8 |
    through(red, pixel & 255);
  parsed.set(source, levels.some(Boolean) ? { source, levels, apply } : undefined);
  return parsed.get(source);
}

const halftoneTransfers = new WeakMap<Dict, { levels: Uint8Array | undefined }>();

/** A halftone's own transfer function for a colorant, if it has one. It overrides TR, and is all that a spot colour has. */
export function halftoneTransfer(
  halftone: Dict | Stream | undefined,
  colorant: string,
): { levels: Uint8Array | undefined } | undefined {
  const outer = halftone && dictOf(halftone);
  const dict = outer?.number("HalftoneType") === 5 ? outer.dict(colorant) ?? outer.dict("Default") : outer;
  if (!dict?.has("TransferFunction")) return undefined;
  if (!halftoneTransfers.has(dict)) {
    halftoneTransfers.set(dict, { levels: transferLevels(dict.get("TransferFunction"), dict.file) });
  }
  return halftoneTransfers.get(dict);
}
