// Writes operators, and leaves out those that would set what is set already.
import { fromLatin1 } from "../../base/bytes.ts";
import type { Matrix } from "../../base/matrix.ts";
import { CLOSE, LINE, MOVE, OPERAND_COUNT, type Path } from "../../base/path.ts";
import type { ColorSpace } from "../../color/color-space.ts";
import { INITIAL_STATE } from "../../scene/initial-state.ts";
import type { GraphicsState, Paint } from "../../scene/items.ts";
import type { RareState, TextState } from "../../scene/state.ts";
import { type ObjectSource, type PdfValue, Stream } from "../../syntax/objects.ts";
import { matrixText, nameText, numbersText, rounded } from "../file/notation.ts";
import { adopt, copyObject, copyStream, type Entries, newDict } from "../file/objects.ts";
import type { ResourceNames } from "./resource-names.ts";

const DEVICE_OPERATORS: Readonly<Record<string, string>> = { DeviceGray: "g", DeviceRGB: "rg", DeviceCMYK: "k" };
const RARE_KEYS = Object.entries({
  flatness: "FL",
  smoothness: "SM",
  strokeAdjustment: "SA",
  alphaIsShape: "AIS",
  textKnockout: "TK",
  overprintMode: "OPM",
  renderingIntent: "RI",
}) as [keyof RareState, string][];
/** The operators that a new content stream need not write. */
const INITIAL: Readonly<Record<string, string>> = {
  fill: "0 g",
  stroke: "0 G",
  w: "1 w",
  J: "0 J",
  j: "0 j",
  M: "10 M",
  d: "[] 0 d",
  Tc: "0 Tc",
  Tw: "0 Tw",
  Tz: "100 Tz",
  TL: "0 TL",
  Ts: "0 Ts",
  Tr: "0 Tr",
};

/** Where a state's objects come from and go to. */
export interface StateSource {
  readonly file: ObjectSource;
  /** From scene space to the default space of the content. */
  readonly matrix: Matrix;
  /** What a stream of that file needs changed to work here. */
  changesTo(stream: Stream): Entries;
}

/** A colour space as it is written in a resource dictionary: an inline image may have abbreviated it. */
export function definitionOf(space: ColorSpace, file: ObjectSource): PdfValue {
  const definition = adopt(space.definition, file);
  if (space.family !== "Indexed" || !Array.isArray(definition)) return definition;
  return ["Indexed", definitionOf(space.base!, file), ...definition.slice(2)];
}

export function pathText({ data }: Path): string {
  const lines: string[] = [];
  for (let i = 0; i < data.length; i += 1 + OPERAND_COUNT[data[i]]) {
    const verb = data[i], x = data[i + 1], y = data[i + 2];
    const closedQuad = verb === MOVE && data[i + 3] === LINE && data[i + 6] === LINE && data[i + 9] === LINE &&
      data[i + 12] === CLOSE;
    if (
      closedQuad && data[i + 5] === y && data[i + 7] === data[i + 4] && data[i + 11] === data[i + 8] &&
      data[i + 10] === x
    ) {
      lines.push(`${numbersText([x, y, data[i + 7] - x, data[i + 8] - y])} re`);
      i += 12;
    } else if (verb === CLOSE) lines.push("h");
    else lines.push(`${numbersText(data.slice(i + 1, i + 1 + OPERAND_COUNT[verb]))} ${"mlc"[verb]}`);
  }
  return lines.join("\n");
}

export class Operators {
  readonly resources: ResourceNames;
  readonly #lines: string[] = [];
  /** For each parameter that was set, the operator that set it. */
  #set: Record<string, string> = { ...INITIAL };
  readonly #saved: Record<string, string>[] = [];
  #inText = false;

  constructor(resources: ResourceNames) {
    this.resources = resources;
  }

  /** Writes operators that may not stand in a text object. */
  write(text: string): void {
    this.endText();
    this.#lines.push(text);
  }

