// Functions (ISO 32000-2, 7.10).
import { damaged } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { decodeStream } from "../syntax/filters.ts";
import { type Dict, dictOf, type ObjectSource, type PdfValue, Ref, Stream } from "../syntax/objects.ts";
import { bitsAt } from "./bit-reader.ts";
import type { Formula } from "./formula.ts";

export interface PdfFunction {
  readonly inputs: number;
  readonly outputs: number;
  /** Clamps to Domain and Range. Missing inputs count as 0, and results that `output` has no room for are dropped. */
  evaluate(input: ArrayLike<number>, output: Float64Array): void;
}

const calculator = lazy(() => import("./calculator.ts"));
/** One for each colorant, of which no real space has nearly so many. */
const MOST_OUTPUTS = 64;
const parsed = new WeakMap<Dict, PdfFunction>();
const MOST_INPUTS = 32;

/** NaN and undefined become `least`. */
export const clamp = (value: number, least: number, most: number): number =>
  value > least ? value < most ? value : most : least;

/** `x`, taken from the interval x0 to x1 into the interval y0 to y1. */
const interpolate = (x: number, x0: number, x1: number, y0: number, y1: number) =>
  x1 === x0 ? y0 : y0 + (x - x0) * (y1 - y0) / (x1 - x0);

/** A function, or an array of functions whose results are joined. */
export function parseFunction(value: PdfValue, file: ObjectSource): PdfFunction {
  if (value instanceof Ref) value = file.fetch(value);
  if (!Array.isArray(value)) return parseOne(value, []);
  const parts = value.map((item) => parseOne(item instanceof Ref ? file.fetch(item) : item, []));
  if (!parts.length) throw damaged("An array of functions is empty");
  if (parts.length === 1) return parts[0];
  const result = new Float64Array(1);
  return {
    inputs: parts[0].inputs,
    outputs: parts.length,
    evaluate(input, output) {
      for (let i = 0; i < parts.length && i < output.length; i++) {
        parts[i].evaluate(input, result);
        output[i] = result[0];
      }
    },
  };
}

function parseOne(value: PdfValue, ancestors: Dict[]): PdfFunction {
  const dict = dictOf(value);
  if (!dict) throw damaged("A function is not a dictionary");
  let made = parsed.get(dict);
  if (made) return made;
  if (ancestors.includes(dict)) throw damaged("A function contains itself");
  dict.file.context.check("nesting", ancestors.length, "A function");
  const domain = dict.numbers("Domain") ?? [0, 1];
  if (domain.length < 2 || domain.length > 2 * MOST_INPUTS) throw damaged("A function's Domain is not valid");
  const range = dict.numbers("Range") ?? [];
  const type = dict.number("FunctionType");
  let formula: Formula;
  if (type === 2) formula = exponential(dict);
  else if (type === 3) formula = stitching(dict, domain, [...ancestors, dict]);
  else if (type !== 0 && type !== 4) throw damaged(`There is no function type ${type}`);
  else if (!(value instanceof Stream) || range.length < 2) throw damaged(`A type ${type} function lacks data or Range`);
  else if (type === 0) formula = sampled(value, domain, range);
  else formula = calculator().compile(decodeStream(value), range.length >> 1, dict.file.context);
  parsed.set(dict, made = clamped(formula, domain, range));
  return made;
}

function clamped({ outputs, compute }: Formula, domain: number[], range: number[]): PdfFunction {
  if (outputs > MOST_OUTPUTS) throw damaged(`A function has ${outputs} outputs`);
  const inputs = domain.length >> 1;
  const x = new Float64Array(inputs), y = new Float64Array(outputs);
  return {
    inputs,
    outputs,
    evaluate(input, output) {
      for (let i = 0; i < inputs; i++) x[i] = clamp(i < input.length ? input[i] : 0, domain[2 * i], domain[2 * i + 1]);
      compute(x, y);
      for (let i = 0; i < outputs && i < output.length; i++) {
        output[i] = 2 * i + 1 < range.length ? clamp(y[i], range[2 * i], range[2 * i + 1]) : y[i];
      }
    },
  };
}

