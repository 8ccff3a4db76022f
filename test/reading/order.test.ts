import { describe, expect, it } from "vitest";
import { layoutPage } from "../../bench/layout-page.ts";
import { openPdf } from "../../mod.ts";
import { at, cells, documentOfPages, letters, lines, pageOf, shuffled } from "../support/text-pages.ts";

const column = (name, count = 4) => Array.from({ length: count }, (_, i) => `${name} column has line number ${i}`);
const [LEFT, RIGHT] = [column("first"), column("other")];
const TITLE = "A title that runs across the gutter";
const FOOT = "and a closing line that runs across both of the columns";
const blocksOf = (...blocks) => blocks.map((block) => [block].flat().join("\n")).join("\n\n");

describe.each([1, 2, 3])("reading order, with the content shuffled by seed %i", (seed) => {
  const article = (
    show,
  ) => [at(60, 60, TITLE, 16), ...show(50, 100, LEFT), ...show(240, 100, RIGHT), at(50, 170, FOOT)];

  it.each(["auto", "xy-cut", "docstrum"])("has the title, the columns and the foot with %s", async (segmenter) => {
    for (const show of [lines, letters]) {
      const page = await pageOf(shuffled(article(show), seed));
      expect(await page.text({ segmenter })).toBe(blocksOf(TITLE, LEFT, RIGHT, FOOT));
    }
  });

  it("does not cut across columns whose paragraphs end together", async () => {
    const parts = ["aaaaa", "bbbbb", "ccccc", "ddddd", "eeeee", "fffff"].map((name) => column(name, 3));
    const content = parts.flatMap((part, i) => lines(20 + 190 * (i >> 1), 100 + 60 * (i & 1), part));
    expect(await (await pageOf(shuffled(content, seed))).text()).toBe(blocksOf(...parts));
  });

  it("reads both columns before a quotation that they wrap", async () => {
    const around = (name) => [...column(name, 3), "goes round the", "quotation here", ...column(name, 3)];
    const right = around("other").map((text, i) => at(i === 3 || i === 4 ? 336 : 240, 100 + 12 * i, text));
    const content = [
      ...lines(50, 100, around("first")),
      ...right,
      ...lines(180, 136, ["a quotation set", "over the gutter"]),
    ];
    expect((await (await pageOf(shuffled(content, seed))).text()).split(/\n+/))
      .toEqual([...around("first"), ...around("other"), "a quotation set", "over the gutter"]);
  });

  it("keeps a running head out of the columns", async () => {
    const content = [at(50, 50, "Journal"), at(402, 50, "17"), ...lines(50, 100, LEFT), ...lines(240, 100, RIGHT)];
    expect(await (await pageOf(shuffled(content, seed))).text()).toBe(blocksOf("Journal 17", LEFT, RIGHT));
  });

  it("reads a table row by row", async () => {
    const rows = [["Name", "Age", "Town"], ["Ann", "31", "Oslo"], ["Bob", "47", "Rome"], ["Cy", "8", "Bern"]];
    const text = await (await pageOf(shuffled(cells(rows), seed))).text();
    expect(text.split(/\n+/)).toEqual(rows.map((row) => row.join(" ")));
  });
});

