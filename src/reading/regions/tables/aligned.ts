// Tables that only alignment shows. One starts from the two rows that agree best, and takes in a line above or below
// only if that line fits its columns.
import { flatten, groupsOf } from "../../../base/lists.ts";
import { sortBy } from "../../../base/sort.ts";
import { chunkRows, chunksOf, isCaption, isFigure, textOf } from "../../blocks/grid/chunks.ts";
import { gridOf } from "../../blocks/grid/grid.ts";
import { isBold } from "../../lines/look.ts";
import { BULLET } from "../../lines/markers.ts";
import { fromLeft, Span, tokensOf } from "../../lines/spans.ts";
import { boxOf, type Evidence } from "../region.ts";
import { haveSameEnds, type Rule, rulesIn, runsThroughRules } from "../rules.ts";
import { areAligned, endsInColon } from "../side-by-side.ts";
import { Columns } from "./columns.ts";
import { settle } from "./settle.ts";
import { hasShapes, judgeAligned } from "./verdict.ts";

/** In ems: the most white space between two rows of one table, and how much more than usual sets a row apart. */
const MOST_ROW_GAP = 3.2;
const MOST_RULED_GAP = 8;
const APART = 0.7;
/** A line of this many ems that runs through the columns is running text. */
const PROSE_LINE = 16;
/** How many lines in a row may fit no columns: titles of sections, and wrapped cells. */
const MOST_LONE_ROWS = 6;
const MOST_HEAD_LINES = 5;
const HALF_LINE = 0.8;
/** In ems. */
const FAR_HEAD = 9;
/** Larger text is a heading. */
const MOST_SCALE = 1.13;

type Row = Span[];

/** Gives the spans of one column of the page with each table's replaced by its stand-ins. */
export function claimAlignedTables(spans: Span[], evidence: Evidence): Span[] {
  const { drawing, budget } = evidence;
  const rows = withCentredCells(chunkRows(
    chunksOf(spans, evidence),
    drawing.down,
    evidence.claims,
  ));
  if (!rows.some(hasCells)) return spans;
  const used = new Array<"taken" | "tried" | undefined>(rows.length);
  for (const seed of seedsOf(rows, evidence)) {
    if (used[seed[0]] || used[seed[1]]) continue;
    const [first, end] = new Growth(rows, seed, (at) => used[at] !== "taken", evidence).extent();
    if (end - first < 2) continue;
    const chunks = flatten(rows.slice(first, end)), box = boxOf(chunks);
    budget.spend(10 * (drawing.shapes.length + spans.length));
    const grid = hasShapes(box, drawing) ? undefined : gridOf(chunks, box, false, evidence);
    const kind = grid && judgeAligned(grid, evidence);
    used.fill(kind ? "taken" : "tried", first, end);
    if (kind) spans = settle(kind, grid, spans, evidence);
  }
  return spans;
}

/** A cell of one line that is centred beside one of two lines stands half a line lower, and is in the same row. */
function withCentredCells(rows: readonly Row[]): Row[] {
  const isBeside = (row: Row, above: Row) =>
    row[0].v - above[0].v < HALF_LINE * row[0].size && Math.abs(row[0].size - above[0].size) < 1 &&
    row.length * above.length < 400 &&
    row.every(({ u0, u1 }) => above.every((other) => other.u0 > u1 || other.u1 < u0));
  return groupsOf(rows, (row, own) => own.length === 1 && isBeside(row, own[0])).map((own) =>
    own.length > 1 ? fromLeft(flatten(own)) : own[0]
  );
}

/** Whether a row has gaps that justification does not explain. */
function hasCells(row: Row): boolean {
  if (row.length < 2 || isCaption(row) || isJustified(row)) return false;
  const widest = row.reduce((most, chunk, i) => i ? Math.max(most, (chunk.u0 - row[i - 1].u1) / chunk.size) : 0, 0);
  return widest > 1.3 || row.every(isBold) || row.filter(isFigure).length >= 2 ||
    row.every((chunk) => chunk.tokens.length <= 3);
}

/** Justification makes all the spaces of a line equally wide. */
function isJustified(row: Row): boolean {
  const words = row[0].tokens, first = words[0], gap = (words.length > 1 ? words[1] : row[1].tokens[0]).u0 - first.u1;
  if (Math.abs(row[row.length - 1].u0 - row[row.length - 2].u1 - gap) >= 0.06 * first.size) return false;
  const tokens = tokensOf(row);
  return tokens.length > 2 &&
    tokens.some(({ text }) => (tokens.length > 3 ? /^[\p{Ll}\p{Lo}]{2}/u : /^\p{Ll}{2}/u).test(text)) &&
    tokens.every((token, i) => !i || Math.abs(token.u0 - tokens[i - 1].u1 - gap) < 0.06 * token.size);
}

