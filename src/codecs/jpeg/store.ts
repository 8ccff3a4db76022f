import { type Component, type Frame, UNWANTED } from "./component.ts";

/** The coefficients of one component in one MCU row. */
export class Store {
  readonly component: Component;
  readonly blocksAcross: number;
  /** Coefficients kept for each block. */
  readonly size: number;
  readonly values: Int16Array;
  /** Two words a block: a bit for each zigzag index whose coefficient is not zero. */
  readonly nonzero: Int32Array;
  /** By zigzag index: its place among the block's kept values, or -1. */
  readonly slots = new Int8Array(64);

  constructor(component: Component, frame: Frame) {
    this.component = component;
    this.blocksAcross = frame.mcusAcross * component.h;
    let size = 0;
    component.places.forEach((place, k) => this.slots[k] = place === UNWANTED ? -1 : size++);
    this.size = size;
    const blocks = this.blocksAcross * component.v;
    this.values = new Int16Array(blocks * size);
    this.nonzero = new Int32Array(blocks * 2);
  }

  /** Whether a block's AC coefficient at zigzag index `k` is not zero. */
  isSet(block: number, k: number): boolean {
    return (this.nonzero[block * 2 + (k >> 5)] >> k & 1) === 1;
  }

  set(block: number, k: number, value: number): void {
    this.nonzero[block * 2 + (k >> 5)] |= 1 << k;
    if (this.slots[k] >= 0) this.values[block * this.size + this.slots[k]] = value;
  }

  /** Moves a coefficient away from zero. */
  enlarge(block: number, k: number, step: number): void {
    const at = block * this.size + this.slots[k];
    if (this.slots[k] >= 0) this.values[at] += this.values[at] < 0 ? -step : step;
  }
}
