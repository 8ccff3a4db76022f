// A note or a figure beside the first line of a paragraph must not be read into the middle of its sentence.
import { startsSmall } from "../lines/look.ts";
import { orderOf, type Span } from "../lines/spans.ts";

/** In ems. */
const MOST_LINE_STEP = 1.75;
const FLUSH = 0.35;

const goesOnWith = (row: readonly Span[], line: Span): boolean =>
  row.length === 1 && Math.abs(row[0].u0 - line.u0) < FLUSH * line.size && row[0].v > line.v &&
  row[0].v - line.v < MOST_LINE_STEP * line.size;

/** Puts the rest of a row after the lines that go on from its middle, unless the content has it between them. */
export function withAsidesAfter(rows: Span[][]): Span[][] {
  const ordered: Span[][] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at], next = row.length > 1 ? rows.at(at + 1) : undefined;
    const cut = next && startsSmall(next[0]) ? row.findIndex((span) => goesOnWith(next, span)) + 1 : 0;
    const aside = cut > 0 ? row.at(cut) : undefined;
    const isClear = (line: Span) =>
      (orderOf(line) < orderOf(aside!) || orderOf(aside!) < orderOf(row[cut - 1])) && line.u1 < aside!.u0;
    if (!aside || !isClear(next![0])) {
      ordered.push(row);
      continue;
    }
    ordered.push(row.slice(0, cut));
    for (
      let line = row[cut - 1];
      at + 1 < rows.length && goesOnWith(rows[at + 1], line) && isClear(rows[at + 1][0]);
    ) {
      line = rows[++at][0];
      ordered.push(rows[at]);
    }
    ordered.push(row.slice(cut));
  }
  return ordered;
}
