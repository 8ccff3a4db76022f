// Which areas of a page are tables, and which only look so.
import { describe, expect, it } from "vitest";
import { at, cells, documentOf, lines, rule, shuffled } from "../support/text-pages.ts";

const contentOf = async (content, options) => Array.fromAsync((await documentOf(content, options)).content());
const rowsOf = ({ text }) => text.split("\n").map((row) => row.split("\t"));
const tablesOf = async (content, options) => (await contentOf(content, options)).filter(({ kind }) => kind === "table");
/** Rows 18 points apart, each text ending at its column's edge if that is negative. Courier is 6 points a letter. */
const table = (y, edges, rows) =>
  rows.flatMap((row, r) =>
    row.flatMap((text, c) => text ? at(edges[c] < 0 ? -edges[c] - 6 * text.length : edges[c], y + 18 * r, text) : [])
  );
const STATEMENT = [
  ["Details", "Paid out", "Paid in", "Balance"],
  ["Grocer", "45.10", "", "954.90"],
  ["Salary", "", "2,100.00", "3,054.90"],
  ["Water", "32.00", "", "3,022.90"],
  ["Refund", "", "9.00", "3,031.90"],
];
const EDGES = [50, -300, -400, -500];

describe("a table", () => {
  it("keeps apart columns that are never both filled, with or without their heads", async () => {
    expect((await tablesOf(table(200, EDGES, STATEMENT))).map(rowsOf)).toEqual([STATEMENT]);
    const [headless] = await tablesOf(table(200, EDGES, STATEMENT.slice(1)));
    expect([rowsOf(headless), headless.headRows]).toEqual([STATEMENT.slice(1), 0]);
  });

  it("leaves out the addresses above it and the totals under it", async () => {
    const addresses = [
      lines(50, 130, ["Bill to", "Buyer Ltd", "Northtown"]),
      lines(330, 130, ["Ship to", "Yard 4", "Southport"]),
    ];
    const blocks = await contentOf([
      addresses,
      table(180, EDGES, STATEMENT),
      table(280, [320, -500], [["Fees", "4.00"], ["Total due", "8.00"]]),
    ]);
    expect(blocks.map(({ kind, text }) => kind === "table" ? rowsOf({ text }) : text))
      .toEqual(["Bill to\nBuyer Ltd\nNorthtown", "Ship to\nYard 4\nSouthport", STATEMENT, "Fees 4.00\nTotal due 8.00"]);
  });

  it("leaves out labels and values that stand close above its head", async () => {
    const pairs = [["Team", "Roofs", "Week", "9"], ["Boss", "Ann", "Site", "Oslo"]].map((row, r) =>
      row.map((text, c) => at([50, 85, 230, 265][c], 168 + 14 * r, text, 10, c % 2 ? "H" : "B"))
    );
    const head = STATEMENT[0].map((text, c) => at([50, 260, 366, 461][c], 200, text, 10, "B"));
    expect((await tablesOf([pairs, head, table(218, EDGES, STATEMENT.slice(1))])).map(rowsOf)).toEqual([STATEMENT]);
  });

  it("has heads that span, section rows, and currency signs with their figures", async () => {
    const [found] = await tablesOf([
      [at(258, 182, "Group"), at(432, 182, "Parent")],
      table(200, [50, -250, -330, -410, -490], [["", "2026", "2025", "2026", "2025"], ["Income"], [
        "Sales",
        "10",
        "20",
        "30",
        "40",
      ], ["Fees", "11", "21", "31", "41"]]),
      at(205, 236, "$"),
    ]);
    expect(found.headRows).toBe(2);
    expect(rowsOf(found)).toEqual([
      ["", "Group", "", "Parent", ""],
      ["", "2026", "2025", "2026", "2025"],
      ["Income", "", "", "", ""],
      ["Sales", "$ 10", "20", "30", "40"],
      ["Fees", "11", "21", "31", "41"],
    ]);
  });

  it("has a head over heads that span", async () => {
    const [found] = await tablesOf([
      [rule(45, 150, 505, 150), at(343, 162, "Result"), at(258, 182, "Group"), at(432, 182, "Parent")],
      table(200, [50, -250, -330, -410, -490], [
        ["", "Plan", "Real", "Plan", "Real"],
        ["Sales", "10", "20", "30", "40"],
        ["Fees", "11", "21", "31", "41"],
      ]),
      [rule(45, 206, 505, 206), rule(45, 242, 505, 242)],
    ]);
    expect(
      found.cells.filter(({ text }) => /Result|Group|Parent/.test(text)).map((
        { column, columnSpan },
      ) => [column, columnSpan]),
    )
      .toEqual([[1, 4], [1, 2], [3, 2]]);
  });

  it("keeps a wrapped cell whole where the others are centred beside it", async () => {
    const row = (
      y,
      code,
      texts,
      sum,
    ) => [at(50, y + 6 * (texts.length - 1), code), lines(120, y, texts), at(400, y + 6 * (texts.length - 1), sum)];
    const [found] = await tablesOf([
      row(100, "Code", ["Goods"], "Sum"),
      row(114, "A", ["Rope"], "1.00"),
      row(128, "B", ["Nails in boxes", "Of fifty"], "2.00"),
      row(154, "C", ["Glue"], "3.00"),
    ]);
    expect(rowsOf(found).map((cells) => cells[1])).toEqual(["Goods", "Rope", "Nails in boxes Of fifty", "Glue"]);
  });

  it("gives a centred title of a section the whole row", async () => {
    const [found] = await tablesOf([
      table(200, EDGES, STATEMENT.slice(0, 3)),
      at(255, 254, "Second week", 10, "B"),
      table(272, EDGES, STATEMENT.slice(3)),
    ]);
    expect(found.cells.filter(({ row }) => row === 3)).toMatchObject([{
      column: 0,
      columnSpan: 4,
      text: "Second week",
    }]);
  });

  it("is not cut by the gutter of the columns under it", async () => {
    const column = (x) => lines(x, 320, Array.from({ length: 16 }, () => "running text that fills a column up"));
    const rules = [0, 1, 2, 3, 4, 5].map((r) => rule(45, 187 + 18 * r, 525, 187 + 18 * r));
    expect(
      (await tablesOf([rules, table(200, [50, -250, -400, -500], STATEMENT), column(50), column(290)])).map(rowsOf),
    ).toEqual([STATEMENT]);
  });

  it("is not joined to one beside it, or to one under it", async () => {
    const [pay, tax] = ["Pay", "Tax"].map((
      name,
    ) => [[name, "Amount"], ["First part", "1.00"], ["Second part", "2.00"], ["Third part", "3.00"]]);
    expect((await tablesOf([table(100, [50, -250], pay), table(100, [300, -500], tax)])).map(rowsOf)).toEqual([
      pay,
      tax,
    ]);
    expect((await tablesOf([table(100, [50, -250], pay), table(190, [50, -250], tax)])).map(rowsOf)).toEqual([
      pay,
      tax,
    ]);
  });

  it("keeps its rows where only the figures are shaded, as in a heat map", async () => {
    const rows = ["Easy", "Normal", "Hard", "Worst"].map((name, r) => [name, ...[1, 2, 3].map((c) => `0.${r}${c}`)]);
    const shades = rows.flatMap((_, r) =>
      [0, 1, 2].map((c) => `0.${5 + (r + c) % 4} g ${145 + 50 * c} ${697 - 12 * r} 50 12 re f 0 g `)
    );
    const texts = rows.map((row, r) => row.map((text, c) => at(100 + 50 * c, 100 + 12 * r, text)));
    expect((await tablesOf([shades, rule(95, 91, 295, 91), rule(95, 139, 295, 139), texts])).map(rowsOf)).toEqual([
      rows,
    ]);
  });

  it("is found between rules when its cells are blank", async () => {
    const grid = [
      [0, 1, 2, 3, 4].map((r) => rule(50, 100 + 20 * r, 250, 100 + 20 * r)),
      [0, 1, 2].map((c) => rule(50 + 100 * c, 100, 50 + 100 * c, 180)),
    ];
    const content = [
      grid.flat(),
      at(55, 114, "Test", 10, "B"),
      at(155, 114, "Result", 10, "B"),
      cells([[], ["Colour"], ["Smell"], ["Taste"]]),
    ];
    expect((await tablesOf(content)).map(rowsOf)).toEqual([[["Test", "Result"], ["Colour", ""], ["Smell", ""], [
      "Taste",
      "",
    ]]]);
  });
});

