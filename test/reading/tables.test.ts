import { describe, expect, it } from "vitest";
import { at, cells, letters, lines, pageOf, rule, shuffled } from "../support/text-pages.ts";

const ROWS = [["Fruit", "Kilos", "Price"], ["Apples", "12", "3.50"], ["Pears", "", "4.10"], ["Plums", "7", "2.95"]];
const across = (...rows) => rows.map((row) => rule(50, 100 + 20 * row, 350, 100 + 20 * row));
const down = (...columns) => columns.map((column) => rule(50 + 100 * column, 100, 50 + 100 * column, 180));
const gridOf = ({ cells, rowCount }) =>
  Array.from({ length: rowCount }, (_, row) => cells.filter((cell) => cell.row === row).map(({ text }) => text));
const tablesOf = async (content, options) => (await pageOf(content, options)).tables();
const prose = (name) => Array.from({ length: 8 }, (_, i) => `${name} text runs on in line ${i} and`);

describe("tables", () => {
  it.each([
    ["ruled", [...across(0, 1, 2, 3, 4), ...down(0, 1, 2, 3)]],
    ["ruled only across", across(0, 1, 4)],
    ["ruled only around the head and the columns", [...across(0, 1, 4), ...down(0, 1, 2, 3)]],
    ["shaded", ["q 0.9 g 50 680 300 20 re 50 640 300 20 re f Q "]],
    ["unruled", []],
  ])("are found when %s", async (_, drawing) => {
    const around = [...lines(50, 40, prose("some").slice(0, 3)), ...lines(50, 220, prose("more"))];
    expect((await tablesOf([drawing, shuffled([...cells(ROWS), ...around])])).map(gridOf)).toEqual([ROWS]);
  });

  it("have cells that span where a rule is missing, and cells of several lines", async () => {
    const [table] = await tablesOf([
      [across(0, 1, 2, 4), rule(150, 160, 350, 160), down(0, 1, 3), rule(250, 120, 250, 180)].flat(),
      cells([["Kind", "Size"], ["Box", "1", "2"], ["", "3", "4"], ["", "5", "6"]]),
      lines(55, 157, ["Bag of", "paper"]),
    ]);
    const spanning = table.cells.filter(({ rowSpan, columnSpan }) => rowSpan * columnSpan > 1);
    expect(spanning).toMatchObject([
      { row: 0, column: 1, rowSpan: 1, columnSpan: 2, text: "Size", bbox: { x0: 150, y0: 100, x1: 350, y1: 120 } },
      { row: 2, column: 0, rowSpan: 2, columnSpan: 1, text: "Bag of\npaper" },
    ]);
    expect(table.bbox.toArray()).toEqual([50, 100, 350, 180]);
  });

  it("have a heading span the columns under it, and a label run on, without rules", async () => {
    const [table] = await tablesOf([
      at(155, 100, "Weight in kilograms"),
      cells([["Fruit", "Gross", "Net"], ["Apples, red", "12", "11"], ["Pears", "9", "8"], ["Plums", "7", "6"]]),
      at(55, 144, "and green"),
    ]);
    expect(table.cells.find(({ text }) => text.startsWith("Weight"))).toMatchObject({ column: 1, columnSpan: 2 });
    expect(gridOf(table)[2]).toEqual(["Apples, red\nand green", "12", "11"]);
  });

  it("read the same on a turned page", async () => {
    const [table] = await tablesOf([across(0, 1, 2, 3, 4), down(0, 1, 2, 3), cells(ROWS)], { page: "/Rotate 90" });
    expect(gridOf(table)).toEqual(ROWS);
    expect(table.bbox.toArray().map(Math.round)).toEqual([620, 50, 700, 350]);
  });

  it.each([
    [
      "columns of running text",
      shuffled([
        ...letters(10, 100, prose("left")),
        ...lines(210, 100, prose("next")),
        ...lines(410, 100, prose("last")),
      ]),
    ],
    ["a list", prose("item").flatMap((text, i) => [at(50, 100 + 14 * i, `${i + 1}.`), at(80, 100 + 14 * i, text)])],
    ["the scales of a chart", cells([["30", "60"], ["20", "40"], ["10", "20"], ["0", "0"]])],
    ["a framed note", ["40 590 300 130 re S ", lines(50, 100, prose("note"))]],
    ["a chart", [across(0, 1, 2, 3, 4), down(0, 1, 2, 3), rule(50, 180, 350, 100), cells([["1", "2"], ["3", "4"]])]],
  ])("are not found in %s", async (_, content) => {
    expect(await tablesOf(content)).toEqual([]);
  });
});