  writeInText(text: string): void {
    if (!this.#inText) this.#lines.push("BT");
    this.#inText = true;
    this.#lines.push(text);
  }

  endText(): void {
    if (this.#inText) this.#lines.push("ET");
    this.#inText = false;
  }

  save(): void {
    this.write("q");
    this.#saved.push({ ...this.#set });
  }

  restore(): void {
    this.write("Q");
    this.#set = this.#saved.pop()!;
  }

  toBytes(): Uint8Array {
    this.write("");
    return fromLatin1(this.#lines.join("\n"));
  }

  set(parameter: string, operator: string): void {
    if (this.#set[parameter] !== operator) this.#lines.push(this.#set[parameter] = operator);
  }

  setNumber(operator: string, value: number): void {
    this.set(operator, `${numbersText([value])} ${operator}`);
  }

  setTextState(text: TextState, renderMode: number): void {
    this.setNumber("Tc", text.characterSpacing);
    this.setNumber("Tw", text.wordSpacing);
    this.setNumber("Tz", text.horizontalScale * 100);
    this.setNumber("Ts", text.rise);
    this.setNumber("Tr", renderMode);
  }

  setStroking({ line, stroke }: GraphicsState, source: StateSource): void {
    this.set("stroke", this.#paint(stroke, source, (operator) => operator.toUpperCase()));
    this.setNumber("w", line.width);
    this.setNumber("J", line.cap);
    this.setNumber("j", line.join);
    this.setNumber("M", line.miterLimit);
    this.set("d", `[${numbersText(line.dashArray)}] ${numbersText([line.dashPhase])} d`);
  }

  setFilling({ fill }: GraphicsState, source: StateSource): void {
    this.set("fill", this.#paint(fill, source, (operator) => operator));
  }

  /** The parameters that only a graphics state dictionary can set, apart from the soft mask. */
  setParameters({ fillAlpha, strokeAlpha, blendMode, rare }: GraphicsState, { file }: StateSource): void {
    this.#setEntries({ ca: rounded(fillAlpha), CA: rounded(strokeAlpha) }, fillAlpha === 1 && strokeAlpha === 1);
    this.#setEntries({ BM: blendMode }, blendMode === "Normal");
    if (rare === INITIAL_STATE.rare && !this.#set.rare) return;
    this.#set.rare = "used";
    for (const [field, key] of RARE_KEYS) {
      this.#setEntries({ [key]: rare[field] as PdfValue }, rare[field] === INITIAL_STATE.rare[field]);
    }
    this.#setEntries(
      { OP: rare.strokeOverprint, op: rare.fillOverprint },
      !rare.strokeOverprint && !rare.fillOverprint,
    );
    this.#setEntries({ HT: rare.halftone ?? "Default" }, !rare.halftone);
    this.#setEntries({ TR: rare.transfer?.source ?? "Identity" }, !rare.transfer, file);
  }

  #setEntries(entries: Record<string, PdfValue>, initial: boolean, file?: ObjectSource): void {
    const [parameter] = Object.keys(entries);
    if (initial && !this.#set[parameter]) return;
    const key = parameter + Object.values(entries).map((value) => this.resources.idOf(value));
    const make = () => newDict(file ? { [parameter]: adopt(entries[parameter], file) } : entries);
    this.set(parameter, `${this.resources.name("ExtGState", key, make)} gs`);
  }

  #paint({ space, components, pattern }: Paint, source: StateSource, spell: (operator: string) => string): string {
    const device = DEVICE_OPERATORS[space.family], values = numbersText(components);
    if (device) return `${values} ${spell(device)}`;
    const name = typeof space.definition === "string"
      ? nameText(space.definition)
      : this.resources.name("ColorSpace", space, () => definitionOf(space, source.file));
    const choice = `${name} ${spell("cs")}`;
    if (!pattern) return space.family === "Pattern" ? choice : `${choice} ${values} ${spell("scn")}`;
    // A pattern is anchored to the default space of the content that uses it.
    const matrix = pattern.matrix.multiply(source.matrix), original = pattern.source;
    const patternName = this.resources.name("Pattern", `${this.resources.idOf(original)} ${matrixText(matrix)}`, () => {
      const Matrix = matrix.toArray().map(rounded);
      if (!(original instanceof Stream)) return copyObject(original, { Matrix });
      return copyStream(original, { ...source.changesTo(original), Matrix });
    });
    return `${choice} ${values} ${patternName} ${spell("scn")}`;
  }
}