describe("tags", () => {
  /** Rows of `[type, x, text]`, 14 points apart, as a tagged table. */
  function tagged(rows) {
    let id = 0, content = "";
    const objects = { 5: `<< /S /Table /K [${rows.map((_, r) => `${10 + r} 0 R`).join(" ")}] >>` };
    rows.forEach((row, r) => {
      const kids = row.map(([type, x, text]) => {
        content += `/${type} << /MCID ${id} >> BDC ${lines(x, 100 + 28 * r, text.split("\n")).join("")} EMC `;
        objects[30 + id] = `<< /S /${type} /P ${10 + r} 0 R /Pg 3 0 R /K ${id} >>`;
        return `${30 + id++} 0 R`;
      });
      objects[10 + r] = `<< /S /TR /P 5 0 R /K [${kids.join(" ")}] >>`;
    });
    return contentOf(content, { catalog: "/StructTreeRoot << /K 5 0 R >>", objects });
  }

  it("part cells that only a space parts, and the page places the cells that the tree leaves out", async () => {
    const [found] = await tagged([[["TH", 50, "Who"], ["TH", 74, "Out"], ["TH", 140, "In"]], [["TD", 50, "Ann"], [
      "TD",
      74,
      "one",
    ]], [["TD", 50, "Bob"], ["TD", 140, "two"]]]);
    expect([rowsOf(found), found.headRows]).toEqual([
      [["Who", "Out", "In"], ["Ann", "one", ""], ["Bob", "", "two"]],
      1,
    ]);
  });

  it("part figures that touch", async () => {
    const rows = [["Net", "Day"], ["9.79", "6 Oct"], ["2.50", "7 Oct"]];
    const cellsOf = ([net, day], r) => [[r ? "TD" : "TH", 74 - 6 * net.length, net], [r ? "TD" : "TH", 75, day]];
    expect(rowsOf((await tagged(rows.map(cellsOf)))[0])).toEqual(rows);
  });

  it("give a spreadsheet's items a table of their own, under the labels above them", async () => {
    const items = [["Item", "Qty", "Price"], ["Spade", "2", "9.50"], ["Rake", "1", "7.25"]];
    const rows = [["Bill to:", "Ada"], ["Date:", "1 May"], ...items];
    const blocks = await tagged(rows.map((row) => row.map((text, c) => ["TD", 50 + 100 * c, text])));
    expect(blocks.map(({ kind }) => kind)).toEqual(["fields", "table"]);
    expect(rowsOf(blocks[1])).toEqual(items);
  });

  it("do not make a table of paragraphs among which one row has two cells", async () => {
    const lone = ["Findings", "None", "Actions", "None"].map((text) => [["TD", 50, text]]);
    const blocks = await tagged([[["TD", 50, "Date"], ["TD", 150, "1 May"]], ...lone]);
    expect(blocks.map(({ kind }) => kind)).not.toContain("table");
  });

  it("do not make a table of one that lays out the page", async () => {
    const blocks = await tagged([[["TD", 50, "Buyer Ltd\nNorthtown"], ["TD", 300, "Seller Ltd\nSouthport"]]]);
    expect(blocks.map(({ kind, text }) => [kind, text])).toEqual([["paragraph", "Buyer Ltd\nNorthtown"], [
      "paragraph",
      "Seller Ltd\nSouthport",
    ]]);
  });
});

