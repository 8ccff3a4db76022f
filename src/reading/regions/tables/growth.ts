// A table starts from the two rows that agree best, and takes in a line above or below only if that fits its columns.
import { isFigure, textOf } from "../../blocks/grid/chunks.ts";
import { isBold, startsSmall } from "../../lines/look.ts";
import { boxOf, type Evidence } from "../region.ts";
import { haveSameEnds, type Rule, rulesIn } from "../rules.ts";
import { areAligned } from "../side-by-side.ts";
import { Columns } from "./columns.ts";
import {
  areNear,
  bottomOf,
  gapBetween,
  hasCells,
  isBarrier,
  isProse,
  type Row,
  startsWithLabel,
  topOf,
} from "./rows.ts";
import { LOOSEST_GAP, MOST_LONE_ROWS, MOST_SCALE, seedsOf } from "./seeds.ts";

/** In ems: how much more white space than usual sets a row apart. */
const APART = 0.7;
const MOST_HEAD_LINES = 5;
/** In ems. */
const FAR_HEAD = 9;

/** Offers `take` the rows of each table that may be there. It says whether they are one, and so are not free for the next. */
export function growTables(
  rows: readonly Row[],
  evidence: Evidence,
  take: (first: number, end: number) => boolean,
): void {
  const used = new Array<"taken" | "tried" | undefined>(rows.length);
  function offer(first: number, end: number): boolean {
    if (end - first < 2) return false;
    used.fill(take(first, end) ? "taken" : "tried", first, end);
    return used[first] === "taken";
  }
  for (const seed of seedsOf(rows, evidence)) {
    if (used[seed[0]] || used[seed[1]]) continue;
    const [first, end] = new Growth(rows, seed, (at) => used[at] !== "taken", evidence).extent();
    if (offer(first, end)) continue;
    // What is no table as a whole may be two, the second under a head of its own.
    const second = first + 2 + rows.slice(first + 2, end - 1).findIndex((row) => row.length > 2 && row.every(isBold));
    if (second < first + 2) continue;
    offer(first, second);
    offer(second, end);
  }
}

/** The rows that one table takes. */
class Growth {
  readonly #rows: readonly Row[];
  readonly #evidence: Evidence;
  readonly #isFree: (at: number) => boolean;
  readonly #columns = new Columns();
  readonly #size: number;
  #fullest: Row;
  #first: number;
  #last: number;
  /** The widest white space between two of its rows, in ems. */
  #gap = 0;

  constructor(
    rows: readonly Row[],
    [first, last]: [number, number],
    isFree: (at: number) => boolean,
    evidence: Evidence,
  ) {
    this.#rows = rows;
    this.#evidence = evidence;
    this.#isFree = isFree;
    this.#first = first;
    this.#last = last;
    this.#fullest = rows[last].length >= rows[first].length ? rows[last] : rows[first];
    this.#size = Math.max(...this.#fullest.slice(0, 50).map(({ size }) => size));
    this.#columns.add(this.#fullest);
    this.#columns.add(this.#fullest === rows[last] ? rows[first] : rows[last]);
    for (let at = first; at < last; at++) this.#gap = Math.max(this.#gap, gapBetween(rows[at], rows[at + 1]));
  }