function exponential(dict: Dict): Formula {
  const start = dict.numbers("C0") ?? [0], end = dict.numbers("C1") ?? [1];
  const exponent = dict.number("N") ?? 1;
  const outputs = Math.max(start.length, end.length);
  const from = new Float64Array(outputs), to = new Float64Array(outputs).fill(1);
  from.set(start);
  to.set(end);
  return {
    outputs,
    compute(input, output) {
      const share = exponent === 1 ? input[0] : input[0] ** exponent || 0;
      for (let i = 0; i < outputs; i++) output[i] = from[i] + share * (to[i] - from[i]);
    },
  };
}

function stitching(dict: Dict, domain: number[], ancestors: Dict[]): Formula {
  const parts = dict.array("Functions")?.map((part) => parseOne(part, ancestors));
  if (!parts?.length) throw damaged("A stitching function has no Functions");
  const edges = [domain[0], ...(dict.numbers("Bounds") ?? []).slice(0, parts.length - 1), domain[1]];
  const encode = dict.numbers("Encode") ?? [];
  const last = edges.length - 2;
  const x = new Float64Array(1);
  return {
    outputs: parts[0].outputs,
    compute(input, output) {
      let i = 0;
      // The first interval is closed at its start even when it is empty.
      if (input[0] > edges[0]) { while (i < last && input[0] >= edges[i + 1]) i++; }
      dict.file.context.spend(10 + i);
      x[0] = interpolate(input[0], edges[i], edges[i + 1], encode[2 * i] ?? 0, encode[2 * i + 1] ?? 1);
      parts[i].evaluate(x, output);
    },
  };
}

/** Multilinear, also for Order 3, as the standard allows. */
function sampled(stream: Stream, domain: number[], range: number[]): Formula {
  const { dict } = stream;
  const inputs = domain.length >> 1, outputs = range.length >> 1;
  const sizes = (dict.numbers("Size") ?? [dict.number("Size") ?? 0]).map(Math.floor);
  const bits = dict.number("BitsPerSample") ?? 8;
  if (sizes.length < inputs || sizes.some((size) => size < 1) || ![1, 2, 4, 8, 12, 16, 24, 32].includes(bits)) {
    throw damaged("A sampled function's Size or BitsPerSample is not valid");
  }
  const encode = dict.numbers("Encode") ?? [], decode = dict.numbers("Decode") ?? range;
  const data = decodeStream(stream);
  dict.file.context.keep(data.length);
  const largest = 2 ** bits - 1;
  // Only the axes on which the input falls between samples double the corners to visit.
  const shares = new Float64Array(inputs), strides = new Float64Array(inputs);
  return {
    outputs,
    compute(input, output) {
      let origin = 0, axes = 0;
      for (let i = 0, stride = outputs; i < inputs; stride *= sizes[i++]) {
        const last = sizes[i] - 1;
        const encoded = interpolate(
          input[i],
          domain[2 * i],
          domain[2 * i + 1],
          encode[2 * i] ?? 0,
          encode[2 * i + 1] ?? last,
        );
        const position = clamp(encoded, 0, last), below = Math.floor(position);
        origin += below * stride;
        if (position === below) continue;
        shares[axes] = position - below;
        strides[axes++] = stride;
      }
      if (axes > 2) dict.file.context.spend(2 ** axes * (axes + outputs) * 4);
      for (let j = 0; j < outputs; j++) output[j] = 0;
      for (let corner = 0; corner < 1 << axes; corner++) {
        let weight = 1, index = origin;
        for (let axis = 0; axis < axes; axis++) {
          const above = corner >> axis & 1;
          weight *= above ? shares[axis] : 1 - shares[axis];
          index += above * strides[axis];
        }
        for (let j = 0; j < outputs; j++) output[j] += weight * bitsAt(data, (index + j) * bits, bits);
      }
      for (let j = 0; j < outputs; j++) {
        output[j] = interpolate(output[j], 0, largest, decode[2 * j] ?? 0, decode[2 * j + 1] ?? 1);
      }
    },
  };
}