describe("what is no table", () => {
  it("keeps each label beside its value, also if the labels are written first", async () => {
    const content = [
      lines(50, 100, ["Name:", "Town:"]),
      lines(120, 100, ["Ada Quill", "Oslo"]),
      lines(300, 100, ["Room:", "Nights:"]),
      lines(380, 100, ["12", "3"]),
    ];
    const pairs = (await contentOf(content)).flatMap(({ fields }) => fields).map(({ label, value }) =>
      `${label.text} ${value.text}`
    );
    expect(pairs.sort()).toEqual(["Name: Ada Quill", "Nights: 3", "Room: 12", "Town: Oslo"]);
  });

  it("reads a list of contents as titles with their pages", async () => {
    const blocks = await contentOf(
      table(100, [50, 80, -500], [["1", "Summary", "3"], ["2", "Method", "7"], ["3", "Results", "12"], [
        "4",
        "Notes",
        "30",
      ]]),
    );
    expect(blocks).toMatchObject([{ kind: "fields", text: "1 Summary 3\n2 Method 7\n3 Results 12\n4 Notes 30" }]);
  });

  it("reads cards one by one", async () => {
    const card = (
      x,
      title,
    ) => [
      at(x, 100, title, 13, "B"),
      lines(x, 116, [`The ${title} mix makes a`, "dozen thin pancakes", "in minutes."], "H"),
    ];
    expect((await contentOf([card(50, "Rye"), card(220, "Spelt"), card(390, "Oat")].flat())).map(({ text }) => text))
      .toEqual(
        ["Rye", "Spelt", "Oat"].flatMap((name) => [name, `The ${name} mix makes a dozen thin pancakes in minutes.`]),
      );
  });

  it("reads loosely justified lines as a paragraph", async () => {
    const words = ["these lines have very", "wide and even spaces", "that fall under each", "other only by chance"].map(
      (line) => line.split(" "),
    );
    const content = words.flatMap((line, r) =>
      line.map((word, i) =>
        at(50 + 6 * line.slice(0, i).join("").length + i * (180 - 6 * line.join("").length) / 3, 100 + 12 * r, word)
      )
    );
    expect(await contentOf(shuffled(content))).toMatchObject([{ kind: "paragraph", text: words.flat().join(" ") }]);
  });

  it("makes a figure of a bar chart, with its scales and its caption", async () => {
    const bars = [40, 70, 100, 55].map((height, i) => `${100 + 50 * i} 500 30 ${height} re f `),
      years = [0, 1, 2, 3].map((i) => at(104 + 50 * i, 312, `202${i}`, 8));
    const [figure] = await contentOf([bars, years, at(100, 335, "Figure 1. Visits", 10, "H")]);
    expect(figure).toMatchObject({
      kind: "figure",
      labels: ["2020 2021 2022 2023"],
      caption: { text: "Figure 1. Visits" },
    });
    expect(figure.places[0].bbox).toMatchObject({ x0: 100, y0: 200, x1: 280 });
  });
});
