// Tables as CSV (RFC 4180), with an empty line between one and the next.
import { readTables } from "../reading/results/page-calls.ts";
import type { Table } from "../reading/types.ts";
import type { Exporting, Writer } from "./writer.ts";

export const writer = ({ options }: Exporting): Writer => ({
  page: (page) => readTables(page, options).map(csvOf).join("\r\n"),
  between: "\r\n",
});

/** The text of each place of a table. A cell that spans has its text in its first place. */
function placesOf({ rowCount, columnCount, cells }: Table): string[][] {
  const rows = Array.from({ length: rowCount }, () => new Array<string>(columnCount).fill(""));
  for (const { row, column, text } of cells) rows[row][column] = text;
  return rows;
}

const csvOf = (table: Table): string => placesOf(table).map((row) => `${row.map(field).join(",")}\r\n`).join("");

function field(text: string): string {
  // A spreadsheet would run these as formulas. A signed number is none, and stays a number.
  const safe = /^\s*[=+\-@＝＋－＠]/.test(text) && !/^(?:[+-]\d[\d.,]*%?|-)$/.test(text) ? `'${text}` : text;
  // Some spreadsheets part fields at semicolons and tabs too.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
