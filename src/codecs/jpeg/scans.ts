import { damaged } from "../../base/errors.ts";
import type { Component } from "./component.ts";
import { HuffmanTable } from "./entropy.ts";
import { DAC, DHT, DQT, DRI, segmentsOf, SOS, uint16 } from "./header.ts";
import { typicalHuffmanTable } from "./tables.ts";

const USUAL_DC_BOUNDS = 0x10, USUAL_AC_SPLIT = 5;

/** A component in a scan. Its tables are built when asked for, since a scan may be skipped. */
export interface ScanComponent {
  readonly component: Component;
  dc(): HuffmanTable;
  ac(): HuffmanTable;
  /** Td << 4 | Ta. */
  readonly tableIds: number;
  /** The conditioning of arithmetic coding: U << 4 | L, and Kx. */
  readonly dcBounds: number;
  readonly acSplit: number;
}

export interface Scan {
  readonly components: readonly ScanComponent[];
  /** The band of zigzag indices, Ss to Se. */
  readonly first: number;
  readonly last: number;
  /** Whether Ah is not 0. */
  readonly refines: boolean;
  /** Al. */
  readonly shift: number;
  readonly restartInterval: number;
  /** Of its entropy-coded data. */
  readonly offset: number;
}

/** Each scan with the tables in force for it. A component takes its quantization table at its first scan. */
export function* scansOf(input: Uint8Array, components: readonly Component[], precision: number): Generator<Scan> {
  const steps: Uint16Array[] = [], tables = new Map<number, () => HuffmanTable>();
  const define = (definition: () => Uint8Array) => {
    let table: HuffmanTable | undefined;
    return () => table ??= new HuffmanTable(definition());
  };
  const tableOf = (id: number) => tables.get(id) ?? define(() => typicalHuffmanTable(id > 15, (id & 15) > 0));
  const conditioning = new Map<number, number>();
  let restartInterval = 0;
  for (const { marker, data, end } of segmentsOf(input)) {
    if (marker === DRI) restartInterval = uint16(data, 0);
    for (let at = 0; marker === DAC && at + 2 <= data.length; at += 2) conditioning.set(data[at], data[at + 1]);
    for (let at = 0; marker === DQT && at + 64 < data.length;) {
      const wide = data[at] > 15, table = steps[data[at++] & 3] = new Uint16Array(64);
      for (let k = 0; k < 64; k++, at += wide ? 2 : 1) table[k] = wide ? uint16(data, at) : data[at];
    }
    for (let at = 0; marker === DHT && at + 17 <= data.length;) {
      const id = data[at++], count = data.subarray(at, at + 16).reduce((sum, n) => sum + n);
      const definition = data.subarray(at, at += 16 + count);
      if (count <= 256) tables.set(id, define(() => definition));
    }
    if (marker !== SOS || !data[0] || data[0] > components.length) continue;

    const members: ScanComponent[] = [], tail = 1 + data[0] * 2;
    for (let at = 1; at < tail; at += 2) {
      // Some writers give every component the same id, or other ids than in the frame.
      const free = components.filter((component) => !members.some((member) => member.component === component));
      const component = free.find(({ id }) => id === data[at]) ?? free[0];
      const table = steps[component.quantizationTable] ?? steps.find(Boolean);
      if (!table) throw damaged("The JPEG image has no quantization table");
      if (!component.quantized) component.setQuantization(table, precision);
      const tableIds = data[at + 1], dcId = tableIds >> 4, acId = 16 | tableIds & 15;
      const dcBounds = conditioning.get(dcId) ?? USUAL_DC_BOUNDS, acSplit = conditioning.get(acId) ?? USUAL_AC_SPLIT;
      members.push({ component, dc: tableOf(dcId), ac: tableOf(acId), tableIds, dcBounds, acSplit });
    }
    const first = data[tail] | 0, last = Math.min(63, data[tail + 1] | 0), approximation = data[tail + 2] | 0;
    const refines = approximation > 15, shift = approximation & 15;
    yield { components: members, first, last, refines, shift, restartInterval, offset: end };
  }
}