/** Pairs of rows near one another whose cells are aligned, those with most such cells first. */
function seedsOf(rows: readonly Row[], evidence: Evidence): [number, number][] {
  const withCells = [...rows.keys()].filter((at) => hasCells(rows[at]) && !isBarrier(rows[at], evidence));
  const seeds = withCells.map((at, i) => {
    const next = withCells[i + 1], row = rows[at];
    const near = next - at <= MOST_LONE_ROWS &&
      rows.slice(at + 1, next + 1).every((each, k) =>
        areNear(rows[at + k], each, evidence) && !isBarrier(each, evidence) &&
        each[0].size <= MOST_SCALE * row[0].size && (each === rows[next] || !isProse(each, row))
      );
    evidence.budget.spend(near ? row.length * rows[next].length : 0);
    const agreeing = near ? row.filter((chunk) => rows[next].some((other) => areAligned(chunk, other))).length : 0;
    // Rows with lines between them may belong to two tables.
    return agreeing >= 2
      ? { pair: [at, next], score: agreeing - (next - at > 1 ? 0.5 : 0) }
      : { pair: [at, at], score: 0 };
  });
  // Of equal pairs, one among many is surer than one of a few.
  const support = (i: number) =>
    seeds.slice(Math.max(0, i - 4), i + 5).filter(({ score }) => score === seeds[i].score).length;
  const supported = seeds.map(({ pair, score }, i) => ({ pair, score: score && score + support(i) / 20 }));
  return sortBy(supported, ({ score }) => -score).map(({ pair }) => pair as [number, number]);
}

const gapBetween = (above: Row, row: Row): number =>
  (row[0].top - above[0].bottom) / Math.min(row[0].size, above[0].size);

/** Rows that a rule parts may be farther apart. */
function areNear(above: Row, row: Row, { drawing }: Evidence): boolean {
  const gap = gapBetween(above, row), { u0, u1, top } = row[0];
  return gap <= MOST_ROW_GAP ||
    gap <= MOST_RULED_GAP && runsThroughRules((u0 + u1) / 2, above[0].v, top, row[0].size, drawing.across) &&
      rulesIn(drawing.across, above[0].v, top, u0, u1).length === 1;
}

const isOwnBlock = (type: string | undefined): boolean => type !== undefined && /^(?:H\d?|LI)$/.test(type);

/** What no table reaches over. */
function isBarrier(row: Row, { claims, tagOf }: Evidence): boolean {
  return isCaption(row) || row.some((span) => claims.has(span) || isOwnBlock(tagOf(span)?.type)) ||
    row.length === 1 && row[0].tokens.length > 1 && BULLET.test(row[0].tokens[0].text) &&
      row[0].u1 - row[0].u0 > PROSE_LINE * row[0].size;
}

/** Whether a line runs from the first of a row's cells well into the others. */
function isProse(row: Row, cells: Row): boolean {
  const lone = row[0], end = row[row.length - 1].u1;
  return end - lone.u0 > PROSE_LINE * lone.size && lone.u0 < cells[0].u1 && end > cells[cells.length >> 1].u0 &&
    !row.slice(1).some(isFigure);
}

/** Whether a row starts with words in bold, or with a colon, and goes on in plain ones. */
function startsWithLabel(row: Row): boolean {
  const words = tokensOf(row.slice(0, 2)).map((token) => new Span(token));
  return !isBold(words[words.length - 1]) && (isBold(words[0]) || words.slice(0, -1).some(endsInColon));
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
    if (!areNear(rows[upper], rows[upper + 1], this.#evidence) || !this.#isFree(at) || isBarrier(row, this.#evidence)) {
      return false;
    }
    return hasCells(row) ||
      row[0].size <= MOST_SCALE * this.#size && !(isProse(row, this.#fullest) && this.#columns.fit(row).bridging);
  }

  /** Whether a row has cells in the table's columns. One that stands `apart` must fill most of them. */
  #fits(row: Row, apart: boolean): boolean {
    if (!hasCells(row)) return false;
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
    const top = above ? above[0].v : below![0].top - reach,
      bottom = below ? below[0].v - 0.5 * below[0].size : top + reach;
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
      if (!this.#mayTake(at)) break;
      apart ||= gap > this.#gap + APART;
      if (this.#last > this.#first && this.#startsNext(at, apart)) break;
      if (!this.#fits(rows[at], apart && !this.#isRuledOn(at))) continue;
      this.#take(at, gap);
      apart = false;
    }
    this.#takeLastLines(at);
  }

  /** A head starts the next table if it comes after a space, a title or a total, or has much fewer columns. */
  #startsNext(at: number, apart: boolean): boolean {
    const row = this.#rows[at];
    if (row.length < 0.6 * this.#columns.count) {
      return row.length > 2 && row.every(isBold) && this.#isHead(row) && (apart || row[0].u0 < this.#fullest[1].u0);
    }
    return (apart || at > this.#last + 1 || this.#followsTotal(at)) && this.#isHead(row);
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
    return !!above && !!below && haveSameEnds(above, below) && rows[at][0].top - above.at < 1.5 * this.#size;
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
        /^\p{Ll}/u.test(lone.tokens[0].text) && lone.size > 0.9 * this.#size;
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
          !rows[at].some(isFigure) || this.#isHead(rows[at]))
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
    if (parted && (row.length < 2 || headed && !row.every(isBold))) return false;
    return row.length > 1
      ? !fit.outside && (fit.over > 0 || headed)
      : Math.abs(x0 + x1 - u0 - u1) >= 0.06 * (u1 - u0) && gap <= this.#gap + APART;
  }
}
