// Frames, boxes and shading, as invoices, statements and forms have them.
import { describe, expect, it } from "vitest";
import { at, documentOf, gridsOf, HEIGHT, lines, rule, shuffled, wordsOf } from "../support/text-pages.ts";

/** The rules of one tier, from `top` to `bottom`, whose sides and dividers are at `xs`. */
const tier = (top, bottom, xs) => [
  [top, bottom].map((y) => rule(xs[0], y, xs.at(-1), y)),
  xs.map((x) => rule(x, top, x, bottom)),
];
/** Tiers 20 points high, with a text in each box. */
const lattice = (top, xs, rows) =>
  rows.map((row, r) => [
    tier(top + 20 * r, top + 20 * r + 20, xs),
    row.map((text, c) => text ? at(xs[c] + 5, top + 20 * r + 14, text) : ""),
  ]);

const ITEMS = [["Item", "Qty", "Price", "Sum"], ["Spade", "2", "9.50", "19.00"], ["Rake", "1", "7.25", "7.25"]];
const COLUMNS = [50, 200, 260, 340, 450];

describe("a frame whose columns change", () => {
  it("parts the addresses in it from the items under them", async () => {
    const addresses = [
      tier(100, 160, [50, 300, 450]),
      lines(55, 115, ["Buyer Ltd", "4 Market Road", "Northtown"]),
      lines(305, 115, ["Seller Ltd", "9 Mill Lane", "Southport"]),
    ];
    const content = [addresses, lattice(160, COLUMNS, ITEMS)];
    expect(await gridsOf(content)).toEqual([ITEMS]);
    expect(await wordsOf(content)).toMatch(/^Buyer Ltd 4 Market Road Northtown Seller Ltd 9 Mill Lane Southport Item/);
  });

  it("is two tables if both parts are", async () => {
    const due = [["Due", "Paid by", "Amount"], ["1 May", "Transfer", "26.25"]];
    expect(await gridsOf([lattice(100, COLUMNS, ITEMS), lattice(160, [50, 150, 300, 450], due)])).toEqual([ITEMS, due]);
  });

  it("is a form, in which each value follows the label of its box", async () => {
    const tiers = [
      [[50, 180, 320, 450], [["Surname", "Reed"], ["First name", "Ada"], ["Born", "1 May 1980"]]],
      [[50, 250, 450], [["Street", "4 Market Road"], ["Town", "Northtown"]]],
      [[50, 140, 360, 450], [["Code", "NT1"], ["Country", "Wales"], ["Flat", "None"]]],
    ];
    // The printed form comes first in the content, and then what was filled in.
    const written = (line, drop, size) =>
      tiers.map(([xs, boxes], t) => boxes.map((box, i) => at(xs[i] + 4, 100 + 30 * t + drop, box[line], size)));
    const content = [
      tiers.map(([xs], t) => tier(100 + 30 * t, 130 + 30 * t, xs)),
      written(0, 9, 7),
      written(1, 23, 10),
    ];
    expect(await gridsOf(content)).toEqual([]);
    expect(await wordsOf(content)).toBe(tiers.flatMap(([, boxes]) => boxes.flat()).join(" "));
    const [{ fields }] = await Array.fromAsync((await documentOf(content)).content());
    expect(fields.map(({ label, value }) => [label.text, value.text])).toEqual(tiers.flatMap(([, boxes]) => boxes));
  });

  it("parts the addresses from the items also where their border is a column's", async () => {
    const addresses = [
      tier(100, 160, [50, 260, 450]),
      lines(55, 115, ["Buyer Ltd", "4 Market Road", "Northtown"]),
      lines(265, 115, ["Seller Ltd", "9 Mill Lane", "Southport"]),
    ];
    expect(await gridsOf([addresses, lattice(160, COLUMNS, ITEMS)])).toEqual([ITEMS]);
  });

  it("keeps each total in a row of its own beside a note", async () => {
    const totals = [["Subtotal", "26.25"], ["Tax", "5.25"], ["Total", "31.50"]];
    const foot = [
      tier(160, 204, [50, 260, 450]),
      lines(55, 174, ["Please pay within", "thirty days of the", "date above."]),
      totals.map(([label, value], i) => [at(265, 174 + 12 * i, label), at(345, 174 + 12 * i, value)]),
    ];
    const [grid] = await gridsOf([lattice(100, COLUMNS, ITEMS), foot]);
    expect(grid.slice(3).map((row) => row.slice(2))).toEqual(totals);
  });
});

it("takes the sides of a check box for no column's border", async () => {
  const rows = [["Cover", "Limit"], ["Fire", "900"], ["Theft", "500"], ["Flood", "300"]];
  const ticked = [`150 ${HEIGHT - 135} 10 10 re S `, at(165, 134, "Yes"), at(135, 154, "Yes, on request")];
  const [grid] = await gridsOf([lattice(100, [50, 300, 450], rows), ticked]);
  expect(grid.map(({ length }) => length)).toEqual([2, 2, 2, 2]);
});