  extent(): [number, number] {
    this.#growDown();
    this.#growUp();
    return [this.#first, this.#last + 1];
  }

  #mayTake(at: number): boolean {
    const rows = this.#rows, row = rows[at], upper = at > this.#last ? at - 1 : at;
    const loose = Math.min(this.#gap + APART, LOOSEST_GAP);
    if (
      !areNear(rows[upper], rows[upper + 1], this.#evidence, loose) || !this.#isFree(at) ||
      isBarrier(row, this.#evidence)
    ) {
      return false;
    }
    return hasCells(row) ||
      row[0].size <= MOST_SCALE * this.#size && !(isProse(row, this.#fullest) && this.#columns.fit(row).bridging);
  }

  /** Whether a row has cells in the table's columns. One that stands `apart` must fill most of them. */
  #fits(row: Row, apart: boolean): boolean {
    if (!hasCells(row)) return false;
    if (!apart && this.#columns.hasOneForEach(row)) return true;
    const { aligned, over, bridging, outside } = this.#columns.fit(row), { count } = this.#columns;
    if (apart) {
      return Math.abs(row[0].size - this.#size) < (MOST_SCALE - 1) * 1.5 * this.#size &&
        aligned >= Math.max(2, 0.6 * count) && bridging <= aligned / 2;
    }
    if (aligned >= 2) return 2 * aligned >= bridging + outside;
    // The totals under an invoice's table share only its last column.
    const isTotal = row.length === 2 && count > 2 && row[0].u0 > this.#columns.stubEnd && !isFigure(row[0]) &&
      isFigure(row[1]);
    return aligned === 1 && bridging === 0 && over === row.length && !isTotal;
  }

  #take(at: number, gap: number): void {
    const row = this.#rows[at];
    if (at === this.#last + 1 || at === this.#first - 1) {
      this.#gap = Math.max(this.#gap, Math.min(gap, this.#gap + APART));
    }
    this.#first = Math.min(this.#first, at);
    this.#last = Math.max(this.#last, at);
    this.#columns.add(row);
    if (row.length > this.#fullest.length) this.#fullest = row;
  }

  /** The rules between two rows that run along most of the table. */
  #rulesBetween(above: Row | undefined, below: Row | undefined): Rule[] {
    const { u0, u1 } = this.#columns, reach = 2 * this.#size;
    const lower = below && topOf(below), top = above ? bottomOf(above).v : lower!.top - reach;
    const bottom = lower ? lower.v - 0.5 * lower.size : top + reach;
    return rulesIn(this.#evidence.drawing.across, top, bottom, u0, u1).filter(({ from, to }) =>
      Math.min(to, u1) - Math.max(from, u0) > 0.8 * (u1 - u0)
    );
  }

  /** Words over columns of figures, or bold over plain text. */
  #isHead(row: Row): boolean {
    if (
      !hasCells(row) || row.some((chunk) => isFigure(chunk) && !/^(?:19|20)\d\d$/.test(textOf(chunk)) && !isBold(chunk))
    ) return false;
    return row.every(isBold) && !row.some((chunk) => /\d[.,]\d/.test(textOf(chunk))) && this.#columns.isPlain ||
      row.filter((chunk) => !isFigure(chunk) && this.#columns.holdsFigures(chunk)).length >=
        Math.min(2, this.#columns.count - 1);
  }

  #isBoldHead(row: Row): boolean {
    return row.every(isBold) && this.#columns.isPlain && row.length >= 0.6 * this.#columns.count;
  }

  #growDown(): void {
    const rows = this.#rows;
    let apart = false, at = this.#last + 1;
    for (; at < rows.length && at - this.#last <= MOST_LONE_ROWS + 1; at++) {
      const gap = gapBetween(rows[at - 1], rows[at]);
      if (!this.#mayTake(at) && !this.#isRemark(at)) break;
      apart ||= gap > this.#gap + APART;
      if (this.#last > this.#first && this.#startsNext(at, apart)) break;
      if (!this.#fits(rows[at], apart && !this.#isRuledOn(at))) continue;
      this.#take(at, gap);
      apart = false;
    }
    this.#takeLastLines(at);
  }

  /** Whether a line of running text is a remark between two rows: as close to both, with a row of data under it. */
  #isRemark(at: number): boolean {
    const rows = this.#rows, next = rows.at(at + 1), most = this.#gap + APART / 2;
    if (!next || at !== this.#last + 1 || !this.#isFree(at) || isBarrier(rows[at], this.#evidence)) return false;
    return gapBetween(rows[at - 1], rows[at]) < most && gapBetween(rows[at], next) < most &&
      rows[at][0].size <= this.#size && this.#columns.fit(next).aligned >= 3 && next.some(isFigure) &&
      !this.#isHead(next);
  }

  /** A head starts the next table if it comes after a space, a title or a total, or has much fewer columns. */
  #startsNext(at: number, apart: boolean): boolean {
    const row = this.#rows[at];
    if (row.length < 0.6 * this.#columns.count) {
      if (row.length < 3) return false;
      if (!row.every(isBold)) return this.#headsOwnColumns(at);
      return this.#isHead(row) && (apart || row[0].u0 < this.#fullest[1].u0);
    }
    return (apart || at > this.#last + 1 || this.#followsTotal(at)) && this.#isHead(row);
  }

  /** Whether a row of words stands a little apart, over figures that are in line with it. */
  #headsOwnColumns(at: number): boolean {
    const rows = this.#rows, row = rows[at], next = rows.at(at + 1);
    return next?.length === row.length && gapBetween(rows[at - 1], row) > gapBetween(row, next) + APART / 4 &&
      !row.some(isFigure) && next.slice(1).every((chunk, i) => isFigure(chunk) && areAligned(chunk, row[i + 1]));
  }

  #followsTotal(at: number): boolean {
    const above = this.#rows[at - 1];
    return above.every(isBold) && above.some((chunk) => /\d[.,]\d/.test(textOf(chunk))) &&
      this.#isBoldHead(this.#rows[at]);
  }

  /** Whether a row lies between rules like the table's own, with no more space than a row takes. */
  #isRuledOn(at: number): boolean {
    const rows = this.#rows,
      [above] = this.#rulesBetween(rows[at - 1], rows[at]),
      [below] = this.#rulesBetween(rows[at], undefined);
    return !!above && !!below && haveSameEnds(above, below) && topOf(rows[at]).top - above.at < 1.5 * this.#size;
  }

  /** The last row's cells may run on for some lines. Lines before a closing rule are rows with empty cells. */
  #takeLastLines(end: number): void {
    const rows = this.#rows,
      [opening] = this.#rulesBetween(rows[this.#first], rows[this.#first + 1]).concat(
        this.#rulesBetween(undefined, rows[this.#first]),
      );
    for (let at = this.#last + 1; at < end && at < rows.length; at++) {
      const row = rows[at],
        [lone] = row,
        gap = gapBetween(rows[at - 1], row),
        { bridging, outside } = this.#columns.fit(row);
      const ruled = this.#rulesBetween(rows[at - 1], row).length > 0;
      const [closing] = this.#rulesBetween(row, gapBetween(row, rows[at + 1] ?? row) < 2 ? rows[at + 1] : undefined);
      const isClosed = !!opening && !!closing && haveSameEnds(opening, closing);
      if (
        this.#last > this.#first && gap > this.#gap + APART || ruled && at > this.#last + 1 ||
        bridging && (!isClosed || ruled && lone.u0 < this.#fullest[0].u1) || outside
      ) break;
      const runsOn = lone.u0 > this.#fullest[0].u1 ||
        startsSmall(lone) && lone.size > 0.9 * this.#size;
      if (isClosed && !this.#isHead(row) || at === this.#last + 1 && gap < 0.6 && !ruled && runsOn) this.#last = at;
    }
  }

  #growUp(): void {
    const rows = this.#rows;
    let apart = false;
    for (let at = this.#first - 1; at >= 0 && this.#first - at <= MOST_LONE_ROWS + 1; at--) {
      if (!this.#mayTake(at)) break;
      const gap = gapBetween(rows[at], rows[at + 1]), isHeaded = this.#isHead(rows[this.#first]);
      // Above a head comes only more of the head, or else it was a row of words.
      if (
        isHeaded &&
        (this.#isBoldHead(rows[this.#first]) || gap > this.#gap + APART / 2 || at < this.#first - 1 ||
          !rows[at].some(isFigure) || this.#isHead(rows[at]) || startsWithLabel(rows[at]))
      ) break;
      apart ||= gap > this.#gap + APART;
      if (
        !this.#fits(rows[at], apart) &&
        !(this.#isHead(rows[at]) && this.#columns.fit(rows[at]).over >= Math.max(2, 0.6 * this.#columns.count))
      ) continue;
      this.#take(at, gap);
      apart = false;
    }
    this.#reachForHead();
    for (let count = 0; count < MOST_HEAD_LINES && this.#first > 0; count++) {
      const steps = [1, 2].find((step) => this.#isHeadLine(this.#first - step, step));
      if (!steps) break;
      this.#first -= steps;
    }
  }

  /** Figures without their heads mean nothing, so a head is looked for farther, past units and the title of a section. */
  #reachForHead(): void {
    const rows = this.#rows, [first] = rows[this.#first];
    if (this.#isHead(rows[this.#first])) return;
    for (let at = this.#first - 1; at >= Math.max(0, this.#first - 3); at--) {
      const row = rows[at], { over, outside } = this.#columns.fit(row);
      if (
        !this.#isFree(at) || isBarrier(row, this.#evidence) || first.v - row[0].v > FAR_HEAD * this.#size ||
        isProse(row, this.#fullest) && row.length < 2
      ) return;
      if (row.length < 2) continue;
      if (
        this.#isHead(row) && !outside && over >= Math.max(2, 0.7 * (this.#columns.count - 1)) && this.#columns.count > 2
      ) this.#first = at;
      return;
    }
  }

  /** Whether a line that need not fit is part of the head. With a `step` of 2, it is above the title of a section. */
  #isHeadLine(at: number, step: number): boolean {
    const rows = this.#rows, row = rows[at], below = rows[at + 1];
    if (!row) return false;
    const gap = gapBetween(row, below),
      { u0, u1, stubEnd } = this.#columns,
      { x0, x1 } = boxOf(row),
      headed = this.#isHead(rows[this.#first]);
    if (step > 1 && (headed || below.length > 1 || row.length < 2 || below[0].u0 > stubEnd || !this.#mayTake(at + 1))) {
      return false;
    }
    if (!this.#mayTake(at) || gap > Math.max(1.5, this.#gap + APART / 2) || row[0].size > MOST_SCALE * this.#size) {
      return false;
    }
    const opened = [at, at - 1, at - 2].some((k) =>
      k >= 0 && rows[at][0].v - rows[k][0].v < 3 * this.#size &&
      this.#rulesBetween(k && gapBetween(rows[k - 1], rows[k]) < 2 ? rows[k - 1] : undefined, rows[k]).length > 0
    );
    if (x1 > Math.max(u1 + 3 * this.#size, ...this.#rulesBetween(undefined, row).map(({ to }) => to))) return false;
    const parted = this.#rulesBetween(row, below).length > 0, fit = this.#columns.fit(row);
    const isTight = gap < 0.6 && isBold(row[0]) === isBold(below[0]) && Math.abs(row[0].size - below[0].size) < 0.5;
    if (x0 < stubEnd) {
      // What starts in the first column may as well be a title, an address or a label.
      if (headed && startsWithLabel(row)) return false;
      if (row.length < 2) return !parted && isTight && !fit.bridging && headed && (opened || isBold(row[0]));
      const fitting = !fit.outside && fit.over >= 2;
      const isOverParts = below[0].u0 > stubEnd && !parted && gap <= this.#gap + APART;
      return headed
        ? fitting && (isOverParts || opened && gap <= this.#gap + APART || !parted && isTight)
        : fitting && (opened || parted || isTight);
    }
    if (opened) return true;
    // An address that is flush right stands over the last column alone, and farther from its head than a next line.
    if (
      headed && row.length === 1 && fit.over === 1 && !isTight && rows[this.#first].length === this.#columns.count &&
      isBold(below[0]) && !isBold(row[0])
    ) return false;
    if (parted && (row.length < 2 || headed && !row.every(isBold))) return false;
    return row.length > 1
      ? !fit.outside && (fit.over > 0 || headed)
      : x1 > this.#columns.bodyStart - this.#size && Math.abs(x0 + x1 - u0 - u1) >= 0.06 * (u1 - u0) &&
        gap <= this.#gap + APART;
  }
}
