import bidiFactory from "bidi-js";
import { describe, expect, it } from "vitest";
import { exportDocument } from "../../src/export/mod.ts";
import { stream } from "../support/pdf.ts";
import { at, cells, documentOf, documentOfPages, letters, lines, meaning, pageOf } from "../support/text-pages.ts";

const textOf = async (content, options, setup) => (await pageOf(content, setup)).text(options);
const turned = (text, x, y, size) =>
  [...text].map((letter, i) =>
    `BT /F1 ${size} Tf 0.8 0.6 -0.6 0.8 ${x + 0.48 * size * i} ${800 - y + 0.36 * size * i} Tm (${letter}) Tj ET\n`
  );

describe("raised and lowered marks", () => {
  const content = [at(50, 100, "$320"), at(74, 96, "1", 7), at(90, 100, "H"), at(96, 102, "2", 7), at(100.2, 100, "O")];

  it("take Unicode's forms, and say so in their style", async () => {
    const page = await pageOf(content);
    expect(await page.text()).toBe("$320¹ H₂O");
    expect((await page.words()).map(({ text, style }) => [text, style.script]))
      .toEqual([["$320", undefined], ["¹", "super"], ["H", undefined], ["₂", "sub"], ["O", undefined]]);
  });

  it("come after a space where Unicode has none", async () => {
    expect(await textOf([at(50, 100, "12"), at(62, 96, "Q", 7)])).toBe("12 Q");
  });

  it("are found where only Ts raises them, and leave an ordinal whole", async () => {
    expect(await textOf("BT /F1 10 Tf 50 700 Td (2) Tj 4 Ts (48) Tj ET")).toBe("2⁴⁸");
    expect(await textOf([at(50, 100, "21"), at(62, 96, "st", 7)])).toBe("21st");
  });

  it("are markup in Markdown and HTML", async () => {
    const doc = await documentOf(content);
    expect(await doc.markdown()).toBe("$320<sup>1</sup> H<sub>2</sub>O\n");
    expect(await new Response(exportDocument(doc, "html")).text()).toContain("<p>$320<sup>1</sup> H<sub>2</sub>O</p>");
  });

  it("are found as text gives them, and not as one number", async () => {
    const page = await pageOf(content), [{ quads: [[left, right]] }] = await page.search("320¹");
    expect([left.x, right.x]).toEqual([56, expect.closeTo(78.2)]);
    expect([(await page.search("3201")).length, (await page.search("H2O")).length]).toEqual([0, 1]);
  });

  it("are not made of small text that is only centred beside large text", async () => {
    expect(await textOf([at(50, 98, "12", 10), at(68, 100, "400", 16)])).toBe("12 400");
  });
});

describe("texts that cross", () => {
  const ROWS = [["Item", "Qty", "Price"], ["Rope", "2", "4.80"], ["Nails", "50", "1.20"], ["Glue", "1", "3.10"]];

  it.each([["turned", turned("VOID", 150, 190, 50)], ["level", at(100, 160, "SPECIMEN", 40)]])(
    "leave a table whole under a %s watermark",
    async (_, mark) => {
      const blocks = await Array.fromAsync((await documentOf([cells(ROWS), mark])).content());
      expect(blocks.map(({ kind }) => kind)).toEqual(["table", "watermark"]);
      expect(blocks[0].text).toBe(ROWS.map((row) => row.join("\t")).join("\n"));
      expect(blocks[1].text).toMatch(/^(?:VOID|SPECIMEN)$/);
    },
  );

  it("keep each run whole on one baseline", async () => {
    expect(await textOf([at(50, 100, "Delivery on 14 May"), at(62, 100, "Collection on 2 June")])).toBe(
      "Delivery on 14 May Collection on 2 June",
    );
  });

  it("still put a value on the line that it is written on", async () => {
    expect(await textOf([at(50, 100, "Name: ______ Age: ____"), at(88, 100, "Ada"), at(160, 100, "36")])).toMatch(
      /Name:.*Ada Age:.*36/,
    );
  });
});