it("parts the labels from last year's figures where only this year's column is shaded", async () => {
  const rows = [["Net profit", "233", "201"], ["Fair value", "318", "644"], ["Hedges", "20", "92"]];
  const sections = ["Other income", "not to be", "reclassified", "in any year", "or later"];
  const content = [
    `0.9 g 400 ${HEIGHT - 290} 60 190 re f 0 g `,
    [100, 120, 140, 160, 180, 290].map((y) => rule(50, y, 460, y)),
    at(366, 114, "2020"),
    at(426, 114, "2021"),
    rows.map(([label, ...figures], r) => [
      at(55, 134 + 20 * r, label),
      figures.map((figure, c) => at(390 + 60 * c - 6 * figure.length, 134 + 20 * r, figure)),
    ]),
    sections.map((text, i) => at(55, 194 + 20 * i, text)),
  ];
  expect((await gridsOf(content))[0].slice(0, 4)).toEqual([["", "2020", "2021"], ...rows]);
});

it("finds the head that a template writes after the addresses above it", async () => {
  const rows = [["1", "Car cover|for one year", "P-94", "353.38"], ["2", "Van cover|for one year", "P-26", "135.41"]];
  const xs = [50, 80, 300, 480], head = ["", "Service", "Policy", "Amount"];
  const content = [
    [...rows, ["3", "Road help", "P-11", "120.00"]].map((row, r) =>
      row.map((cell, c) => lines(xs[c], 230 + 34 * r, cell.split("|")))
    ),
    lines(300, 100, ["Issued in May", "Due in June", "Ask for Ada"]),
    lines(80, 100, ["Buyer Ltd", "4 Market Road", "Northtown", "Wales", "Britain", "Europe", "Earth"]),
    [185, 210].map((y) => rule(45, y, 530, y)),
    head.map((text, c) => text ? at(xs[c], 202, text) : ""),
  ];
  expect((await gridsOf(content))[0].slice(0, 2)).toEqual([head, rows[0].map((cell) => cell.replace("|", "\n"))]);
});

it("keeps two addresses apart although a wider note follows the first", async () => {
  const client = ["Client", "Buyer Ltd", "4 Market Road", "Northtown"];
  const seller = ["Seller", "Mill Ltd", "9 Mill Lane", "Southport"];
  const note = "Comment: reverse charge";
  const content = [lines(50, 100, client), lines(50, 180, ["Contact person", note]), lines(190, 100, seller)];
  expect(await wordsOf(content)).toBe([...client, ...seller, "Contact person", note].join(" "));
});

it("takes a caption of an appendix for no heading", async () => {
  const prose = lines(
    50,
    130,
    ["The projects that are listed here were all", "begun before the end of the year."],
    "H",
  );
  const markdown = await (await documentOf([at(50, 100, "Table A-1: Projects", 14, "B"), prose])).markdown();
  expect(markdown).toMatch(/^\**Table A-1: Projects/);
});

it("keeps the tall cells of a ruled table whole, however few its rows", async () => {
  const xs = [10, 50, 130, 190, 450],
    notes = ["Cases came from", "Two villages.", "Wells were", "Tested.", "None failed."];
  const row = (top, place, count) => [
    tier(top, top + 70, xs),
    at(55, top + 38, place),
    at(135, top + 38, count),
    notes.map((text, i) => at(195, top + 12 + 13 * i + (i > 3 ? 4 : 0), text)),
  ];
  const head = ["No.", "Place", "Cases", "Notes"],
    content = [lattice(80, xs, [head]), row(100, "Onda", "46"), row(170, "Kota", "34")];
  // The order of the content is no help.
  expect(await gridsOf(shuffled(content.flat(Infinity)))).toEqual([[head, ["", "Onda", "46", notes.join("\n")], [
    "",
    "Kota",
    "34",
    notes.join("\n"),
  ]]]);
});

it("reads boxes that start with labels one by one, although their rules line up", async () => {
  const shipper = ["Shipper:", "Glass Ltd", "4 Market Road"], beside = ["Agent: Ada", "Terms: prepaid"];
  const content = [
    tier(100, 160, [50, 250, 450]),
    rule(250, 130, 450, 130),
    lines(55, 114, shipper),
    beside.map((text, i) => at(255, 114 + 30 * i, text)),
    lattice(160, [50, 250, 450], [["Port: Hull", "Vessel: Ariel"]]),
    lattice(180, [50, 450], [["Remarks: none"]]),
  ];
  expect(await gridsOf(content)).toEqual([]);
  expect(await wordsOf(content)).toBe([...shipper, ...beside, "Port: Hull Vessel: Ariel Remarks: none"].join(" "));
});

it("parts labels from the sentences beside them, under one head that is centred in its row", async () => {
  const rows = [["Lead", "is not in|this product|at all", "Y"], ["Zinc", "is in the|outer case|only", "N"], [
    "Iron",
    "is in all|of its|screws",
    "N",
  ]];
  const xs = [50, 300, 400];
  const content = [
    tier(70, 110, xs),
    lines(305, 84, ["Details for:", "X-30"]),
    at(55, 91, "Category and description"),
    rows.map(([label, text, mark], r) => [
      tier(110 + 44 * r, 154 + 44 * r, xs),
      at(55, 136 + 44 * r, label),
      lines(130, 124 + 44 * r, text.split("|")),
      at(305, 124 + 44 * r, mark),
    ]),
  ];
  expect((await gridsOf(content))[0].slice(1)).toEqual(
    rows.map((row) => row.map((cell) => cell.replaceAll("|", "\n"))),
  );
});
