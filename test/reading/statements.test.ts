// Statements, receipts and what stands under an invoice.
import { expect, it } from "vitest";
import { at, documentOf, documentOfPages, gridsOf, lines, pageOf, rule } from "../support/text-pages.ts";

const PAYMENTS = [
  ["Date", "Details", "Debit", "Credit", "Balance"],
  ["10/03/2025", "Wages", "", "2,100.00", "3,054.90"],
  ["11/03/2025", "Rent", "950.00", "", "2,104.90"],
  ["14/03/2025", "Water", "45.10", "", "2,059.80"],
];
const WIDTHS = [10, 9, 6, 8, 8];
const padded = (row) => row.map((text, c) => c > 1 ? text.padStart(WIDTHS[c]) : text.padEnd(WIDTHS[c]));

it.each([
  ["dashes", WIDTHS.map((width) => "-".repeat(width)).join("  "), (row) => padded(row).join("  ")],
  ["bars", `+-${WIDTHS.map((width) => "-".repeat(width)).join("-+-")}-+`, (row) => `| ${padded(row).join(" | ")} |`],
])("reads a table that is ruled with typed %s, and keeps them in its plain text", async (_, line, typed) => {
  const [head, ...body] = PAYMENTS.map(typed), account = "Account no:  1453448       Date:  22/04/2025";
  const texts = [account, "", line, head, line, ...body, line], content = lines(50, 100, texts);
  expect(await gridsOf(content)).toEqual([PAYMENTS]);
  const count = (text) => text.replace(/\s/g, "").length;
  expect(count(await (await pageOf(content)).text())).toBe(count(texts.join("")));
});

it("keeps a few typed dashes that stand for a missing value", async () => {
  const rows = PAYMENTS.map((row) => row.map((text) => text || "---"));
  expect(await gridsOf(lines(50, 100, rows.map((row) => padded(row).join("  "))))).toEqual([rows]);
});

it("keeps apart the payments of one day, whose amounts are level with their last lines", async () => {
  const xs = [50, 130, 170, 330, 410, 490];
  const rows = [
    ["Date", "Type", "Details", "Out", "In", "Balance"],
    ["", "", "Brought forward", "", "", "872.15"],
    ["17 Mar", "CR", "Wages|MILL LTD", "", "652.01", ""],
    ["", "DD", "Water|NORTH", "543.11", "", "981.05"],
    ["18 Mar", "DD", "Rent", "100.00", "", "881.05"],
    ["19 Mar", "CR", "Refund", "", "18.95", "900.00"],
    ["20 Mar", "DD", "Gas", "50.00", "", "850.00"],
  ];
  let y = 100;
  const content = rows.map((row, r) => {
    const top = y, extra = 12 * (row[2].split("|").length - 1);
    y += 20 + extra;
    const cells = row.map((cell, c) => cell ? lines(xs[c], c > 2 ? top + extra : top, cell.split("|")) : "");
    return [cells, r === 1 || row[0] ? rule(45, top - 13, 545, top - 13) : ""];
  });
  expect(await gridsOf(content)).toEqual([rows.map((row) => row.map((cell) => cell.replace("|", "\n")))]);
});

it("parts a table of taxes from the totals beside it", async () => {
  const written = (top, xs, rows) =>
    rows.map((row, r) => row.map((text, c) => at(xs[c] - (c ? 6 * text.length : 0), top + 18 * r, text)));
  const items = [["Item", "Qty", "Price", "Sum"], ["Spade", "2", "9.50", "19.00"], ["Rake", "1", "7.25", "7.25"]];
  const taxes = [["Rate", "Net", "Tax"], ["5%", "19.00", "0.95"], ["20%", "7.25", "1.45"]];
  const totals = [["Net total", "26.25"], ["Tax total", "2.40"], ["Amount due", "28.65"]];
  const content = [
    written(100, [50, 380, 460, 540], items),
    written(166, [50, 170, 250], taxes),
    written(166, [360, 540], totals),
  ];
  expect(await gridsOf(content)).toEqual([items, taxes]);
});

