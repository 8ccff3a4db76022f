import { describe, expect, test } from "vitest";
import { BLACK, expectColor, picture, WHITE } from "../support/render.ts";

const inkOf = async (content) => (await picture(content)).ink();
const expectArea = async (content, area, tolerance = 0.005) =>
  expect(Math.abs(await inkOf(content) / area - 1)).toBeLessThan(tolerance);
const K = 0.5523 * 40;
const CIRCLE = `90 50 m 90 ${50 + K} ${50 + K} 90 50 90 c ${50 - K} 90 10 ${50 + K} 10 50 c ` +
  `10 ${50 - K} ${50 - K} 10 50 10 c ${50 + K} 10 90 ${50 - K} 90 50 c h`;

describe("fills", () => {
  test("a pixel's level is the share of it that is covered", async () => {
    const page = await picture("10.25 10.5 20 20 re f 50 50 m 60 50 l 60 60 l f");
    expectColor(page.at(10, 15), [0.25, 0.25, 0.25]);
    expectColor(page.at(30, 30), [0.875, 0.875, 0.875]);
    expectColor(page.at(55, 55), [0.5, 0.5, 0.5]);
    expect(page.at(15, 15)).toEqual(BLACK);
  });

  test("a circle has its area", () => expectArea(`${CIRCLE} f`, Math.PI * 40 * 40));

  test("the two rules differ inside a doubly wound region", async () => {
    await expectArea("10 10 80 80 re 30 30 40 40 re f", 6400);
    await expectArea("10 10 80 80 re 30 30 40 40 re f*", 6400 - 1600);
    await expectArea("10 10 80 80 re 70 30 -40 40 re f", 6400 - 1600);
  });

  test("corners far outside the page do not bend an edge", async () => {
    await expectArea("-1000000000 -1000000000 m 1000000000 1000000000 l 1000000000 -1000000000 l f", 5000);
  });

  test("thin rules and shapes of no area stay visible", async () => {
    expect(await inkOf("10 50 80 0.001 re f")).toBeGreaterThan(5);
    expect(await inkOf("10 50 m 90 50 l f")).toBeGreaterThan(15);
  });
});

describe("strokes", () => {
  test.each([[0, 600], [1, 600 + Math.PI * 25], [2, 700]])(
    "cap %i",
    (cap, area) => expectArea(`10 w ${cap} J 20 50 m 80 50 l S`, area),
  );

  // Two arms of 40 by 20 overlap in 100, and the join fills some of the outer 100.
  test.each([["0 j", 100], ["1 j", Math.PI * 25], ["2 j", 50], ["0 j 1.4 M", 50]])(
    "join %s",
    (style, corner) => expectArea(`20 w ${style} 20 30 m 60 30 l 60 70 l S`, 1500 + corner),
  );

  test("a closed curve is a ring", () => expectArea(`4 w ${CIRCLE} S`, 2 * Math.PI * 40 * 4));
  test("the pen follows the matrix", () => expectArea("4 0 0 1 0 0 cm 2 w 5 20 15 60 re S", 68 * 62 - 52 * 58));
  test("a line of no width shows", async () => expect(await inkOf("0 w 10 50 m 90 50 l S")).toBeGreaterThan(60));

  test("a line closed on itself is no darker than an open one", async () => {
    expect(await inkOf("1 J 1 j 1.5 w 10 50 m 90 53 l s")).toBeCloseTo(await inkOf("1 J 1.5 w 10 50 m 90 53 l S"), 0);
  });

  test("a subpath of no length shows only with round caps", async () => {
    await expectArea("20 w 1 J 50 50 m 50 50 l S", Math.PI * 100, 0.02);
    expect(await inkOf("20 w 2 J 50 50 m 50 50 l S 1 J 20 20 m S")).toBe(0);
  });

  test.each([["[10 5] 0", "##-##-##"], ["[10] 5", "#--##--#"], ["[10 5] -5", "-##-##-#"], ["[0 0] 0", "########"]])(
    "dashes %s",
    async (dash, expected) => {
      const page = await picture(`4 w ${dash} d 0 50 m 100 50 l S`);
      expect([...expected].map((_, i) => page.at(i * 5 + 2, 50)[0] ? "-" : "#").join("")).toBe(expected);
    },
  );

  test("dashes of no length get their caps", () => expectArea("4 w 2 J [0 10] 0 d 10 50 m 55 50 l S", 5 * 16));

  test("a dash that ends on a corner is capped, and one that runs round a closed start is joined", async () => {
    expect((await picture("10 w [40 20] 0 d 20 20 m 60 20 l 60 90 l S")).at(63, 17)).toEqual(WHITE);
    expect((await picture("10 w [25 5] 0 d 20 20 40 40 re S")).at(17, 17)).toEqual(BLACK);
  });

  test("stroke adjustment puts one edge of a line on the grid, and keeps its weight", async () => {
    const page = await picture("/A gs 1.2 w 10 50.1 m 90 50.1 l S", {
      resources: "/ExtGState << /A << /SA true >> >>",
    });
    expect([49, 50, 51].map((y) => page.at(50, y)[0]).sort()).toEqual([0, 0.8 * 255, 255]);
  });
});

test("the dashes of a line that starts far off the page keep their phase", async () => {
  const page = await picture("4 w [10 5] 0 d -1500000000 50 m 1500000000 50 l S");
  expect([2, 7, 12, 17].map((x) => page.at(x, 50)[0])).toEqual([0, 0, 255, 0]);
  expect(page.warnings).toEqual([]);
});

describe("clips", () => {
  test("they intersect, and end at Q", async () => {
    await expectArea(`q 0 0 50 100 re W n ${CIRCLE} W n 0 0 100 100 re f Q 95 0 5 10 re f`, Math.PI * 800 + 50);
  });

  test("the even-odd rule cuts a hole", () => expectArea("0 0 90 90 re 10 10 20 20 re W* n 0 0 100 100 re f", 7700));
  test("a lone point lets nothing through", async () => expect(await inkOf("5 5 m W n 0 0 9 9 re f")).toBe(0));
  test("W with no path at all is ignored", () => expectArea("W n 0 0 9 9 re f", 81));

  test("repeating a clip does not wear its edge", async () => {
    expect(await inkOf(`${CIRCLE} W n `.repeat(9) + "0 0 100 100 re f")).toBe(await inkOf(`${CIRCLE} f`));
  });
});

test("a rectangle that names a corner twice clips and fills as any other, and no other shape does", async () => {
  const twice = "10.5 10.5 m 10.5 10.5 l 10.5 30 l 40 30 l 40 10.5 l h";
  for (const use of ["f", "W n 0 0 100 100 re f"]) {
    expect((await picture(`${twice} ${use}`)).data).toEqual((await picture(`10.5 10.5 29.5 19.5 re ${use}`)).data);
  }
  await expectArea("10 10 m 10 10 l 10 30 l 40 30 l 40 10 l 25 20 l f", 450);
  await expectArea("10 10 m 10 10 l 10 30 l 40 30 l 40 10 l 50 50 m 60 50 l 60 60 l f", 650);
});
