// Ink keeps its true weight: the area painted is the area that the page describes, at every size.
import { describe, expect, test } from "vitest";
import { HELVETICA } from "../support/pdf.ts";
import { expectColor, GRAY, image, picture } from "../support/render.ts";

const FILE = {
  size: [400, 400],
  resources: `${HELVETICA} /ExtGState << /A << /SA true >> >> /XObject << /I 5 0 R /S 6 0 R /H 7 0 R >>`,
  objects: {
    5: image(1, 1, GRAY, [0]),
    6: image(64, 64, "/ImageMask true", new Array(512).fill(0)),
    7: image(400, 1, GRAY, Array.from({ length: 400 }, (_, x) => x < 200 ? 0 : 255)),
  },
};
const shown = (content, scale) => picture(content, FILE, { scale });
const repeat = (count, part) => Array.from({ length: count }, (_, i) => part(i)).join(" ");

describe.each([0.25, 0.6, 1, 2])("at a scale of %d", (scale) => {
  test.each([
    ["a line", "0.6 w 50 201.3 m 350 201.3 l S", 180],
    ["a line and a longer one over it", "0.6 w 50 201.3 m 51 201.3 l S 50 201.3 m 350 201.3 l S", 180],
    ["a slanted line", "0.6 w 50 50 m 230 290 l S", 180],
    ["an adjusted line", "/A gs 0.6 w 50 201.3 m 350 201.3 l S", 180],
    ["a rule", "50 201.3 300 0.6 re f", 180],
    ["a rule cut by a clip", "50 201.3 300 0.6 re W n 0 0 400 400 re f", 180],
    ["a rule that is an image", "300 0 0 0.6 50 201.3 cm /I Do", 180],
    ["a stencil", "10.5 0 0 10.5 51.3 201.3 cm /S Do", 110.25],
    ["a clipped image", "51.3 51.3 10.5 10.5 re W n 400 0 0 400 0 0 cm /I Do", 110.25],
  ])("%s has its area", async (_, content, area) => {
    expect((await shown(content, scale)).ink() / scale ** 2 / area).toBeCloseTo(1, 1);
  });

  test("a line of no width shows", async () => {
    expect((await shown("0 w 0 201 m 400 201 l S", scale)).ink() / (400 * scale)).toBeGreaterThan(0.18);
  });

  test.each([
    ["rectangles", repeat(500, (i) => `0 ${i * 0.8} 400 0.8 re f`)],
    ["rectangles, leftward", repeat(500, (i) => `${399.2 - i * 0.8} 0 0.8 400 re f`)],
    ["images", repeat(500, (i) => `q 400 0 0 0.8 0 ${i * 0.8} cm /I Do Q`)],
    ["clipped images", repeat(125, (i) => `q ${i * 3.2} 0 3.2 400 re W n 400 0 0 400 0 0 cm /I Do Q`)],
  ])("no paper shows between strips of %s", async (_, content) => {
    const { data } = await shown(content.replace(/-?\d\.\d+e-\d+/g, "0"), scale);
    expect(data.reduce((most, level, i) => i % 4 ? most : Math.max(most, level), 0)).toBeLessThanOrEqual(4);
  });
});

test("a line that is drawn five times is no darker in a thumbnail", async () => {
  expect((await shown("0.6 w 50 201.3 m 350 201.3 l S ".repeat(5), 0.25)).ink() * 16 / 180).toBeCloseTo(1, 1);
});

test("an edge inside a shrunken image lies where it belongs", async () => {
  // The image's middle is at 201 points, which is 50.25 pixels.
  const page = await shown("200 0 0 400 101 0 cm /H Do", 0.25);
  expectColor([49, 50, 51].map((x) => page.at(x, 50)[0]), [0, 0.75, 1]);
});

test("a baseline keeps its place in a thumbnail, and is sharp at reading size", async () => {
  const middleOf = async (y, scale) => {
    const { data, width, ink } = await shown(`BT /F1 12 Tf 20 ${y} Td (IIII) Tj ET`, scale);
    return data.reduce((sum, level, i) => i % 4 ? sum : sum + (1 - level / 255) * Math.floor(i / 4 / width), 0) / ink();
  };
  expect(await middleOf(200, 0.25) - await middleOf(201, 0.25)).toBeCloseTo(0.25, 1);
  expect(await middleOf(200, 1)).toBe(await middleOf(200.25, 1));
});

test.each([
  ["is narrower", "1 w"],
  ["is clipped away", "0 0 1 1 re W n"],
  ["lies in a hidden layer", "/OC /L BDC"],
])("a line stays if its repeat %s", async (_, between) => {
  const line = "10 50 m 90 50 l S",
    page = await picture(`4 w ${line} ${between} ${line}`, {
      catalog: "/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>",
      resources: "/Properties << /L 5 0 R >>",
      objects: { 5: "<< /Type /OCG >>" },
    }, { scale: 0.5 });
  expect(page.ink()).toBe(80);
});