describe("other orders", () => {
  it("follows the structure tree, unless told not to", async () => {
    const marked = (id, y, text) => `/P << /MCID ${id} >> BDC ${at(50, y, text)} EMC `;
    const page = await pageOf([
      marked(0, 100, "top"),
      marked(1, 200, "middle"),
      marked(2, 300, "bottom"),
      at(50, 20, "head"),
    ], {
      catalog: "/StructTreeRoot << /K [5 0 R 6 0 R 7 0 R] >>",
      objects: {
        5: "<< /S /P /Pg 3 0 R /K 2 >>",
        6: "<< /S /P /Pg 3 0 R /K 0 /ActualText (summit) >>",
        7: "<< /S /P /Pg 3 0 R /K 1 >>",
      },
    });
    expect(await page.text()).toBe(blocksOf("head", "bottom", "summit", "middle"));
    expect(await page.text({ segmenter: "columns" })).toBe(blocksOf("head", "summit", "middle", "bottom"));
  });

  it("keeps a loosely justified line whole", async () => {
    const content = [
      at(50, 88, "a short last line."),
      at(62, 100, "The next one is loose."),
      at(205, 100, "It goes"),
      at(50, 112, "on below with no gap in it at all."),
    ];
    expect(await (await pageOf(content)).text()).toContain("The next one is loose. It goes\non below");
  });

  it("follows the content on request", async () => {
    const page = await pageOf([at(50, 200, "below"), at(50, 100, "above")]);
    expect(await page.text({ order: "content" })).toBe(blocksOf("below", "above"));
  });

  it("draws a picture of fixed width", async () => {
    const page = await pageOf([at(50, 100, "name"), at(110, 100, "size"), at(62, 125, "ab"), at(110, 125, "12")]);
    expect(await page.text({ order: "layout" })).toBe("name      size\n\n  ab      12");
  });

  it("takes blocks from the caller's segmenter, and refuses words that it did not give", async () => {
    const page = await pageOf(at(50, 100, "one two three"));
    expect(await page.text({ segmenter: (words) => [words.slice(2), words.slice(0, 2)] })).toBe("three\n\none two");
    await expect(page.text({ segmenter: () => null.fault })).rejects.toMatchObject({ code: "invalid-argument" });
    await expect(page.text({ segmenter: () => [[{}]] })).rejects.toMatchObject({ code: "invalid-argument" });
  });

  it("keeps every word of the benchmark's page in its place", async () => {
    const words = (await (await (await openPdf(layoutPage(10_000))).page(1)).text()).split(/\s+/);
    const numberOf = (word) => [...word].reduce((sum, letter, i) => sum + "abdeghnopu".indexOf(letter) * 10 ** i, 0);
    expect(words.map(numberOf)).toEqual(Array.from({ length: 2000 }, (_, i) => i));
  });
});

describe("blocks", () => {
  it("start at an indent, and have lines, a box and the style of most letters", async () => {
    const first = ["  one paragraph starts here", "and goes on to fill a line,", "then ends with a full line."];
    const second = ["  The next is only indented", "and has no space above it."];
    const blocks = await (await pageOf([letters(50, 100, [...first, ...second]), at(218, 100, "x", 10, "B")])).blocks();
    expect(blocks.map(({ lines }) => lines.length)).toEqual([3, 2]);
    expect(blocks[0].style.font).toBe("Courier");
    expect([blocks[1].bbox.x0, blocks[1].bbox.x1]).toEqual([50, 212]);
  });

  it("are marked where they run from page to page, and removed only on request", async () => {
    const doc = await documentOfPages(["Alpha", "Beta", "Gamma"].map((name, i) => [
      at(50, 30, `Report, part ${i + 1}`),
      at(50, 80, name),
      at(50, 740, "Confidential"),
      at(290, 780, `- ${i + 1} -`),
    ]));
    const page = await doc.page(2);
    expect((await page.blocks()).map(({ role }) => role)).toEqual(["header", "body", "footer", "page-number"]);
    expect(await page.text()).toContain("Report, part 2");
    expect(await page.text({ removeHeadersAndFooters: true })).toBe("Beta");
  });

  it("have edges where lines are aligned", async () => {
    const texts = ["a", "bbb", "ccccc"];
    const page = await pageOf(
      texts.map((text, i) => [50, 200 - 3 * text.length, 400 - 6 * text.length].map((x) => at(x, 100 + 12 * i, text))),
    );
    expect((await page.textEdges()).map(({ side, x, lineCount }) => [side, x, lineCount]))
      .toEqual([["left", 50, 3], ["center", 200, 3], ["right", 400, 3]]);
  });
});
