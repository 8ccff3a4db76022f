import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exportDocument } from "../../src/export/mod.ts";
import { stream } from "../support/pdf.ts";
import { at, cells, documentOf, documentOfPages, lines, rule, shuffled } from "../support/text-pages.ts";

const blocksOf = async (doc, options) => Array.fromAsync((await doc).content(options));
const summaryOf = async (doc, options) =>
  (await blocksOf(doc, options)).map(({ kind, level, depth, text }) => `${kind}${level ?? depth ?? ""} ${text}`);
const SENTENCE = ["The body of this page is set in plain type and", "runs on for long enough to be a paragraph."];
const BODY = `paragraph ${SENTENCE.join(" ")}`, body = (y) => lines(50, y, SENTENCE, "H");

describe("headings", () => {
  it("have one level for one style on every page, and a title of two lines is one", async () => {
    const doc = documentOfPages([
      [at(50, 100, "Minor", 12, "B"), body(120)],
      [
        at(50, 100, "A title that takes", 22, "B"),
        at(50, 128, "Two Lines", 22, "B"),
        at(50, 170, "Major", 16, "B"),
        body(190),
        at(50, 240, "Minor again", 12, "B"),
        body(260),
      ],
    ]);
    expect(await summaryOf(doc)).toEqual([
      "heading3 Minor",
      BODY,
      "heading1 A title that takes Two Lines",
      "heading2 Major",
      BODY,
      "heading3 Minor again",
      BODY,
    ]);
  });

  it("take their levels from the outline where their look does not tell", async () => {
    const doc = documentOf([at(50, 100, "Part", 12, "B"), body(120), at(50, 170, "Detail", 12, "B"), body(190)], {
      catalog: "/Outlines << /First 5 0 R >>",
      objects: { 5: "<< /Title (Part) /First 6 0 R >>", 6: "<< /Title (Detail) >>" },
    });
    expect(await summaryOf(doc)).toEqual(["heading1 Part", BODY, "heading2 Detail", BODY]);
  });

  it("may stand over a row of pictures", async () => {
    const pictures = [0, 1, 2, 3].map((i) =>
      `q 80 0 0 80 ${50 + 100 * i} 530 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q `
    );
    expect((await summaryOf(documentOf([body(100), at(50, 170, "Gallery", 12, "B"), pictures])))[1]).toBe(
      "heading1 Gallery",
    );
  });

  it("include a chapter's number", async () => {
    const doc = documentOf([at(200, 100, "2", 24, "H"), at(140, 140, "The Harbour", 20, "B"), body(200)]);
    expect((await blocksOf(doc)).map(({ kind }) => kind)).toEqual(["heading", "heading", "paragraph"]);
  });

  it("are not captions, running heads or stamps", async () => {
    const stamp = "BT /B 20 Tf 0.9 0.4 -0.4 0.9 400 500 Tm (APPROVED) Tj ET";
    const doc = documentOfPages(
      [1, 2].map(() => [at(50, 40, "Yearbook", 11, "B"), at(50, 200, "Table 1: Sums", 12, "B"), body(230), stamp]),
    );
    expect((await blocksOf(doc, { pages: 1 })).map(({ kind }) => kind)).toEqual([
      "furniture",
      "caption",
      "paragraph",
      "watermark",
    ]);
  });
});

describe("lists and code", () => {
  it("nest by drawn bullets, letters and clause numbers", async () => {
    const disc = (x, y) => `${x} ${800 - y + 2} 3 3 re f `;
    const doc = await documentOf([
      [
        disc(52, 100),
        at(60, 100, "Clothes", 10, "H"),
        disc(72, 112),
        at(80, 112, "Gloves", 10, "H"),
        disc(52, 124),
        at(60, 124, "Tickets", 10, "H"),
      ],
      body(160),
      [["1.1", 50, "The tenant shall:"], ["(a)", 75, "pay;"], ["(b)", 75, "repair."], [
        "1.2",
        50,
        "The owner shall insure.",
      ]].map(([label, x, text], i) => at(x, 200 + 14 * i, label, 10, "H") + at(x + 25, 200 + 14 * i, text, 10, "H")),
    ]);
    expect(await doc.markdown()).toBe(
      `- Clothes\n  - Gloves\n- Tickets\n\n${
        SENTENCE.join(" ")
      }\n\n- 1.1 The tenant shall:\n  - (a) pay;\n  - (b) repair.\n- 1.2 The owner shall insure.\n`,
    );
  });

  it("keep indentation and empty lines", async () => {
    const code = "def total(items):\n    s = 0\n\n    for i in items:\n        s += i\n    return s";
    const shown = code.split("\n").map((line, i) =>
      line.trim() ? at(50 + 6 * line.search(/\S/), 150 + 12 * i, line.trim()) : ""
    );
    expect(await summaryOf(documentOf([body(100), shown]))).toEqual([BODY, `code ${code}`]);
  });
});

