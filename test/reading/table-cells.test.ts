// Tables without rules, whose cells are aligned in every way.
import { describe, expect, it } from "vitest";
import { at, documentOf, lines, pageOf, rule } from "../support/text-pages.ts";

const LETTER = 6, LINE = 12;
const SHARES = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };

/** Writes cell after cell from (40, y). `widths` count letters, and `|` ends a cell's line. */
function written(rows, widths, { valign = "top", aligns = [], heads, padding = 8, y = 100 } = {}) {
  return rows.map((row, r) => {
    const cells = row.map((cell) => cell ? cell.split("|") : []),
      height = Math.max(...cells.map(({ length }) => length));
    let x = 40;
    const shown = cells.map((own, c) => {
      const share = SHARES[(r ? undefined : heads) ?? aligns[c] ?? "left"];
      const top = y + SHARES[valign] * (height - own.length) * LINE, left = x;
      x += (widths[c] + 2) * LETTER;
      return own.map((line, i) => at(left + share * (widths[c] - line.length) * LETTER, top + i * LINE, line));
    });
    y += height * LINE + padding;
    return shown;
  });
}

async function gridsOf(content) {
  const tables = await (await pageOf(content)).tables();
  return tables.map(({ cells, rowCount }) =>
    Array.from({ length: rowCount }, (_, row) => cells.filter((cell) => cell.row === row).map(({ text }) => text))
  );
}
const expected = (rows) => [rows.map((row) => row.map((cell) => cell.replaceAll("|", "\n")))];

describe("cells that wrap", () => {
  const RISKS = [
    ["ID", "Risk", "Mitigation", "Owner"],
    [
      "R1",
      "The supplier may not|deliver the frames|before the winter",
      "Order early and name|a second supplier",
      "Buyer",
    ],
    [
      "R2",
      "Consent could be|delayed by neighbours",
      "Hold two meetings and|publish the survey in|advance of both",
      "Lead",
    ],
    ["R3", "Costs may rise", "Fix prices for a year|and keep a reserve", "Finance"],
  ];
  const QUOTE = [
    ["Ref", "Work", "Qty", "Unit|price", "Net"],
    ["A1", "Remove the partition,|clear the rubble and|sweep the site", "12 m", "35.00|EUR", "420.00"],
    ["A2", "Cover the floors", "1|lot", "90.00|EUR", "90.00"],
    ["B1", "Two coats of paint|Matt white", "140 m", "18.50|EUR", "2590.00"],
  ];
  it.each(["top", "middle", "bottom"])("stay whole and in their rows when aligned at the %s", async (valign) => {
    expect(await gridsOf(written(RISKS, [3, 24, 24, 8], { valign }))).toEqual(expected(RISKS));
    expect(await gridsOf(written(QUOTE, [3, 22, 5, 5, 7], { valign }))).toEqual(expected(QUOTE));
  });

  it("make a table of two rows of long words", async () => {
    const rows = [
      ["Owner", "Work to be done", "Notes"],
      [
        "The site manager|or a deputy",
        "Order the steel frames early|and name a second supplier",
        "Before the winter closure|of the whole site",
      ],
      ["The project lead", "Hold two public meetings and|publish the noise survey", "In advance of the hearing"],
    ];
    expect(await gridsOf(written(rows, [18, 30, 28]))).toEqual(expected(rows));
  });

  it("keep a first line that stands over the rest of its row", async () => {
    const rows = [
      ["Item", "Hours", "Net"],
      ["Team plan|May to June", "12", "300.00"],
      ["Storage|April to May", "400", "80.00"],
      ["Support|All year", "1", "32.00"],
    ];
    expect(await gridsOf(written(rows, [20, 6, 8], { valign: "bottom" }))).toEqual(expected(rows));
  });

  it("do not take in the title of a section", async () => {
    const rows = [RISKS[0], ["On site", "", "", ""], ...RISKS.slice(1)];
    const [grid] = await gridsOf(written(rows, [7, 24, 24, 8], { padding: 0 }));
    expect(grid.map(([first]) => first)).toEqual(["ID", "On site", "R1", "R2", "R3"]);
  });
});

