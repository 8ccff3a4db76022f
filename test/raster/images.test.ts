import { describe, expect, test } from "vitest";
import { stream } from "../support/pdf.ts";
import { BLACK, expectColor, GRAY, image, picture, RGB, WHITE } from "../support/render.ts";

const FULL = "100 0 0 100 0 0 cm";
const draw = (object, { matrix = FULL, before = "", objects = {}, resources = "" } = {}) =>
  picture(`${before} ${matrix} /I Do`, {
    resources: `/XObject << /I 5 0 R >> ${resources}`,
    objects: { 5: object, ...objects },
  });
const quarters = (page) => [[25, 75], [75, 75], [25, 25], [75, 25]].map(([x, y]) => page.at(x, y)[0]);
const FOUR = image(2, 2, GRAY, [0, 80, 160, 240]);

describe("placement", () => {
  test.each([
    [FULL, [0, 80, 160, 240]],
    ["-100 0 0 100 100 0 cm", [80, 0, 240, 160]],
    ["100 0 0 -100 0 100 cm", [160, 240, 0, 80]],
    ["0 100 -100 0 100 0 cm", [80, 240, 0, 160]],
    ["100 5 -5 100 2 -2 cm", [0, 80, 160, 240]],
  ])("%s", async (matrix, expected) => expect(quarters(await draw(FOUR, { matrix }))).toEqual(expected));

  test("shrinking averages every sample", async () => {
    const stripes = Array.from({ length: 400 * 400 }, (_, i) => i % 4 ? 255 : 0);
    expectColor((await draw(image(400, 400, GRAY, stripes))).at(50, 50), [0.75, 0.75, 0.75]);
    const bits = image(400, 400, "/ColorSpace /DeviceGray /BitsPerComponent 1", new Array(50 * 400).fill(0x11));
    expectColor((await draw(bits)).at(50, 50), [0.25, 0.25, 0.25]);
  });

  test("Interpolate blends between samples", async () => {
    const page = await draw(image(2, 1, `${GRAY} /Interpolate true`, [0, 255]));
    expectColor(page.at(37, 50), [0.25, 0.25, 0.25]);
  });

  test("an image at its own size, but off the grid, keeps its edges", async () => {
    const page = await draw(image(4, 2, GRAY, [0, 0, 0, 0, 200, 200, 200, 200]), { matrix: "4 0 0 2 10.5 10 cm" });
    expectColor([9, 10, 12, 14, 15].map((x) => page.at(x, 11)[0]), [1, 0.5, 0, 0.5, 1]);
  });

  test("abutting images leave no seam", async () => {
    const page = await draw(image(1, 1, GRAY, [0]), { matrix: "q 50.5 0 0 100 0 0 cm /I Do Q 49.5 0 0 100 50.5 0 cm" });
    expect(page.ink()).toBe(10000);
  });
});

describe("samples", () => {
  test.each([
    [2, "", [0b00010000, 0b10110000], [0, 85, 170, 255]],
    [4, "/Decode [1 0]", [0x05, 0xaf], [255, 170, 85, 0]],
    [16, "", [0, 0, 0x40, 0, 0x80, 0, 0xff, 0xff], [0, 64, 128, 255]],
  ])("%i bits %s", async (bits, decode, data, expected) => {
    expect(quarters(await draw(image(2, 2, `/ColorSpace /DeviceGray /BitsPerComponent ${bits} ${decode}`, data))))
      .toEqual(expected);
  });

  test("data that ends early shows what there is, with a warning", async () => {
    const page = await draw(image(2, 2, GRAY, [0, 80]));
    expect(quarters(page)).toEqual([0, 80, 255, 255]);
    expect(page.warnings[0].code).toBe("damaged-image");
  });

  test("an inline image may hold EI in its data", async () => {
    const page = await picture(`q ${FULL} BI /W 2 /H 2 /BPC 8 /CS /G ID  EI \nEI Q 0 0 5 5 re f`);
    expect(quarters(page)).toEqual([32, 69, 73, 32]);
    expect(page.at(2, 2)).toEqual(BLACK);
  });
});

describe("masks", () => {
  const STENCIL = image(2, 1, "/ImageMask true", [0x40]);
  const red = (entries) => image(1, 1, `${RGB} ${entries}`, [255, 0, 0]);

  test("a stencil paints the fill colour where it is 0", async () => {
    const page = await draw(STENCIL, { before: "0 0 1 rg" });
    expect([page.at(25, 50), page.at(75, 50)]).toEqual([[0, 0, 255], WHITE]);
  });

  test("an explicit mask may have another size than its image", async () => {
    const page = await draw(red("/Mask 6 0 R"), { objects: { 6: STENCIL } });
    expect([page.at(25, 50), page.at(75, 50)]).toEqual([[255, 0, 0], WHITE]);
  });

  test("a mask that is a gray image, and no stencil, shows the image where it is white", async () => {
    const mask = image(2, 1, "/ColorSpace /DeviceGray /BitsPerComponent 1", [0x40]);
    const page = await draw(red("/Mask 6 0 R"), { objects: { 6: mask } });
    expect([page.at(25, 50), page.at(75, 50)]).toEqual([WHITE, [255, 0, 0]]);
  });

  test("a colour key", async () => {
    expect(quarters(await draw(image(2, 2, `${GRAY} /Mask [70 170]`, [0, 80, 160, 240])))).toEqual([0, 255, 255, 240]);
  });

  test("a soft mask, which overrides that of the graphics state", async () => {
    const objects = { 6: image(1, 1, GRAY, [64]), 7: stream("/Subtype /Form /BBox [0 0 1 1] /Group << >>", "") };
    const resources = "/ExtGState << /M << /SMask << /S /Alpha /G 7 0 R >> >> >>";
    expectColor((await draw(red("/SMask 6 0 R"), { objects, resources, before: "/M gs" })).at(5, 5), [1, 0.75, 0.75]);
  });

  test("Matte is taken back out", async () => {
    // Red at half alpha, blended with white beforehand, over black.
    const objects = { 6: image(1, 1, `${GRAY} /Matte [1 1 1]`, [128]) };
    const page = await draw(image(1, 1, `${RGB} /SMask 6 0 R`, [255, 127, 127]), {
      objects,
      before: "0 0 100 100 re f",
    });
    expectColor(page.at(5, 5), [0.5, 0, 0]);
  });
});

test("a DeviceN image's tint transform is exact, even where it jumps", async () => {
  const tint = stream("/FunctionType 4 /Domain [0 1 0 1 0 1] /Range [0 1]", "{ pop pop 0.51 gt { 1 } { 0 } ifelse }");
  const entries = "/BitsPerComponent 8 /ColorSpace [/DeviceN [/X /Y /Z] /DeviceGray 6 0 R]";
  const page = await draw(image(2, 1, entries, [130, 0, 0, 131, 0, 0]), { objects: { 6: tint } });
  expect([page.at(25, 50), page.at(75, 50)]).toEqual([BLACK, WHITE]);
});