describe("what goes on", () => {
  const START = ["A paragraph starts at the foot of one page and", "is still going when the page comes to its very"];

  it("over a page is one paragraph, and its footnote and the furniture follow it", async () => {
    const doc = documentOfPages([
      [
        body(100),
        lines(50, 680, START, "H"),
        at(245, 688, "1", 7, "H"),
        rule(50, 720, 150, 720),
        at(50, 729, "1", 5, "H"),
        at(55, 732, "A note on the word at the end of the line.", 8, "H"),
        at(300, 780, "1", 8),
      ],
      [lines(50, 100, ["end, which is overleaf."], "H"), at(300, 780, "2", 8)],
    ]);
    const blocks = await blocksOf(doc);
    expect(blocks.map(({ kind }) => kind)).toEqual(["paragraph", "paragraph", "footnote", "furniture", "furniture"]);
    expect(blocks[1].text).toMatch(/^A paragraph starts .* very ?¹ end, which is overleaf\.$/);
    expect(blocks[1].places.map(({ page }) => page)).toEqual([1, 2]);
  });

  it("past a figure is one paragraph, and the figure can be linked to", async () => {
    const doc = await documentOf([
      lines(50, 100, START, "H"),
      "q 200 0 0 100 50 570 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q ",
      at(50, 245, "Figure 2: A [dot]", 8, "H"),
      lines(50, 280, ["end, which is under the figure."], "H"),
    ]);
    expect(await doc.markdown({ figureUrl: "f/{page} {x0},{y0},{x1},{y1}.png" }))
      .toBe(
        `${
          START.join(" ")
        } end, which is under the figure.\n\n![Figure 2: A \\[dot\\]](f/1%2050,130,250,230.png)\n\nFigure 2: A \\[dot\\]\n`,
      );
    const html = await new Response(
      exportDocument(doc, "html", { figureUrl: ({ places }) => `"><b>${places[0].page}` }),
    ).text();
    expect(html).toContain('<img src="%22%3E%3Cb%3E1" alt="Figure 2: A [dot]"/>');
  });
});

const HEAD = ["Date", "Payee", "Sum"];
const rowsOn = (page) =>
  Array.from({ length: 25 }, (_, i) => [`${page}.${i + 1}.`.padEnd(5, "0"), `Shop ${page}x${i}`, `${i + 1}.50`]);
const statement = () =>
  documentOfPages(
    [1, 2, 3].map((page) => [page === 1 ? at(50, 70, "Statement", 18, "B") : [], cells([HEAD, ...rowsOn(page)])]),
  );

it("keeps the depth of a list within a list that goes on in another column", async () => {
  const item = (x, y, marker, text) => [at(x, y, marker, 10, "H"), at(x + 12, y, text, 10, "H")];
  const doc = await documentOfPages([
    [
      item(320, 650, "\x95", "Tools for the garden"),
      item(340, 665, "-", "a spade"),
      item(340, 680, "-", "a rake"),
      item(320, 695, "\x95", "Tools for the house"),
    ],
    [item(70, 100, "-", "a hammer"), item(70, 115, "-", "a saw"), item(50, 130, "\x95", "Nothing else")],
  ]);
  expect((await blocksOf(doc)).map(({ depth }) => depth)).toEqual([0, 1, 1, 0, 1, 1, 0]);
});

it("gives each of two short notes a block of its own", async () => {
  const note = (y, mark, text) => [at(50, y - 3, mark, 5, "H"), at(53, y, text, 8, "H")];
  const doc = await documentOf([
    body(100),
    rule(50, 720, 150, 720),
    note(732, "1", "Due in May."),
    note(742, "2", "Net of tax."),
  ]);
  expect((await blocksOf(doc)).slice(1).map(({ kind, text }) => [kind, text.replace(" ", "")]))
    .toEqual([["footnote", expect.stringMatching(/^¹Due/)], ["footnote", expect.stringMatching(/^²Net/)]]);
});

