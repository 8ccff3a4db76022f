// The columns that a growing table has shown so far, and how well a line fits them.
import { firstWhere } from "../../../base/lists.ts";
import { isFigure } from "../../blocks/grid/chunks.ts";
import { isBold } from "../../lines/look.ts";
import type { Span } from "../../lines/spans.ts";
import { areAligned } from "../side-by-side.ts";

interface Column {
  u0: number;
  u1: number;
  /** Its first and latest chunks. */
  readonly samples: Span[];
  /** How many more figures than words it has. */
  figures: number;
}

/** Counts of a line's chunks. */
export interface Fit {
  /** Those that start, end or are centred as others of their column do. */
  aligned: number;
  /** Those that lie over one column or more. */
  over: number;
  /** Those that lie over more than one. */
  bridging: number;
  /** Those that lie beyond the table's sides. */
  outside: number;
}

const SAMPLES = 6;

export class Columns {
  readonly #columns: Column[] = [];
  #plain = 0;

  get count(): number {
    return this.#columns.length;
  }

  get u0(): number {
    return this.#columns[0].u0;
  }

  get u1(): number {
    return this.#columns[this.#columns.length - 1].u1;
  }

  /** Where the shortest text of the first column ends. */
  get stubEnd(): number {
    return Math.min(...this.#columns[0].samples.map(({ u1 }) => u1));
  }

  /** Where the columns after the first start. */
  get bodyStart(): number {
    return (this.#columns.at(1) ?? this.#columns[0]).u0;
  }

  /** Whether a third of its text or more is not bold. */
  get isPlain(): boolean {
    return this.#plain > 0;
  }

  /** A chunk that bridges columns leaves them as they are. */
  add(row: readonly Span[]): void {
    for (const chunk of row) {
      const first = this.#firstUnder(chunk), end = this.#endUnder(chunk, first), figure = isFigure(chunk) ? 1 : -1;
      this.#plain += isBold(chunk) ? -1 : 2;
      if (end === first) {
        this.#columns.splice(first, 0, { u0: chunk.u0, u1: chunk.u1, samples: [chunk], figures: figure });
      }
      if (end !== first + 1) continue;
      const column = this.#columns[first];
      column.u0 = Math.min(column.u0, chunk.u0);
      column.u1 = Math.max(column.u1, chunk.u1);
      column.figures += figure;
      if (column.samples.push(chunk) > SAMPLES) column.samples.splice(2, 1);
    }
  }

  fit(row: readonly Span[]): Fit {
    const fit = { aligned: 0, over: 0, bridging: 0, outside: 0 };
    for (const chunk of row) {
      const first = this.#firstUnder(chunk), end = this.#endUnder(chunk, first);
      if (end === first) {
        if (chunk.u1 < this.u0 - 6 * chunk.size || chunk.u0 > this.u1 + 12 * chunk.size) fit.outside++;
        continue;
      }
      const column = this.#columns[first];
      fit.over++;
      if (end > first + 1) fit.bridging++;
      // Figures may be aligned at their decimal point.
      const isDecimal = end === first + 1 && column.figures > 0 && isFigure(chunk);
      if (isDecimal || column.samples.some((sample) => areAligned(chunk, sample))) fit.aligned++;
    }
    return fit;
  }

  /** Whether a line has a chunk for each column, between its neighbours, as flush-left heads over figures are. */
  hasOneForEach(row: readonly Span[]): boolean {
    const columns = this.#columns;
    return row.length === columns.length && (row.length > 2 || this.isPlain && row.every(isBold)) &&
      row[0].u0 > this.u0 - row[0].size &&
      row.every(({ u0, u1 }, i) =>
        (!i || u0 > columns[i - 1].u1) && u1 < (columns.at(i + 1)?.u0 ?? this.u1 + row[i].size)
      );
  }

  holdsFigures(chunk: Span): boolean {
    const first = this.#firstUnder(chunk);
    return this.#columns.slice(first, this.#endUnder(chunk, first)).some(({ figures }) => figures >= 0);
  }

  #firstUnder({ u0 }: Span): number {
    return firstWhere(this.#columns, (column) => column.u1 > u0);
  }

  #endUnder({ u1 }: Span, first: number): number {
    let end = first;
    while (end < this.#columns.length && this.#columns[end].u0 < u1) end++;
    return end;
  }
}
