// Makes the public blocks of complete passages.
import { groupsOf } from "../../base/lists.ts";
import type { Block, PageCell } from "../blocks/block.ts";
import { endsSentence } from "../blocks/paragraphs.ts";
import { boxOfLines, textOfLine } from "../lines/line.ts";
import { startsSmall } from "../lines/look.ts";
import { codeOf } from "./code.ts";
import type { Vocabulary } from "./hyphens.ts";
import type { Part, Passage } from "./passage.ts";
import { type Joining, runningText } from "./phrases.ts";
import type { ContentBlock, ContentCell, ContentFields, ContentTable, ContentText, Place } from "./types.ts";

/** Lines of up to this many words may end on purpose. */
const SHORT_LINE = 7;

const placeOf = ({ sheet, block }: Part): Place => ({
  page: sheet.number,
  bbox: block.bbox ?? block.table?.bbox ?? boxOfLines(block.lines),
});

const textOf = (parts: readonly Part[], joining: Joining): ContentText =>
  runningText(parts.map(({ sheet, block }) => ({ lines: block.lines, links: sheet.links })), joining);

export function contentBlockOf(
  { kind, parts, rank, caption }: Passage,
  vocabulary: Vocabulary | undefined,
): ContentBlock {
  const places = parts.map(placeOf), [{ block }] = parts;
  switch (kind) {
    case "heading":
      return { kind, level: rank, ...textOf(parts, { vocabulary }), places };
    case "item": {
      const { text: label = "", isBullet = true } = block.marker ?? {};
      return {
        kind,
        depth: rank,
        label,
        ordered: !isBullet,
        ...textOf(parts, { vocabulary, skip: label.length }),
        places,
      };
    }
    case "code": {
      const columns = groupsOf(
        parts,
        (part, [first]) => part.sheet === first.sheet && part.block.flow === first.block.flow,
      );
      return { kind, text: codeOf(columns.map((own) => own.flatMap(({ block }) => block.lines))), places };
    }
    case "table":
      return { ...tableOf(parts, vocabulary), places };
    case "fields":
      return { ...fieldsOf(parts[0], vocabulary), places };
    case "figure": {
      const labels = block.lines.map(textOfLine), own = caption && textOf([caption], { vocabulary });
      const text = [...labels, ...own ? [own.text] : []].join("\n");
      return { kind, labels, caption: own, text, places: caption ? [...places, placeOf(caption)] : places };
    }
    case "furniture":
      return {
        kind,
        role: block.role === "body" ? "header" : block.role,
        ...textOf(parts, { vocabulary, keepLines: true }),
        places,
      };
    default:
      return {
        kind,
        ...textOf(parts, { vocabulary, keepLines: kind === "paragraph" && parts.length === 1 && isLineByLine(block) }),
        places,
      };
  }
}

/** Whether a block's lines are entries, as in an address, and not a wrapped sentence. */
const isLineByLine = ({ lines }: Block): boolean =>
  lines.length > 1 && !endsSentence(lines[lines.length - 1]) &&
  lines.every((line) =>
    line.tokens.length <= SHORT_LINE && line.length < 45 && !startsSmall(line) &&
    !/^\p{Lo}.{12}/u.test(line.tokens[0].text)
  );

function cellText({ lines }: PageCell, { sheet }: Part, vocabulary: Vocabulary | undefined): ContentText {
  const own = runningText([{ lines, links: sheet.links }], { vocabulary });
  return /\.{4}$/.test(own.text) ? withoutLeader(own) : own;
}

function withoutLeader({ text, phrases }: ContentText): ContentText {
  const cut = (own: string) => own.replace(/\.{4,}$/, "");
  return {
    text: cut(text),
    phrases: phrases.map((phrase, i) => i < phrases.length - 1 ? phrase : { ...phrase, text: cut(phrase.text) }),
  };
}

function tableOf(parts: readonly Part[], vocabulary: Vocabulary | undefined): Omit<ContentTable, "places"> {
  const { columnCount, headRows } = parts[0].block.table!, { rightToLeft } = parts[0].sheet, cells: ContentCell[] = [];
  let rowCount = 0;
  for (const part of parts) {
    const { table } = part.block, { repeatedRows = 0 } = part;
    for (const cell of table!.cells) {
      const { row, rowSpan, columnSpan, bbox } = cell,
        column = rightToLeft ? columnCount - cell.column - columnSpan : cell.column;
      const top = Math.max(row, repeatedRows),
        text = row < repeatedRows ? { text: "", phrases: [] } : cellText(cell, part, vocabulary);
      if (row + rowSpan <= top) continue;
      cells.push({
        row: rowCount + top - repeatedRows,
        column,
        rowSpan: row + rowSpan - top,
        columnSpan,
        ...text,
        place: { page: part.sheet.number, bbox },
      });
    }
    rowCount += table!.rowCount - repeatedRows;
  }
  cells.sort((a, b) => a.row - b.row || a.column - b.column);
  const rows = Array.from({ length: rowCount }, () => new Array<string>(columnCount).fill(""));
  for (const { row, column, text } of cells) rows[row][column] = text;
  const text = rows.map((row) => row.join("\t")).join("\n");
  return { kind: "table", rowCount, columnCount, headRows: headRows || (parts[1]?.repeatedRows ?? 0), cells, text };
}

function fieldsOf(part: Part, vocabulary: Vocabulary | undefined): Omit<ContentFields, "places"> {
  const { cells, columnCount } = part.block.table!, { rightToLeft } = part.sheet;
  const join = (own: readonly PageCell[]) =>
    cellText({ ...cells[0], lines: own.flatMap(({ lines }) => lines) }, part, vocabulary);
  const fields = groupsOf(cells, (cell, [first]) => cell.row === first.row).flatMap((row) => {
    const columnOf = ({ column, columnSpan }: PageCell) => rightToLeft ? columnCount - column - columnSpan : column;
    // In a list of contents, a number and a title make one label.
    const sideOf = (cell: PageCell) => columnCount % 2 ? Number(columnOf(cell) === columnCount - 1) : columnOf(cell);
    const pairs = groupsOf(
      rightToLeft ? row.reverse() : row,
      (cell, [first]) => sideOf(cell) >> 1 === sideOf(first) >> 1,
    );
    return pairs.map((pair) => ({
      label: join(pair.filter((cell) => sideOf(cell) % 2 === 0)),
      value: join(pair.filter((cell) => sideOf(cell) % 2)),
    }));
  }).filter(({ label, value }) => label.text || value.text);
  return {
    kind: "fields",
    fields,
    text: fields.map(({ label, value }) => `${label.text} ${value.text}`.trim()).join("\n"),
  };
}