it("keeps the indentation of a program whose lines are numbered in another face", async () => {
  const program = ["def total(rows):", "    for row in rows:", "        yield row"];
  const numbered = program.map((text, i) => [at(34, 200 + 12 * i, `${i + 1}`, 10, "H"), at(52, 200 + 12 * i, text)]);
  const [, code] = await blocksOf(await documentOf([body(100), numbered]));
  expect([code.kind, code.text]).toEqual(["code", program.map((text, i) => `${i + 1}  ${text}`).join("\n")]);
});

it("reads slides: balls as bullets, a title like a caption's first word, and a footer of four parts", async () => {
  const footer = (n) =>
    [[40, "Ada Quill"], [200, "Review"], [380, "May 2025"], [520, `${n} / 2`]].map(([x, text]) =>
      at(x, 790, text, 7, "H")
    );
  const slides = await documentOfPages(
    [1, 2].map((n) => [at(50, 60, n > 1 ? "Figures" : "Aims", 16, "H"), body(100), footer(n)]),
  );
  const blocks = await blocksOf(slides, { removeHeadersAndFooters: true });
  expect(blocks.map(({ kind }) => kind)).toEqual(["heading", "paragraph", "heading", "paragraph"]);

  const items = ["Sales rose", "Costs held"].map((
    text,
    i,
  ) => [`q 1 0 0 1 50 ${700 - 16 * i} cm /Ball Do Q `, at(62, 100 + 16 * i, text, 10, "H")]);
  const objects = { 9: stream("/Subtype /Form /BBox [0 0 5 5]", "/Sh sh") };
  const shading =
    "/Shading << /Sh << /ShadingType 3 /ColorSpace /DeviceGray /Coords [2 2 0 2 2 3] /Function << /FunctionType 2 /Domain [0 1] /N 1 >> >> >>";
  const balls = await documentOf(items, { resources: `/XObject << /Ball 9 0 R >> ${shading}`, objects });
  expect(await balls.markdown()).toBe("- Sales rose\n- Costs held\n");
});

it("keeps each title of a list of contents beside its own page, under a chapter that has a number", async () => {
  const entries = [
    [57, "1", 72, "Introduction", "1"],
    [72, "1.1", 100, "Related work", "1"],
    [100, "1.1.1", 140, "Details", "2"],
    [57, "2", 72, "Method", "3"],
    [57, "3", 72, "Results", "5"],
  ];
  const content = entries.map(([x, number, left, title, page], r) =>
    [[x, number], [left, title], [300, page]].map(([u, text]) => at(u, 100 + 14 * r, text, 10, "H"))
  );
  const [{ fields }] = await blocksOf(await documentOf(content));
  expect(fields.map(({ label, value }) => [label.text, value.text])).toEqual(
    entries.map(([, number, , title, page]) => [`${number} ${title}`, page]),
  );
});

it("takes the clauses of a typed contract for items, although they end in semicolons", async () => {
  const opening = ["The tenant agrees to all of the terms that", "follow here, and will at all times:"];
  const clauses = ["(a)", "(b)"].map((label, i) => [
    at(68, 130 + 24 * i, label),
    lines(98, 130 + 24 * i, ["keep the garden and all of the", "fences in order;"]),
  ]);
  const blocks = await blocksOf(await documentOf([lines(50, 100, opening), clauses]));
  expect(blocks.map(({ kind }) => kind)).toEqual(["paragraph", "item", "item"]);
});

it("makes one table of one that runs over pages, with its head once", async () => {
  const [, table, ...rest] = await blocksOf(statement());
  expect(rest).toEqual([]);
  expect(table).toMatchObject({
    kind: "table",
    headRows: 1,
    rowCount: 76,
    places: [{ page: 1 }, { page: 2 }, { page: 3 }],
  });
  expect(table.text).toBe([HEAD, ...[1, 2, 3].flatMap(rowsOn)].map((row) => row.join("\t")).join("\n"));
});