it("keeps a first label whole that wraps beside its value", async () => {
  const pairs = [["Frame inspection|in the county", "28.14"], ["Repair", "37.72"], ["Travel", "53.08"], [
    "Parts",
    "18.02",
  ]];
  let y = 88;
  const content = pairs.map(([label, value]) => {
    const top = y + 12;
    y += 12 * label.split("|").length;
    return [lines(50, top, label.split("|")), at(200, top, value)];
  });
  expect(await (await documentOf(content)).markdown()).toMatch(/Frame inspection in the county[ |]+28.14/);
});

const flushRight = (rows, rights, top = 100) =>
  rows.map((row, r) =>
    row.map((text, c) => text ? at(c > 1 ? rights[c] - 6 * text.length : rights[c], top + 16 * r, text) : "")
  );
const EDGES = [50, 140, 330, 420, 510];

it.each([
  ["one credit", [["Gas", "50.00", ""], ["Refund", "", "18.95"], ["Rates", "75.00", ""], ["Phone", "20.00", ""]]],
  ["credits alone", [["Wages", "", "50.00"], ["Refund", "", "18.95"], ["Interest", "", "1.20"]]],
])("keeps the columns of a statement on a page that has no head, and %s", async (_, more) => {
  const rest = more.map((row, i) => [`2${i}/03/2025`, ...row, `1,90${i}.00`]);
  const doc = await documentOfPages([flushRight(PAYMENTS, EDGES, 700), flushRight(rest, EDGES)]);
  const blocks = await Array.fromAsync(doc.content());
  expect(blocks.map(({ text }) => text)).toEqual([[...PAYMENTS, ...rest].map((row) => row.join("\t")).join("\n")]);
});

it("parts cells that only 4 points of padding part, where the writer sets real spaces", async () => {
  const rows = [["Spare part", "Unit price", "In stock"], ["Door closer", "72.36", "On hold"], [
    "Hinge set",
    "136.49",
    "To order",
  ], ["Long bolt", "9.10", "Sold out"]];
  const content = rows.map(([name, price, state], r) => [
    at(50, 100 + 16 * r, name),
    at(260 - 6 * price.length, 100 + 16 * r, price),
    at(264, 100 + 16 * r, state),
  ]);
  expect(await gridsOf(content)).toEqual([rows]);
});

it("gives two columns their bold heads, although these are flush left over figures that are flush right", async () => {
  const rows = [["Salary", "576.03"], ["Bonus", "25.62"], ["Overtime", "103.90"]];
  const content = [
    [at(50, 100, "Payments", 10, "B"), at(300, 100, "Amount", 10, "B")],
    rows.map(([label, value], r) => [at(50, 120 + 20 * r, label), at(540 - 6 * value.length, 120 + 20 * r, value)]),
  ];
  expect(await gridsOf(content)).toEqual([[["Payments", "Amount"], ...rows]]);
});

it("keeps debits and credits apart where only a narrow channel runs between them", async () => {
  const content = PAYMENTS.map(([date, details, debit, credit, balance], r) =>
    [[50, date], [140, details], [r ? 330 - 6 * debit.length : 270, debit], [334, credit], [420, balance]]
      .map(([x, text]) => text ? at(x, 100 + 16 * r, text) : "")
  );
  expect(await gridsOf(content)).toEqual([PAYMENTS]);
});

it("ends a table at a numbered heading, although the number stands apart", async () => {
  const terms = [["Term", "Meaning", "Since"], ["Debit", "Money out", "1990"], ["Credit", "Money in", "1995"]];
  const content = [
    flushRight(PAYMENTS, EDGES),
    [at(50, 180, "2", 14, "B"), at(80, 180, "Definitions", 14, "B")],
    flushRight(terms, [50, 140, 330], 205),
  ];
  expect(await gridsOf(content)).toEqual([PAYMENTS, terms]);
});

it("keeps debits and credits apart under one head that spans them", async () => {
  const [found] = await gridsOf([at(315, 84, "Amount"), flushRight(PAYMENTS, [50, 140, 330, 385, 460])]);
  expect(found.slice(-3)).toEqual(PAYMENTS.slice(1));
});
