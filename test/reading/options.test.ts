import { describe, expect, it } from "vitest";
import { stream } from "../support/pdf.ts";
import { at, letters, lines, meaning, pageOf } from "../support/text-pages.ts";

const wordsOf = async (page, options) => (await page.words(options)).map(({ text }) => text);

describe("text options", () => {
  it("keep only a region, and by default only the page", async () => {
    const page = await pageOf([at(50, 100, "abcdef"), at(700, 100, "beyond")]);
    expect(await page.text()).toBe("abcdef");
    expect(await page.text({ region: { x0: 56, y0: 0, x1: 74, y1: 200 } })).toBe("bcd");
    expect(await wordsOf(page, { region: { x0: 0, y0: 0, x1: 900, y1: 200 } })).toEqual(["abcdef", "beyond"]);
  });

  it("join broken words, but keep the hyphen of a compound", async () => {
    const page = await pageOf(lines(50, 100, ["a word is bro-", "ken, and Anglo-", "Saxon is not"]));
    expect(await page.text()).toBe("a word is bro-\nken, and Anglo-\nSaxon is not");
    expect(await page.text({ dehyphenate: true })).toBe("a word is broken,\nand Anglo-Saxon\nis not");
  });

  it("expand ligatures unless told not to", async () => {
    const page = await pageOf(at(50, 100, "ant", 10, "U"), meaning(["ﬁ"]));
    expect([await page.text(), await page.text({ expandLigatures: false })]).toEqual(["fint", "ﬁnt"]);
  });

  it("break words at punctuation, each with its own box", async () => {
    const words = await (await pageOf(at(50, 100, "(a/bc)"))).words({ breakAtPunctuation: true });
    expect(words.map(({ text, bbox }) => [text, bbox.x0, bbox.x1]))
      .toEqual([["(", 50, 56], ["a", 56, 62], ["/", 62, 68], ["bc", 68, 80], [")", 80, 86]]);
  });

  it("remove overprinted copies, however they are cut, and keep double letters", async () => {
    const page = await pageOf([at(50, 100, "all good"), at(50.3, 100.2, "all good"), letters(50.6, 100, ["all good"])]);
    expect(await page.text()).toBe("all good");
    expect((await page.text({ removeDuplicates: false })).match(/g/g)).toHaveLength(3);
  });

  it("remove letters that are each printed twice in a row", async () => {
    const content = [..."bold"].map((letter, i) => [at(50 + 6 * i, 100, letter), at(50.3 + 6 * i, 100, letter)]);
    expect(await (await pageOf(content)).text()).toBe("bold");
  });

  it("remove invisible, clipped and covered text, each on request", async () => {
    const page = await pageOf([
      ["q 3 Tr ", at(50, 100, "ocr"), "Q "],
      ["q 0 0 m 600 0 l 600 800 l W n ", at(50, 200, "clipped"), "Q "],
      [at(50, 300, "covered"), "40 490 100 30 re f "],
      ["0.9 g 40 390 100 30 re f 0 g ", at(50, 400, "shown"), "/Half gs 40 390 100 30 re f"],
    ], { resources: "/ExtGState << /Half << /ca 0.5 >> >>" });
    expect(await wordsOf(page)).toEqual(["ocr", "clipped", "covered", "shown"]);
    expect(await wordsOf(page, { removeInvisible: true })).toEqual(["clipped", "covered", "shown"]);
    expect(await wordsOf(page, { removeClipped: true })).toEqual(["ocr", "covered", "shown"]);
    expect(await wordsOf(page, { removeCovered: true })).toEqual(["ocr", "clipped", "shown"]);
  });

  it("leave out hidden layers", async () => {
    const page = await pageOf(["/OC /L BDC ", at(50, 100, "draft"), "EMC"], {
      resources: "/Properties << /L 5 0 R >>",
      catalog: "/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>",
      objects: { 5: "<< /Type /OCG /Name (Notes) >>" },
    });
    const choices = [{}, { layers: { Notes: true } }, { removeHiddenLayers: false }];
    expect(await Promise.all(choices.map((options) => page.text(options)))).toEqual(["", "draft", "draft"]);
  });

  it("put the value of a field beside its label, unless told not to", async () => {
    const page = await pageOf(at(50, 100, "Name:"), {
      page: "/Annots [<< /Subtype /Widget /FT /Tx /Rect [100 695 200 715] /AP << /N 5 0 R >> >>]",
      objects: { 5: stream("/BBox [0 0 100 20]", "BT /F1 10 Tf 2 5 Td (Ada) Tj ET") },
    });
    expect([await page.text(), await page.text({ annotations: false })]).toEqual(["Name: Ada", "Name:"]);
  });

  it.each([{ order: "random" }, { segmenter: "magic" }, { region: [0, 0, 1, 1] }])("refuse %j", async (options) => {
    await expect((await pageOf("")).text(options)).rejects.toMatchObject({ code: "invalid-argument" });
  });
});

describe("search", () => {
  const content = lines(50, 100, ["Le Café (a+b) is well-", "known for hyphen-", "ation and cafeteria 42"]);
  const found = async (query, options) =>
    (await (await pageOf(content)).search(query, options)).map(({ text }) => text);

  it("gives one quad for each line of a match", async () => {
    const [{ quads }] = await (await pageOf(lines(50, 100, ["one two", "three four"]))).search("wo  thr");
    expect(quads.map(([left, right]) => [left.x, right.x])).toEqual([[80, 92], [50, 68]]);
    expect(quads[1][0].y - quads[0][0].y).toBeCloseTo(12);
  });

  it("is blind to case and accents on request", async () => {
    expect(await found("cafe")).toEqual(["cafe"]);
    expect(await found("café", { ignoreCase: true })).toEqual(["Café"]);
    expect(await found("CAFE", { ignoreCase: true, ignoreAccents: true })).toEqual(["Café", "cafe"]);
    expect(await found("CAFE", { ignoreCase: true, ignoreAccents: true, wholeWords: true })).toEqual(["Café"]);
  });

  it("takes a string literally, and a hyphen at the end of a line either way", async () => {
    expect(await found("(a+b)")).toEqual(["(a+b)"]);
    expect(await found("well-known")).toEqual(["well-known"]);
    expect(await found("hyphenation")).toEqual(["hyphenation"]);
  });

  it("takes a regular expression", async () => {
    expect(await found(/hyph\w+|\d+|x*/)).toEqual(["hyphenation", "42"]);
  });

  it.each(["", " ", 7])("refuses the query %j", async (query) => {
    await expect(found(query)).rejects.toMatchObject({ code: "invalid-argument" });
  });
});
