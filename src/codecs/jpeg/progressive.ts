// Frames of several scans (ITU-T T.81, annex G), and arithmetic-coded ones. The scans are read side by side, an MCU row
// at a time, so the frame's coefficients never exist whole. Only those that the scale needs are kept; of the others, one
// bit says whether they are zero, which is all that it takes to parse a refinement.
import type { DecodeContext } from "../types.ts";
import { ArithmeticReader } from "./arithmetic.ts";
import type { Component, Frame } from "./component.ts";
import { type HuffmanTable, LOOKUP_SHIFT, ScanReader, valueOf } from "./entropy.ts";
import { fillBlock, QUANTIZER_SHIFT, transformBlock } from "./idct.ts";
import type { Scan } from "./scans.ts";
import { Store } from "./store.ts";

export interface Coding {
  readonly progressive: boolean;
  readonly arithmetic: boolean;
}

const HUFFMAN_BLOCK_WORK = 8, ARITHMETIC_BLOCK_WORK = 100;

/** Gives a function that decodes the next MCU row, and tells whether data has been missing so far. */
export function multiScanRows(
  input: Uint8Array,
  scans: Scan[],
  { progressive, arithmetic }: Coding,
  components: readonly Component[],
  frame: Frame,
  context: DecodeContext,
): (row: number) => boolean {
  const stores = components.map((component) => new Store(component, frame)), block = new Int32Array(65);
  const wanted = progressive
    ? neededScans(scans).map((scan) => scan.first === 0 ? { ...scan, last: 0 } : scan)
    : scans.map((scan) => ({ ...scan, first: 0, last: 63, refines: false, shift: 0 }));
  const passes = wanted.map((scan) => {
    const members = scan.components.map(({ component }) => stores[components.indexOf(component)]);
    return new ScanPass(input, scan, members, frame, arithmetic);
  });
  return (row) => {
    for (const pass of passes) pass.readRow(row, context);
    for (const store of stores) {
      for (let y = 0, { v } = store.component; y < v; y++) transformRow(store, row * v + y, block);
      store.values.fill(0);
      store.nonzero.fill(0);
    }
    return passes.some((pass) => pass.damaged);
  };
}

/** Leaves out the AC scans whose band neither the scale nor a later refinement needs. */
function neededScans(scans: Scan[]): Scan[] {
  const reach = new Map<Component, number>();
  return scans.toReversed().filter(({ components, first, last, refines }) => {
    if (first === 0) return true;
    const { component } = components[0], needed = reach.get(component) ?? component.lastWanted;
    if (first > needed || first > last || components.length > 1) return false;
    if (refines) reach.set(component, Math.max(needed, last));
    return true;
  }).reverse();
}

/** One block of an MCU. */
interface Unit {
  readonly store: Store;
  readonly dcTable: HuffmanTable;
  readonly acTable: HuffmanTable;
  /** Which of the scan's components it belongs to. */
  readonly member: number;
  /** Its index from the MCU's first block, and from one MCU to the next. */
  readonly offset: number;
  readonly step: number;
}

/** A scan, and how far it has been read. */
class ScanPass {
  readonly #reader: ScanReader;
  readonly #arithmetic: ArithmeticReader | undefined;
  readonly #scan: Scan;
  readonly #units: Unit[];
  readonly #predictions: Int16Array;
  /** The scan's own MCUs. Those of a lone component are blocks, with several rows to one of the frame's. */
  readonly #across: number;
  readonly #down: number;
  readonly #rowsAtOnce: number;
  #untilRestart: number;

  constructor(input: Uint8Array, scan: Scan, stores: Store[], frame: Frame, arithmetic: boolean) {
    const alone = stores.length === 1;
    this.#units = stores.flatMap((store, member) => {
      const h = alone ? 1 : store.component.h, v = alone ? 1 : store.component.v, { dc, ac } = scan.components[member];
      const dcTable = scan.first === 0 ? dc() : ac(), acTable = scan.last === 0 ? dcTable : ac();
      return Array.from({ length: h * v }, (_, n): Unit => {
        return { store, dcTable, acTable, member, offset: Math.floor(n / h) * store.blocksAcross + n % h, step: h };
      });
    });
    const { h, v } = stores[0].component;
    this.#across = alone ? Math.ceil(frame.width * h / frame.h / 8) : frame.mcusAcross;
    this.#down = alone ? Math.ceil(frame.height * v / frame.v / 8) : frame.mcusDown;
    this.#rowsAtOnce = alone ? v : 1;
    this.#scan = scan;
    this.#predictions = new Int16Array(stores.length);
    this.#untilRestart = scan.restartInterval || -1;
    this.#reader = new ScanReader(input);
    this.#reader.startScan(scan.offset);
    this.#arithmetic = arithmetic ? new ArithmeticReader(input, scan) : undefined;
  }

  get damaged(): boolean {
    return (this.#arithmetic ?? this.#reader).damaged;
  }

  /** Adds the scan's part to the frame's MCU row. */
  readRow(row: number, context: DecodeContext): void {
    const { first, last, refines, shift, restartInterval } = this.#scan,
      reader = this.#reader,
      arithmetic = this.#arithmetic;
    const units = this.#units, across = this.#across, predictions = this.#predictions;
    for (let y = 0; y < this.#rowsAtOnce && row * this.#rowsAtOnce + y < this.#down; y++) {
      context.spend(across * units.length * (arithmetic ? ARITHMETIC_BLOCK_WORK : HUFFMAN_BLOCK_WORK));
      for (let x = 0; x < across; x++, this.#untilRestart--) {
        if (this.#untilRestart === 0) {
          (arithmetic ?? reader).restart();
          predictions.fill(0);
          this.#untilRestart = restartInterval;
        }
        for (let i = 0; i < units.length && (arithmetic || reader.ready()); i++) {
          const { store, dcTable, acTable, member, offset, step } = units[i];
          const index = y * store.blocksAcross + x * step + offset;
          if (arithmetic) {
            arithmetic.readBlock(store, index, member);
            continue;
          }
          if (first === 0) {
            if (refines) store.values[index * store.size] |= reader.peek(reader.position++) >>> 31 << shift;
            else store.values[index * store.size] = (predictions[member] += readDcDifference(reader, dcTable)) << shift;
          }
          if (last === 0) continue;
          if (refines) refineAc(reader, store, index, acTable, first, last, shift);
          else if (reader.endOfBands > 0) reader.endOfBands--;
          else readAc(reader, store, index, acTable, first || 1, last, shift);
        }
      }
    }
  }
}