describe("rows", () => {
  const SALES = [
    ["Region", "Q1", "Q2", "Year"],
    ["North", "1,204", "1,388", "5,100"],
    ["South", "988", "902", "3,870"],
    ["Islands", "61", "77", "290"],
  ];
  const aligns = ["left", "right", "right", "right"];

  it.each(["left", "center"])("keep their heads when those are set %s and the figures right", async (heads) => {
    expect(await gridsOf(written(SALES, [14, 20, 20, 20], { aligns, heads }))).toEqual([SALES]);
  });

  it("may stand four ems apart", async () => {
    expect(await gridsOf(written(SALES, [14, 10, 10, 10], { aligns, padding: 38 }))).toEqual([SALES]);
  });

  it("end at a plain head with columns of its own", async () => {
    const week = [
      ["Name", "Mon", "Tue", "Wed", "Thu", "Fri", "Sum"],
      ...["Ann", "Bob", "Eve"].map((name, i) => [name, ...[1, 2, 3, 4, 5, 6].map((day) => `${day + i}.5`)]),
    ];
    const costs = [["Project", "Hours", "Cost"], ["Safety", "61", "3,663.52"], ["Access", "48", "2,405.13"]];
    const right = ["left", ...Array(6).fill("right")];
    const content = [
      written(week, [10, 8, 8, 8, 8, 8, 8], { aligns: right }),
      written(costs, [10, 38, 18], { aligns: right, y: 184 }),
    ];
    expect(await gridsOf(content)).toEqual([week, costs]);
  });

  it("go on after a remark across the columns", async () => {
    const remark = "Figures for the south leave out the closed depot";
    const [grid] = await gridsOf(written(SALES.toSpliced(3, 0, [remark]), [14, 10, 10, 10], { aligns }));
    expect(grid.map((row) => row.filter(Boolean))).toEqual(SALES.toSpliced(3, 0, [remark]));
  });
});

it("an address at the right does not melt into the head under it", async () => {
  const address = ["Acme Ltd", "1 Mill Road", "York"].map((line, i) => at(460 - 6 * line.length, 58 + 12 * i, line));
  const rows = [["Item", "Qty", "Amount"], ["Roof", "12.00", "890.32"], ["Gate", "31.00", "879.71"], [
    "Wall",
    "9.00",
    "565.01",
  ]];
  const table = rows.map((row, r) =>
    row.map((text, c) => at([50, 280, 424][c], 100 + 18 * r, text, 10, r ? "F1" : "B"))
  );
  expect(await gridsOf([address, table])).toEqual([rows]);
});

it("a note beside a paragraph's first line comes after the paragraph", async () => {
  const paragraph = ["You may ask us at any time for a copy of", "the records that we hold about you."];
  const page = await pageOf([lines(50, 100, paragraph), at(310, 100, "Clerk")]);
  expect(await page.text()).toBe(`${paragraph.join("\n")}\n\nClerk`);
});

it("a value under its label is no heading", async () => {
  const boxes = [["Account", "Fairway Stores"], ["Bill date", "Third of March"], ["Branch", "Leeds"]];
  const doc = await documentOf([
    boxes.map(([label, value], i) => [at(50, 100 + 40 * i, label, 10, "H"), at(50, 113 + 40 * i, value, 10, "B")]),
    lines(50, 240, [
      "Your bill for this month is set out below, with all the",
      "calls that were made and what each cost.",
    ], "H"),
  ]);
  const headings = (await Array.fromAsync(doc.content())).filter(({ kind }) => kind === "heading");
  expect(headings.map(({ text }) => text)).toEqual([]);
});

it("makes no columns of the widely spaced dots that lead to a figure", async () => {
  const rows = [["Tentative tax", "1,200"], ["Payments made", "800"], ["Balance due", "400"]];
  const content = rows.map(([label, value], r) => [
    at(50, 100 + 20 * r, label),
    Array.from({ length: 10 }, (_, i) => at(135 + 16 * i, 100 + 20 * r, ".")),
    at(350 - LETTER * value.length, 100 + 20 * r, value),
  ]);
  const markdown = await (await documentOf(content)).markdown();
  expect(markdown.trim().split(/ *\n/)).toEqual(rows.map((row) => row.join(" ")));
});

it("takes two columns for a table if rules set their first row off", async () => {
  const rows = [["Thing", "Place"], ["Spade", "Shed"], ["Kettle", "Kitchen"]];
  const rules = [89, 104, 136].map((y) => rule(35, y, 300, y));
  expect(await gridsOf([written(rows, [20, 10], { padding: 4 }), rules])).toEqual(expected(rows));
});

it("reads two columns of terms that are centred beside their meanings, under a ruled head", async () => {
  const rows = [
    ["Term", "Meaning"],
    ["Repairs", "The tenant has approved the annual|subscription unless the council objects."],
    ["Quality", "The committee has put off the visit|until thirty days after the request."],
    [
      "Insurance",
      "Every member of staff has approved|it, and a second inspection expects|to publish the timetable in March.",
    ],
  ];
  const rules = [106, 138, 170, 214].map((y) => rule(35, y, 400, y));
  expect(await gridsOf([written(rows, [12, 42], { valign: "middle", heads: "center" }), rules])).toEqual(
    expected(rows),
  );
});