it.each([0.13, 0.3, 0.6])("letters that are each a run, %f em apart, make words", async (spacing) => {
  const page = await pageOf([..."TOTAL DUE 1250"].map((letter, i) => at(50 + (6 + 10 * spacing) * i, 100, letter)));
  expect(await page.text()).toBe("TOTAL DUE 1250");
  expect(await page.search("total due", { ignoreCase: true })).toHaveLength(1);
});

it("keeps a word of one letter apart from words that kerning has cut into runs", async () => {
  const content = [at(50, 100, "int"), at(68, 100, "o"), at(78, 100, "a"), at(88, 100, "w"), at(94, 100, "ord here")];
  expect(await textOf(content)).toBe("into a word here");
});

it("reads once a mathematical letter that its font spells twice, and keeps a ligature", async () => {
  expect(await textOf(at(50, 100, "ab", 10, "U"), {}, meaning(["𝜇𝜇", "ff"]))).toBe("𝜇ff");
});

it("keeps a list that runs inside a sentence in its paragraph", async () => {
  const texts = ["After that we tune the model in just two stages:", "1) by instruction and 2) by alignment."];
  expect(await (await documentOf(lines(50, 100, texts, "H"))).markdown()).toBe(`${texts.join(" ")}\n`);
});

describe("a hyphen at the end of a line", () => {
  it.each([
    [["see https://example.com/annual-", "report for more"], "annual-report"],
    [["it is a for-", "profit company"], "for-profit"],
    [["for the self-", "employed only"], "self-employed"],
    [["the co-op and the other co-", "op in town"], "other co-op"],
    [["a database, and a data-", "base server"], "a database server"],
    [["all the informa-", "tion we hold"], "information"],
    [["a fee of twenty-", "five pounds"], "twenty-five"],
    [["in case of non-", "payment of rent"], "non-payment"],
    [["it is not-for-prof-", "it at last"], "not-for-profit"],
    [["it is up-to-", "date at last"], "up-to-date"],
    [["a round cross-", "section only"], "cross-section"],
    [["we must sepa-", "rate the two"], "separate"],
    [["a limited part-", "nership only"], "partnership"],
    [["it lasts four-", "teen days"], "fourteen"],
    [["both pre-", "and post-war"], "pre- and"],
    [["pages 10-", "12 only"], "10-12"],
  ])("in %j gives %s", async (texts, wanted) => {
    expect(await (await documentOf(lines(50, 100, texts, "H"))).markdown()).toContain(wanted);
  });

  it("stays in a document that breaks no words", async () => {
    const plain = Array.from({ length: 20 }, () => "and the lines all end in whole words");
    expect(
      await (await documentOf(lines(50, 100, [...plain, "like this one about a ocean-", "going harbour wall"], "H")))
        .markdown(),
    ).toContain("ocean-going");
  });

  it("stays in a short letter whose lines are ragged", async () => {
    const texts = [
      "We write to you about the plan for a ocean-",
      "going harbour wall, which the council had",
      "hoped to begin in the spring of the coming year",
      "and which must now wait until the money",
      "is found.",
    ];
    expect(await (await documentOf(lines(50, 100, texts, "H"))).markdown()).toContain("ocean-going");
  });

  it("does not take a word that looks like an ending for a habit of breaking words", async () => {
    const plain = Array.from({ length: 20 }, () => "and the lines all end in whole words");
    const texts = [...plain, "like this one about a fixed-", "rate loan for a ocean-", "going harbour wall"];
    expect(await (await documentOf(lines(50, 100, texts, "H"))).markdown())
      .toContain("fixed-rate loan for a ocean-going");
  });

  it("goes if the file calls it soft, and is not printed inside a line if it does not show", async () => {
    const soft = (shown) => `/Span << /ActualText <FEFF00AD> >> BDC ${shown} EMC `;
    const content = [
      at(50, 100, "Mit"),
      soft(at(68, 100, " ")),
      at(68, 100, "arbeit self"),
      soft(at(134, 100, "-")),
      at(50, 112, "ish"),
    ];
    expect(await textOf(content, { dehyphenate: true })).toBe("Mitarbeit selfish");
  });
});