function readDcDifference(reader: ScanReader, table: HuffmanTable): number {
  const bits = reader.peek(reader.position), entry = table.lookup[bits >>> LOOKUP_SHIFT] || table.search(bits);
  reader.position += entry & 31;
  return entry & 0xf00 ? valueOf(bits, entry) : 0;
}

/** The length of an end-of-band run, from the `run` bits at `position`. */
function bandsEnded(view: DataView, position: number, run: number): number {
  return (1 << run) + (view.getInt32(position >> 3) << (position & 7) >>> 1 >> (31 - run));
}

function readAc(
  reader: ScanReader,
  { values, nonzero, slots, size }: Store,
  index: number,
  table: HuffmanTable,
  k: number,
  last: number,
  shift: number,
): void {
  const { view } = reader, { lookup } = table, base = index * size;
  let { position } = reader;
  for (; k <= last; k++) {
    let bits = view.getInt32(position >> 3) << (position & 7), entry = lookup[bits >>> LOOKUP_SHIFT];
    if (entry === 0) entry = table.search(bits = reader.peek(position));
    position += entry & 31;
    const run = entry >> 12;
    k += run;
    if (entry & 0xf00) {
      if (k > 63 || size === 1) continue;
      nonzero[index * 2 + (k >> 5)] |= 1 << k;
      if (slots[k] >= 0) values[base + slots[k]] = valueOf(bits, entry) << shift;
    } else if (run < 15) {
      reader.endOfBands = bandsEnded(view, position, run) - 1;
      position += run;
      break;
    }
  }
  reader.position = position;
}

function refineAc(
  reader: ScanReader,
  { values, nonzero, slots, size, component: { lastWanted } }: Store,
  index: number,
  table: HuffmanTable,
  k: number,
  last: number,
  shift: number,
): void {
  const { view, bytes } = reader, { lookup } = table, base = index * size;
  let { position, endOfBands } = reader;
  while (k <= last) {
    // An end-of-band run is a run of more zeros than there are, with no new value after it.
    let run = 64, value = 0;
    if (endOfBands === 0) {
      const bits = view.getInt32(position >> 3) << (position & 7);
      const entry = lookup[bits >>> LOOKUP_SHIFT] || table.search(bits);
      position += entry & 31;
      run = entry >> 12;
      if (entry & 0xf00) value = (~(bits << ((entry & 31) - 1)) >> 31 | 1) << shift;
      else if (run < 15) endOfBands = bandsEnded(view, position, run), position += run, run = 64;
    }
    // Pass `run` zeros. Each nonzero coefficient on the way has a correction bit.
    while (k <= last) {
      const ahead = nonzero[index * 2 + (k >> 5)] >> k,
        zeros = ahead ? 31 - Math.clz32(ahead & ~ahead + 1) : 32 - (k & 31);
      if (zeros > run) {
        k += run;
        break;
      }
      k += zeros, run -= zeros;
      if (ahead === 0 || k > last) continue;
      if (k <= lastWanted && slots[k] >= 0) {
        const at = base + slots[k], bit = bytes[position >> 3] >> (~position & 7) & 1;
        values[at] += Math.imul(values[at] >> 31 | 1, bit) << shift;
      }
      position++, k++;
    }
    if (value !== 0 && k <= last) {
      nonzero[index * 2 + (k >> 5)] |= 1 << k;
      if (slots[k] >= 0) values[base + slots[k]] = value;
    }
    k++;
  }
  reader.position = position;
  reader.endOfBands = endOfBands > 0 ? endOfBands - 1 : 0;
}

function transformRow(
  { component, values, nonzero, slots, size, blocksAcross }: Store,
  row: number,
  block: Int32Array,
) {
  const { places, quantizers, lastWanted, across } = component, words = size === 1 ? 0 : (lastWanted >> 5) + 1;
  for (let x = 0, at = component.offsetOf(row); x < blocksAcross; x++, at += across) {
    const index = row % component.v * blocksAcross + x, base = index * size;
    let flat = true;
    for (let word = 0; word < words; word++) {
      let left = nonzero[index * 2 + word];
      if (word === lastWanted >> 5) left &= ~(-2 << lastWanted);
      for (; left !== 0; left &= left - 1) {
        const k = word * 32 + 31 - Math.clz32(left & ~left + 1);
        if (slots[k] < 0) continue;
        block[places[k]] = Math.imul(values[base + slots[k]], quantizers[k]) >> QUANTIZER_SHIFT;
        flat = false;
      }
    }
    const level = Math.imul(values[base], quantizers[0]) >> QUANTIZER_SHIFT;
    if (flat) fillBlock(level, component, at);
    else block[0] = level, transformBlock(block, component, at);
  }
}
