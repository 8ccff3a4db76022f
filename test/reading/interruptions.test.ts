// Pages on which white space runs on although the columns do not.
import { expect, it } from "vitest";
import { at, cells, documentOf, lines, pageOf, rule, wordsOf } from "../support/text-pages.ts";

const prose = (name, count) => Array.from({ length: count }, (_, i) => `${name} text runs on in line ${i} and`);

it("two pairs of columns, one over the other, are read one pair after the other", async () => {
  const [a, b, c, d] = ["first", "next", "third", "last"].map((name) => prose(name, 6));
  const content = [lines(50, 100, a), lines(300, 100, b), lines(50, 190, c), lines(300, 190, d)];
  expect(await wordsOf(content)).toBe([a, b, c, d].flat().join(" "));
});

it("a sender's address at the right comes before the letter under it", async () => {
  const sender = ["Acme Trading", "1 Station Road", "York"], address = ["Mr John Doe", "5 Mill Lane", "Hull"];
  const content = [
    lines(400, 60, sender),
    at(400, 110, "12 May 2026"),
    lines(50, 110, address),
    at(50, 160, "Dear Mr Doe,"),
  ];
  expect(await wordsOf(content)).toMatch(/^Acme Trading 1 Station Road York .*Mr John Doe/);
});

it.each(["before", "after"])(
  "a box that is written %s a paragraph that flows around it comes after it",
  async (when) => {
    const beside = prose("some", 5), under = prose("wide", 2).map((line) => `${line} ${line}`);
    const box = ["At a glance", "Opened in spring", "Three sites", "Forty staff"];
    const parts = [lines(300, 100, box), lines(50, 100, [...beside, ...under])];
    expect(await wordsOf(when === "before" ? parts : parts.reverse())).toBe([...beside, ...under, ...box].join(" "));
  },
);

it("marks in the margin stay with their questions", async () => {
  const questions = [1, 2, 3].map((n) => [`Question ${n} asks which of these is prime?`, "Nine, ten or eleven."]);
  const content = [
    questions.map((_, i) => at(480, 100 + 50 * i, `[${i + 2} marks]`)),
    questions.map((own, i) => lines(50, 100 + 50 * i, own)),
  ];
  const marks = (await wordsOf(content)).split("Question").slice(1).map((question) => question.match(/\[.*?\]/g));
  expect(marks).toEqual([["[2 marks]"], ["[3 marks]"], ["[4 marks]"]]);
});

it("a short last line under a picture stays in its paragraph", async () => {
  const page = await pageOf([lines(250, 100, prose("some", 4)), at(50, 148, "ends here.")]);
  expect(await page.text()).toBe([...prose("some", 4), "ends here."].join("\n"));
});

it("totals keep their labels although the gap between them runs on beside a table", async () => {
  const rows = [["Item", "Hours", "Net"], ...Array.from({ length: 7 }, (_, i) => [`Job${i}`, `${i + 2}`, `${i}0.00`])];
  const frame = Array.from({ length: 9 }, (_, row) => rule(50, 100 + 20 * row, 350, 100 + 20 * row));
  const posts = [0, 1, 2, 3].map((column) => rule(50 + 100 * column, 100, 50 + 100 * column, 260));
  const totals = [["Subtotal", "412.00"], ["Tax", "82.40"], ["Amount due", "494.40"]];
  const pairs = totals.map(([label, value], i) => [at(300, 285 + 14 * i, label), at(390, 285 + 14 * i, value)]);
  expect(await wordsOf([frame, posts, cells(rows), pairs])).toBe([...rows, ...totals].flat().join(" "));
});

it("columns whose lines are half a line apart are not interleaved", async () => {
  const paragraph = prose("some", 4), address = ["Acme Trading", "1 Station Road", "York"];
  const spaced = (x, y, texts) => texts.map((text, i) => at(x, y + 16 * i, text));
  expect(await wordsOf([spaced(50, 100, paragraph), spaced(350, 108, address)])).toBe(
    [...paragraph, ...address].join(" "),
  );
});

it("a table over two columns is not parted at their gutter", async () => {
  const rows = [["Item", "Qty", "Amount"], ["Roof", "12.83", "222.66"], ["Gate", "586.29", "85.47"], [
    "Wall",
    "3.94",
    "62.60",
  ]];
  const table = rows.map((row, r) => row.map((text, c) => at([50, 320, 440][c], 100 + 18 * r, text)));
  const [left, right] = [prose("left", 14), prose("next", 14)];
  expect(await wordsOf([table, lines(50, 190, left), lines(300, 190, right)])).toBe(
    [...rows, left, right].flat().join(" "),
  );
});

it("three blocks side by side are no table", async () => {
  const blocks = [
    ["Acme Trading", "Station Road", "York", "England"],
    ["Ida Brandt", "Mill Lane", "Leeds", "Yorkshire", "England", "United Kingdom"],
    ["Order pending", "Road freight", "Kerbside", "Insured"],
  ];
  expect(await wordsOf(blocks.map((block, i) => lines(50 + 170 * i, 100 + 2 * i, block)))).toBe(
    blocks.flat().join(" "),
  );
});

it("labels with words for values are not taken for a head of several lines", async () => {
  const pairs = [["Holder", "Ida Brandt"], ["Reference", "K-1868"], ["Branch", "Leeds"], ["Balance", "822.29"]];
  const content = pairs.map((
    [label, value],
    i,
  ) => [at(50, 100 + 12 * i, label, 10, "B"), at(130, 100 + 12 * i, value, 10, "H")]);
  expect(await wordsOf(content)).toBe(pairs.flat().join(" "));
});

it("a sentence that ends beside a picture does not end its paragraph", async () => {
  const wide = prose("wide", 2).map((line) => `${line} ${line}`);
  const paragraph = [
    "Some text runs on beside it and",
    "here its first sentence ends.",
    "Then still more text runs on and",
    ...wide,
  ];
  expect(await (await pageOf(lines(50, 100, paragraph))).text()).toBe(paragraph.join("\n"));
});

it("keeps a reference whole whose first line ends with a full stop", async () => {
  const entries = [
    ["Clark, P. (2003). How practices can meet the", "needs of patients. Care, 26."],
    ["Clem, J. (2003). Improving the rehabilitation.", "Nursing, 28."],
    ["Coppola, M. (1999). Sleep and the breath of the", "very old. Sleep, 3."],
  ];
  const content = entries.map(([first, second], i) => [at(50, 100 + 24 * i, first), at(68, 112 + 24 * i, second)]);
  expect((await (await documentOf(content)).markdown()).trim().split("\n\n"))
    .toEqual(entries.map((entry) => entry.join(" ")));
});
