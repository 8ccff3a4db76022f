// Graphics state parameter dictionaries (ISO 32000-2, 8.4.5).
import { once } from "../base/lazy.ts";
import { BLACK } from "../base/pixels.ts";
import { INITIAL_STATE } from "../scene/initial-state.ts";
import type { SoftMask } from "../scene/items.ts";
import { BLEND_MODES, type BlendMode, type LineStyle, type RareState } from "../scene/state.ts";
import { Dict, type PdfValue, Stream } from "../syntax/objects.ts";
import { runForm } from "./forms.ts";
import type { Interpreter } from "./interpreter.ts";
import { setFont } from "./operators/text.ts";
import { parseTransfer, transferLevels } from "./transfer.ts";

const SOFT_MASK_BYTES = 600;
const ENTRY_WORK = 40;

export function setLine<Key extends keyof LineStyle>(
  it: Interpreter,
  key: Key,
  value: LineStyle[Key] | undefined,
): void {
  if (value === undefined || it.state.line[key] === value) return;
  const { line } = it.state, { recent } = it;
  if (recent.lineFrom !== line || recent.lineKey !== key || recent.line?.[key] !== value) {
    const changed = { ...line };
    changed[key] = value;
    recent.lineFrom = line;
    recent.lineKey = key;
    recent.line = changed;
  }
  it.edit().line = recent.line!;
}

export function setDash(it: Interpreter, array: PdfValue[], dashPhase: number): void {
  it.charge(array.length * 8);
  const dashArray = array.filter((length) => typeof length === "number");
  if (dashArray.length || it.state.line.dashArray.length) it.edit().line = { ...it.state.line, dashArray, dashPhase };
}

export function setRare<Key extends keyof RareState>(it: Interpreter, key: Key, value: RareState[Key]): void {
  if (it.state.rare[key] === value) return;
  const rare = { ...it.state.rare };
  rare[key] = value;
  it.edit().rare = rare;
}

export function applyExtGState(it: Interpreter, name: string): void {
  const dict = it.resources.find("ExtGState", name);
  if (!(dict instanceof Dict)) return it.context.warn("missing-resource", `The graphics state ${name} is missing`);
  const font = dict.array("Font");
  if (font?.[0] instanceof Dict && typeof font[1] === "number") setFont(it, it.recording.fonts.load(font[0]), font[1]);
  if (it.recording.textOnly) return applyNumber(it, "ca", dict.number("ca") ?? it.state.fillAlpha);
  it.context.spend(dict.entries.size * ENTRY_WORK);
  for (const key of dict.entries.keys()) {
    const value = dict.get(key);
    if (typeof value === "number") applyNumber(it, key, value);
    else if (typeof value === "boolean") applyFlag(it, key, value, dict);
    else applyObject(it, key, value, dict);
  }
}

function applyNumber(it: Interpreter, key: string, value: number): void {
  const share = Math.min(1, Math.max(0, value));
  if (key === "ca" && share !== it.state.fillAlpha) it.edit().fillAlpha = share;
  else if (key === "CA" && share !== it.state.strokeAlpha) it.edit().strokeAlpha = share;
  else if (key === "LW") setLine(it, "width", Math.abs(value));
  else if (key === "LC") setLine(it, "cap", value);
  else if (key === "LJ") setLine(it, "join", value);
  else if (key === "ML") setLine(it, "miterLimit", value);
  else if (key === "FL") setRare(it, "flatness", value);
  else if (key === "SM") setRare(it, "smoothness", value);
  else if (key === "OPM") setRare(it, "overprintMode", value);
}

function applyFlag(it: Interpreter, key: string, value: boolean, dict: Dict): void {
  if (key === "SA") setRare(it, "strokeAdjustment", value);
  else if (key === "AIS") setRare(it, "alphaIsShape", value);
  else if (key === "TK") setRare(it, "textKnockout", value);
  else if (key === "OP") setRare(it, "strokeOverprint", value);
  if (key === "op" || (key === "OP" && !dict.has("op"))) setRare(it, "fillOverprint", value);
}

function applyObject(it: Interpreter, key: string, value: PdfValue, dict: Dict): void {
  if (key === "BM") it.edit().blendMode = blendModeOf(dict.array(key) ?? [value]);
  else if (key === "SMask") it.edit().softMask = value instanceof Dict ? softMaskOf(it, value) : undefined;
  else if (key === "RI" && typeof value === "string") setRare(it, "renderingIntent", value);
  else if (key === "HT") setRare(it, "halftone", value instanceof Dict || value instanceof Stream ? value : undefined);
  else if (key === "TR2" || (key === "TR" && !dict.has("TR2"))) {
    setRare(
      it,
      "transfer",
      it.context.attempt("damaged-content", "A transfer function", () => parseTransfer(value, dict.file)),
    );
  } else if (key === "D") {
    const [array, phase] = dict.array(key) ?? [];
    if (Array.isArray(array)) {
      setDash(
        it,
        array.map((item) => dict.resolve(item)),
        typeof phase === "number" ? phase : 0,
      );
    }
  }
}

/** The first mode that is known; Compatible, like any other name, means Normal. */
export function blendModeOf(names: readonly PdfValue[]): BlendMode {
  return names.find((name): name is BlendMode => BLEND_MODES.includes(name as BlendMode)) ?? "Normal";
}

function softMaskOf(it: Interpreter, source: Dict): SoftMask | undefined {
  const { recording, resources, context, state: { ctm } } = it;
  const form = source.stream("G");
  if (!form) {
    context.warn("damaged-content", "A soft mask has no group");
    return undefined;
  }
  it.charge(SOFT_MASK_BYTES);
  const group = once(() => runForm(recording, form, undefined, { resources, state: { ...INITIAL_STATE, ctm } }));
  const backdrop = () => {
    const components = source.numbers("BC");
    if (!components) return BLACK;
    const device = components.length === 4 ? "DeviceCMYK" : components.length === 3 ? "DeviceRGB" : "DeviceGray";
    const space = group().group?.space;
    return (space?.components === components.length ? space : resources.colorSpace(device)).toPixel(components);
  };
  return {
    source,
    subtype: source.name("S") === "Alpha" ? "Alpha" : "Luminosity",
    ctm,
    group,
    backdrop,
    transfer: once(() =>
      context.attempt(
        "damaged-content",
        "A soft mask's transfer function",
        () => transferLevels(source.get("TR"), source.file),
      )
    ),
  };
}