describe("chunks", () => {
  it("split a table by rows under its head, each with its own pages", async () => {
    const chunks = await (await statement()).chunks({ maxLength: 400 });
    expect(
      chunks.every(({ text, headings }) =>
        text.length <= 400 && text.includes("| Date | Payee | Sum |\n| --- |") && headings.join() === "Statement"
      ),
    ).toBe(true);
    expect(chunks.flatMap(({ text }) => text.match(/Shop \S+/g))).toEqual(
      [1, 2, 3].flatMap(rowsOn).map((row) => row[1]),
    );
    expect(chunks.at(-1).places.map(({ page }) => page)).toEqual([3]);
  });

  it("start at each heading, and name the headings above", async () => {
    const doc = await documentOf([
      at(50, 70, "Book", 20, "B"),
      at(50, 110, "One", 14, "B"),
      body(130),
      at(50, 190, "Two", 14, "B"),
      body(210),
    ]);
    expect((await doc.chunks()).map(({ text, headings }) => [headings, text]))
      .toEqual([[["Book", "One"], `# Book\n\n## One\n\n${SENTENCE.join(" ")}`], [
        ["Book", "Two"],
        `## Two\n\n${SENTENCE.join(" ")}`,
      ]]);
    const lines = (await new Response(exportDocument(doc, "chunks")).text()).trimEnd().split("\n");
    expect(lines.map((line) => JSON.parse(line).headings)).toEqual([["Book", "One"], ["Book", "Two"]]);
  });

  it.each([8, 20, 55])("keep to %i characters and lose no letter", async (maxLength) => {
    const doc = await documentOf([
      at(50, 70, "A * heading [of] some length", 20, "B"),
      body(100),
      lines(50, 150, ["if (x) {", "  y();", "}"]),
      cells([[], [], [], [], [], HEAD, ...rowsOn(1).slice(0, 3)]).slice(0),
    ]);
    const chunks = await doc.chunks({ maxLength }), lettersOf = (text) => text.replace(/\W/g, "");
    expect(Math.max(...chunks.map(({ text }) => text.length))).toBeLessThanOrEqual(maxLength);
    expect(lettersOf(chunks.map(({ text }) => text).join(""))).toBe(lettersOf(await doc.markdown()));
  });

  it.each([0, 7, NaN, "100"])("refuse a maxLength of %j", async (maxLength) => {
    await expect((await documentOf("")).chunks({ maxLength })).rejects.toMatchObject({ code: "invalid-argument" });
  });
});

it("gives as strings what the exports stream", async () => {
  const doc = await statement();
  for (const format of ["text", "markdown"]) {
    expect(await doc[format]({ pages: "2-" })).toBe(
      await new Response(exportDocument(doc, format, { pages: "2-" })).text(),
    );
  }
  expect(await doc.text({ pages: 2 })).toMatch(/^Date Payee Sum\n2\.1\.0 Shop 2x0 1\.50\n/);
});

it("reads a bounded number of pages ahead", async () => {
  const doc = await documentOfPages(
    Array.from({ length: 40 }, (_, i) => [at(50, 200, `Part ${i * 7}`, 16, "B"), body(220)]),
  );
  let read = 0;
  for await (const _ of doc.content({ onProgress: ({ done }) => read = done })) break;
  expect(read).toBeLessThan(12);
});