describe("right-to-left text", () => {
  const bidi = bidiFactory();

  it.each([
    "המחשב מגיע עם Windows 11 מותקן",
    "הריבית עלתה 4.5% השנה",
    "כתבו אל support@example.com היום",
    "המחיר (כולל מס) הוא 1,200 שקלים.",
    "ارتفع السعر 4.5% في عام 2025",
    "تم شراء iPhone 15 و 3 شاحنات.",
    "The word שלום עולם means hello",
  ])("reads back %s from the order that UAX #9 gives it", async (logical) => {
    const visual = bidi.getReorderedString(logical, bidi.getEmbeddingLevels(logical));
    // Small letters are the codes of the others, so they get codes too.
    const own = [...new Set(visual.match(/[^ -`]/g))],
      codes = visual.replace(/[^ -`]/g, (letter) => String.fromCharCode(97 + own.indexOf(letter)));
    const page = await pageOf(at(50, 100, codes, 10, "U"), meaning(own));
    expect(await page.text()).toBe(logical);
    expect(await page.search(logical)).toHaveLength(1);
  });
});

it("reads upright glyphs that go down the page by columns, from the right", async () => {
  const column = (x, codes) => [...codes].map((code, i) => at(x, 100 + 10 * i, code, 10, "U"));
  expect(
    await textOf([column(200, "abcd"), column(184, "efgh"), column(168, "d")], {}, meaning([..."春の桜。町は人々"])),
  ).toBe("春の桜。\n町は人々\n。");
});

describe("furniture", () => {
  const kept = async (pageAt) => (await documentOfPages([1, 2, 3].map(pageAt))).text({ removeHeadersAndFooters: true });
  const body = at(50, 300, "The body of the page");

  it("is not what differs from page to page in its digits, even by one", async () => {
    const text = await kept((n) => [at(50, 40, `Invoice ${1000 + n}`), at(50, 770, `Net pay ${n * 371}.00`), body]);
    expect(text).toMatch(/1001[^]*371\.00[^]*1002[^]*742\.00[^]*1003[^]*1113\.00/);
  });

  it("is what repeats or counts with the pages, from any number", async () => {
    expect(await kept((n) => [at(50, 40, "Annual report"), at(300, 780, `${n + 411}`), body])).toBe(
      "The body of the page\n\f".repeat(3).slice(0, -1),
    );
  });

  it("is not the head or the rows of a table", async () => {
    const text = await kept(() =>
      [["Code", "Sum"], ["A1", "10"], ["A2", "20"], ["A3", "30"]].map((row, r) =>
        row.map((text, c) => at(50 + 100 * c, 50 + 18 * r, text))
      )
    );
    expect(text.match(/Code Sum\nA1 10/g)).toHaveLength(3);
  });
});

it("gives the text of a free-text annotation in its place, and not that of a note's icon", async () => {
  const setup = {
    page:
      "/Annots [<< /Subtype /FreeText /Rect [50 645 150 665] /AP << /N 5 0 R >> >> << /Subtype /Text /Rect [50 600 150 620] /AP << /N 5 0 R >> >>]",
    objects: { 5: stream("/BBox [0 0 100 20]", "BT /F1 10 Tf 0 5 Td (Between) Tj ET") },
  };
  expect((await textOf([letters(50, 100, ["Above"]), at(50, 200, "Below")], {}, setup)).split(/\n+/)).toEqual([
    "Above",
    "Between",
    "Below",
  ]);
});

it("says that a portfolio is one", async () => {
  const [portfolio, plain] = [await documentOf("", { catalog: "/Collection << >>" }), await documentOf("")];
  expect(portfolio.warnings).toMatchObject([{ code: "portfolio", message: expect.stringContaining("attachments()") }]);
  expect([(await portfolio.metadata()).portfolio, (await plain.metadata()).portfolio, plain.warnings]).toEqual([
    true,
    false,
    [],
  ]);
});
