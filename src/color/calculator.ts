// Type 4 functions (ISO 32000-2, 7.10.5), compiled to a flat program whose jumps only go forward.
import { toLatin1 } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import type { Budget } from "../base/limits.ts";
import type { Formula } from "./formula.ts";

/** With all bits set for true, the bitwise operators serve booleans as well. */
const TRUE = -1;
const RADIANS = Math.PI / 180;
/** The standard asks for 100. */
const STACK_SIZE = 256;
/** Zeros under the stack, which a program that takes too much reads instead. */
const FLOOR = 2;

const UNARY: Record<string, (x: number) => number> = {
  abs: (x) => Math.abs(x),
  neg: (x) => -x,
  ceiling: (x) => Math.ceil(x),
  floor: (x) => Math.floor(x),
  round: (x) => Math.round(x),
  truncate: (x) => Math.trunc(x),
  cvi: (x) => Math.trunc(x),
  cvr: (x) => x,
  sqrt: (x) => Math.sqrt(x),
  sin: (x) => Math.sin(x * RADIANS),
  cos: (x) => Math.cos(x * RADIANS),
  ln: (x) => Math.log(x),
  log: (x) => Math.log10(x),
  not: (x) => ~x,
};

const BINARY: Record<string, (x: number, y: number) => number> = {
  idiv: (x, y) => Math.trunc(x / y),
  mod: (x, y) => Math.trunc(x) % Math.trunc(y),
  exp: (x, y) => x ** y,
  atan: (x, y) => (Math.atan2(x, y) / RADIANS + 360) % 360,
  eq: (x, y) => x === y ? TRUE : 0,
  ne: (x, y) => x !== y ? TRUE : 0,
  gt: (x, y) => x > y ? TRUE : 0,
  ge: (x, y) => x >= y ? TRUE : 0,
  lt: (x, y) => x < y ? TRUE : 0,
  le: (x, y) => x <= y ? TRUE : 0,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  bitshift: (x, y) => Math.abs(y) > 31 ? 0 : y > 0 ? x << y : x >>> -y,
};

// An instruction is an operation and one operand. The commonest operators have operations of their own.
const PUSH = 0, JUMP = 1, JUMP_UNLESS = 2, CALL_UNARY = 3, CALL_BINARY = 4;
const ADD = 5, SUB = 6, MUL = 7, DIV = 8, POP = 9, DUP = 10, EXCH = 11, INDEX = 12, COPY = 13, ROLL = 14;
const OWN_OPERATIONS = ["add", "sub", "mul", "div", "pop", "dup", "exch", "index", "copy", "roll"];

const unary = Object.values(UNARY), unaryNames = Object.keys(UNARY);
const binary = Object.values(BINARY), binaryNames = Object.keys(BINARY);
const stack = new Float64Array(STACK_SIZE), rolled = new Float64Array(STACK_SIZE);

function instructionFor(token: string): [number, number] {
  if (OWN_OPERATIONS.includes(token)) return [ADD + OWN_OPERATIONS.indexOf(token), 0];
  if (unaryNames.includes(token)) return [CALL_UNARY, unaryNames.indexOf(token)];
  if (binaryNames.includes(token)) return [CALL_BINARY, binaryNames.indexOf(token)];
  const value = token === "true" ? TRUE : token === "false" ? 0 : parseFloat(token);
  if (Number.isNaN(value)) throw damaged(`A calculator function has the unknown operator "${token.slice(0, 20)}"`);
  return [PUSH, value];
}

function assemble(source: string, budget: Budget): Float64Array {
  const code: number[] = [];
  /** For each open procedure, where the jump over it keeps its target. */
  const open: number[] = [];
  let justClosed: number | undefined;
  for (const [token] of source.slice(source.indexOf("{") + 1).matchAll(/%[^\r\n]*|[{}]|[^\s\0{}%]+/g)) {
    if (token[0] === "%") continue;
    budget.check("objects", code.length / 2, "A calculator function");
    const previous = justClosed;
    justClosed = undefined;
    if (token === "{") {
      // A procedure right after another is the second branch of ifelse, which the first one jumps over.
      code.push(previous === undefined ? JUMP_UNLESS : JUMP, Infinity);
      if (previous !== undefined) code[previous] = code.length;
      open.push(code.length - 1);
    } else if (token === "}") {
      justClosed = open.pop();
      if (justClosed === undefined) break;
      code[justClosed] = code.length;
    } else if (token !== "if" && token !== "ifelse") code.push(...instructionFor(token));
  }
  return Float64Array.from(code);
}

/** Rolls the `count` values under `top` upward by `shift`. */
function roll(top: number, count: number, shift: number): void {
  if (count <= 0 || count > top) return;
  const bottom = top - count;
  shift = (shift % count + count) % count;
  for (let i = 0; i < count; i++) rolled[i] = stack[bottom + i];
  for (let i = 0; i < count; i++) stack[bottom + i] = rolled[i < shift ? i + count - shift : i - shift];
}

/** Runs the program on a stack that is `top` high, and gives its new height. */
function execute(code: Float64Array, top: number): number {
  for (let next = 0; next < code.length;) {
    const operation = code[next] | 0, operand = code[next + 1];
    const x = stack[top - 2], y = stack[top - 1];
    next += 2;
    switch (operation) {
      case PUSH:
        stack[top++] = operand;
        break;
      case JUMP:
        next = Math.min(operand, code.length) | 0;
        break;
      case JUMP_UNLESS:
        top--;
        if (y === 0) next = Math.min(operand, code.length) | 0;
        break;
      case CALL_UNARY:
        stack[top - 1] = unary[operand | 0](y);
        break;
      case CALL_BINARY:
        stack[--top - 1] = binary[operand | 0](x, y);
        break;
      case ADD:
        stack[--top - 1] = x + y;
        break;
      case SUB:
        stack[--top - 1] = x - y;
        break;
      case MUL:
        stack[--top - 1] = x * y;
        break;
      case DIV:
        stack[--top - 1] = x / y;
        break;
      case POP:
        top--;
        break;
      case DUP:
        stack[top++] = y;
        break;
      case EXCH:
        stack[top - 2] = y;
        stack[top - 1] = x;
        break;
      case INDEX:
        stack[top - 1] = stack[top - 2 - (y | 0)] ?? 0;
        break;
      case COPY:
        top--;
        if (y <= top) { for (let i = 0, count = y | 0; i < count; i++, top++) stack[top] = stack[top - count]; }
        break;
      case ROLL:
        roll(top -= 2, x | 0, y | 0);
    }
    if (top < FLOOR) top = FLOOR;
    else if (top > STACK_SIZE) top = STACK_SIZE;
  }
  return top;
}

const SOURCE_WORK = 50;

export function compile(source: Uint8Array, outputs: number, budget: Budget): Formula {
  budget.spend(source.length * SOURCE_WORK);
  const code = assemble(toLatin1(source), budget);
  budget.keep(8 * code.length);
  return {
    outputs,
    compute(input, output) {
      budget.spend(2 * code.length);
      stack[0] = stack[1] = 0;
      for (let i = 0; i < input.length; i++) stack[FLOOR + i] = input[i];
      const first = execute(code, FLOOR + input.length) - outputs;
      for (let i = 0; i < outputs; i++) output[i] = first + i >= FLOOR ? stack[first + i] : 0;
    },
  };
}