it("puts every letter in exactly one block", async () => {
  const whole = (min, max) => fc.integer({ min, max });
  const part = fc.record({
    kind: fc.constantFrom(
      "prose",
      "table",
      "ruled",
      "list",
      "pairs",
      "heading",
      "stamp",
      "picture",
      "chart",
      "leaders",
      "wrapped",
      "boxes",
      "typed",
    ),
    x: whole(20, 300),
    y: whole(30, 560),
    size: whole(7, 13),
    rows: whole(1, 6),
    columns: whole(1, 4),
  });
  const property = fc.asyncProperty(
    fc.array(fc.array(part, { maxLength: 7 }), { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    async (pages, shuffle) => {
      const written = [];
      // No two words are alike, so that none is the copy of another or a repeated head.
      const word = (figure) =>
        written[written.push(figure ? `${1000 + written.length}` : `w${1000 + written.length}`) - 1];
      const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).flat();
      function draw({ kind, x, y, size, rows, columns }) {
        const step = 1.5 * size,
          grid = (figures) =>
            times(rows, (r) => times(columns, (c) => at(x + 60 * c, y + step * r, word(figures && r && c), size)));
        const row = (make) => times(rows, (r) => at(x, y + step * r, make(), size, "H"));
        return {
          prose: () => row(() => times(columns + 2, () => word()).join(" ")),
          table: () => grid(true),
          ruled: () => [
            ...grid(false),
            ...times(rows + 1, (r) => rule(x - 4, y - size + step * r, x - 4 + 60 * columns, y - size + step * r)),
            ...times(columns + 1, (c) => rule(x - 4 + 60 * c, y - size, x - 4 + 60 * c, y - size + step * rows)),
          ],
          boxes: () =>
            times(rows, (r) => {
              const top = y + 2 * step * r,
                xs = times(columns + 1, (c) => x + 60 * c + (c % columns ? 14 * (r % 3) : 0));
              return [
                ...[top, top + 2 * step].map((level) => rule(x, level, xs.at(-1), level)),
                ...xs.map((side) => rule(side, top, side, top + 2 * step)),
                ...xs.slice(1).flatMap((_, c) => [1, 2].map((i) => at(xs[c] + 2, top + i * size, word(i > 1), size))),
              ];
            }),
          typed: () =>
            times(rows, (r) => [
              at(x, y + 2 * step * r, `+${"-------+".repeat(columns)}`, size),
              at(
                x,
                y + 2 * step * r + step,
                `| ${times(columns, (c) => `${word(r && c).padEnd(5)} |`).join(" ")}`,
                size,
              ),
            ]),
          list: () => row(() => `\x95 ${word()} ${word()}`),
          pairs: () =>
            times(rows, (r) => [at(x, y + step * r, `${word()}:`, size), at(x + 80, y + step * r, word(true), size)]),
          heading: () => at(x, y, word(), 2 * size, "B"),
          stamp: () => `BT /B ${3 * size} Tf 0.8 0.6 -0.6 0.8 ${x} ${700 - y} Tm (${word()}) Tj ET\n`,
          picture: () => `q ${60 * columns} 0 0 ${20 * rows} ${x} ${y} cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q\n`,
          chart: () =>
            times(
              4,
              (i) => [`${x + 40 * i} ${800 - y - 90} 20 ${30 + 17 * i} re f\n`, at(x + 40 * i, y + 100, word(true), 7)],
            ),
          wrapped: () =>
            times(
              rows,
              (r) =>
                times(columns + 1, (c) =>
                  times(c === r % 3 ? 2 : 1, (i) =>
                    at(x + 60 * c, y + 2 * step * r + 1.2 * size * i, word(c > 1), size))),
            ),
          leaders: () => row(() => `${word()} ........ ${word(true)}`),
        }[kind]();
      }
      const doc = await documentOfPages(
        pages.map((parts) => parts.flatMap(draw)).map((content) => shuffle ? shuffled(content) : content),
      );
      const lettersOf = (text) => [...text.normalize("NFKC").replace(/[^w\d]/g, "")].sort().join("");
      const blocks = await blocksOf(doc, { removeDuplicates: false });
      expect(lettersOf(blocks.map(({ text, label = "" }) => label + text).join(""))).toBe(lettersOf(written.join("")));
      expect(lettersOf(await doc.text({ removeDuplicates: false }))).toBe(lettersOf(written.join("")));
      expect(doc.warnings.filter(({ code }) => code !== "scanned-page")).toEqual([]);
    },
  );
  // Parts that lie over one another, which random pages seldom have.
  const overlapping = [
    [["heading", 22, 113, 12, 1, 1], ["boxes", 20, 70, 7, 2, 1], ["prose", 111, 66, 13, 4, 1], [
      "pairs",
      20,
      30,
      8,
      4,
      1,
    ]],
    [["prose", 20, 30, 10, 1, 1], ["ruled", 20, 32, 7, 2, 3]],
    [["ruled", 40, 37, 9, 3, 2], ["boxes", 20, 30, 11, 1, 3]],
    [["wrapped", 20, 30, 11, 3, 3], ["wrapped", 231, 30, 9, 3, 2]],
  ];
  const partOf = ([kind, x, y, size, rows, columns]) => ({ kind, x, y, size, rows, columns });
  const examples = overlapping.map((parts) => [[parts.map(partOf)], false]);
  await fc.assert(property, { numRuns: 400, seed: 17, examples });
});
