import { flatten, groupsOf } from "../../../base/lists.ts";
import { Span } from "../../lines/spans.ts";

/** Rows from `top` to `bottom` and columns from `first` to `last`, both ends included. */
export interface Cell {
  top: number;
  bottom: number;
  first: number;
  last: number;
  readonly chunks: Span[];
}

/** The lines of one cell, as one span that is as wide as them all. */
export class WholeCell extends Span {
  readonly lines: Span[];

  constructor(lines: Span[]) {
    super(lines[0].tokens[0]);
    this.lines = lines;
    for (const { tokens } of lines) for (const token of tokens) if (token !== this.tokens[0]) this.add(token);
    this.v = lines[0].v;
    this.size = lines[0].size;
  }
}

export const linesIn = (span: Span): Span[] => span instanceof WholeCell ? span.lines : [span];

export interface Grid {
  /** The borders of the columns and of the rows, the outer ones included. */
  readonly xs: number[];
  readonly ys: number[];
  /** The cells that have text. */
  cells: Cell[];
  /** How many rows are headings whose lines are yet to be joined. */
  readonly headLines: number;
  /** How many rows the structure tree calls heads. */
  readonly taggedHead?: number;
}

/** The cells that start in each row that has any, from the left. */
export const cellRows = ({ cells }: Grid): Cell[][] => groupsOf(cells, (cell, row) => cell.top === row[0].top);

export const chunksIn = (cells: readonly Pick<Cell, "chunks">[]): Span[] => flatten(cells.map(({ chunks }) => chunks));

/** Knows which cell has each place of a grid. */
export class Places {
  readonly #cells: (Cell | undefined)[];
  readonly #columns: number;

  constructor({ xs, ys, cells }: Grid) {
    this.#columns = xs.length - 1;
    this.#cells = new Array(this.#columns * (ys.length - 1));
    for (const cell of cells) this.give(cell);
  }

  at(row: number, column: number): Cell | undefined {
    return this.#cells[row * this.#columns + column];
  }

  give(cell: Cell): void {
    for (let row = cell.top; row <= cell.bottom; row++) {
      for (let column = cell.first; column <= cell.last; column++) this.#cells[row * this.#columns + column] = cell;
    }
  }

  /** Gives a cell these columns, if no other is in the way. */
  widen(cell: Cell, first: number, last: number): boolean {
    return this.#grow(cell, cell.top, cell.bottom, first, last);
  }

  /** Likewise these rows. */
  heighten(cell: Cell, top: number, bottom: number): boolean {
    return this.#grow(cell, top, bottom, cell.first, cell.last);
  }

  #grow(cell: Cell, top: number, bottom: number, first: number, last: number): boolean {
    for (let row = top; row <= bottom; row++) {
      for (let column = first; column <= last; column++) if ((this.at(row, column) ?? cell) !== cell) return false;
    }
    cell.top = top;
    cell.bottom = bottom;
    cell.first = first;
    cell.last = last;
    this.give(cell);
    return true;
  }
}
