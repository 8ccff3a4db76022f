// Expected colours are worked out from ISO 32000-2, 11.3 to 11.5.
import { describe, expect, test } from "vitest";
import { expectColor, form, group, picture } from "../support/render.ts";

const STATES = `/Half << /ca 0.5 /CA 0.5 >> /Multiply << /BM /Multiply >> /Difference << /BM /Difference >>
  /Screen << /BM /Screen >> /Shape << /AIS true >> /Over << /op true /OPM 1 >> /Over0 << /op true >>`;
const ALL = "0 0 100 100 re f";
/** They overlap at x = 50. */
const LEFT = "0 0 60 100 re f", RIGHT = "40 0 60 100 re f";

const scene = (content, objects = {}, { states = "", page = "", options = {} } = {}) =>
  picture(content, {
    resources: `/ExtGState << ${STATES} ${states} >> /XObject << /A 5 0 R /B 6 0 R >>`,
    objects,
    page,
  }, options);

describe("groups", () => {
  test("alpha applies to a group as a whole, and to each item of a plain form", async () => {
    const content = `1 0 0 rg ${LEFT} 0 0 1 rg ${RIGHT}`;
    expectColor((await scene("/Half gs /A Do", { 5: group("", content) })).at(50, 50), [0.5, 0.5, 1]);
    expectColor((await scene("/Half gs /A Do", { 5: form("", content) })).at(50, 50), [0.5, 0.25, 0.75]);
  });

  const BACKDROP = `0.8 0.4 0.2 rg ${ALL}`, MULTIPLIED = `/Multiply gs 0.5 0.5 1 rg ${ALL}`;

  test("items blend with the backdrop only if the group is not isolated", async () => {
    expectColor((await scene(`${BACKDROP} /A Do`, { 5: group("", MULTIPLIED) })).at(5, 5), [0.4, 0.2, 0.2]);
    expectColor((await scene(`${BACKDROP} /A Do`, { 5: group("/I true", MULTIPLIED) })).at(5, 5), [0.5, 0.5, 1]);
  });

  test("a non-isolated group's alpha fades its result toward the backdrop", async () => {
    expectColor((await scene(`${BACKDROP} /Half gs /A Do`, { 5: group("", MULTIPLIED) })).at(5, 5), [0.6, 0.3, 0.2]);
  });

  test("the backdrop is taken out of a non-isolated group before it is blended", async () => {
    // The group is Cb Cs = (0.4, 0.2, 0.2) at alpha 0.5. Screen gives (0.88, 0.52, 0.36), mixed evenly with Cb.
    const page = await scene(`${BACKDROP} /Screen gs /A Do`, { 5: group("", `/Half gs ${MULTIPLIED}`) });
    expectColor(page.at(5, 5), [0.84, 0.46, 0.28]);
  });

  test("nested alphas multiply", async () => {
    const page = await scene("/Half gs /A Do", { 5: group("", "/Half gs /B Do"), 6: group("/I true", ALL) });
    expectColor(page.at(5, 5), [0.75, 0.75, 0.75]);
  });

  test("an isolated gray group turns its colours gray", async () => {
    const page = await scene("/A Do", { 5: group("/I true /CS /DeviceGray", `0 1 0 rg ${ALL}`) });
    expectColor(page.at(5, 5), [0.59, 0.59, 0.59]);
  });

  test("nothing blends with the paper, which can be transparent", async () => {
    const content = `/Difference gs /Half gs 1 0 0 rg ${LEFT}`;
    expectColor((await scene(content)).at(5, 5), [1, 0.5, 0.5]);
    const clear = await scene(content, {}, { options: { background: "transparent" } });
    expectColor(clear.rgba(5, 5), [1, 0, 0, 0.5]);
    expect(clear.rgba(90, 5)).toEqual([0, 0, 0, 0]);
  });

  test("a group that fails is left out, and the page goes on", async () => {
    const page = await scene(`/Half gs /A Do ${LEFT}`, { 5: group("/Filter /Unheard", "/A Do") });
    expectColor(page.at(5, 5), [0.5, 0.5, 0.5]);
    expect(page.warnings).not.toEqual([]);
  });
});

describe("knockout", () => {
  const TWO = `/Half gs 1 0 0 rg ${LEFT} 0 0 1 rg ${RIGHT}`;

  test.each(["/K true", "/K true /I true"])("the later item replaces the earlier in %s", async (attributes) => {
    const page = await scene(`0 1 0 rg ${ALL} /A Do`, { 5: group(attributes, TWO) });
    expectColor(page.at(20, 50), [0.5, 0.5, 0]);
    expectColor(page.at(50, 50), [0, 0.5, 0.5]);
  });

  test("each item blends with the initial backdrop", async () => {
    const inner = group("/K true", `/Multiply gs 0.5 g ${LEFT} 0.25 g ${RIGHT}`);
    expectColor((await scene(`0.8 g ${ALL} /A Do`, { 5: inner })).at(50, 50), [0.2, 0.2, 0.2]);
  });

  test("alpha as shape knocks out only in part", async () => {
    const page = await scene("/A Do", { 5: group("/K true /I true", `/Shape gs ${TWO}`) });
    expectColor(page.at(50, 50), [0.5, 0.25, 0.75]);
  });

  test("the page group can knock out", async () => {
    expectColor((await scene(TWO, {}, { page: "/Group << /S /Transparency /K true >>" })).at(50, 50), [0.5, 0.5, 1]);
  });

  test("a fill does not show through its own stroke", async () => {
    const page = await scene("/Half gs 1 0 0 rg 0 0 1 RG 10 w 20 20 60 60 re B");
    expectColor(page.at(22, 50), [0.5, 0.5, 1]);
    expectColor(page.at(50, 50), [1, 0.5, 0.5]);
  });
});

describe("soft masks", () => {
  const masked = (mask, content, drawn = ALL) =>
    scene(`/M gs ${drawn}`, { 5: group("/CS /DeviceRGB", content) }, {
      states: `/M << /SMask << /G 5 0 R ${mask} >> >>`,
    });
  const gray = (share) => [share, share, share];

  test("luminosity, over a black backdrop or BC", async () => {
    const page = await masked("/S /Luminosity", `1 0 0 rg ${LEFT}`);
    expectColor(page.at(5, 5), gray(0.7));
    expectColor(page.at(90, 5), gray(1));
    expectColor((await masked("/S /Luminosity /BC [0 1 0]", LEFT)).at(90, 5), gray(0.41));
  });

  test("alpha, through a transfer function", async () => {
    const page = await masked("/S /Alpha /TR << /FunctionType 2 /Domain [0 1] /N 2 >>", `/Half gs ${LEFT}`);
    expectColor(page.at(5, 5), gray(0.75));
  });

  test("the mask stays where it was set, and masks each item", async () => {
    const page = await masked("/S /Luminosity", `0.5 g ${LEFT}`, `1 0 0 1 30 0 cm ${ALL} ${ALL}`);
    expectColor(page.at(50, 5), gray(0.25));
    expectColor(page.at(70, 5), gray(1));
  });

  const INVERTED = "/TR << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1] /C1 [0] >>";

  test.each([
    ["", ALL, 0],
    [INVERTED, ALL, 1],
    ["", `/Half gs ${ALL}`, 0.5],
    ["", "0 0 99.5 100 re f", 0.5],
    ["", `0 0 60 100 re W n ${ALL}`, 1],
    ["", `0 0 m 100 100 l 0 100 l W n ${ALL}`, 1],
    ["", "0 0 100 100 re n", 1],
  ])("an alpha mask of one rectangle: %s %s", async (transfer, content, share) => {
    expectColor((await masked(`/S /Alpha ${transfer}`, content)).at(99, 5), gray(share));
  });

  test("groups in groups each keep their own mask, also one that an item before has used", async () => {
    const states = "/M << /SMask << /G 7 0 R /S /Alpha >> >> /N << /SMask << /G 8 0 R /S /Alpha >> >>";
    const page = await scene("q /Multiply gs /A Do Q /M gs /B Do", {
      5: group("/I true", `/M gs 1 g ${ALL}`),
      6: group("", `/N gs ${ALL}`),
      7: group("", LEFT),
      8: group("", RIGHT),
    }, { states });
    expect([20, 50, 80].map((x) => page.at(x, 5)[0])).toEqual([255, 0, 255]);
  });

  test("a mask that uses itself ends with a warning", async () => {
    expect((await masked("/S /Alpha", `/M gs ${ALL}`)).warnings[0].message).toMatch(/itself/);
  });
});

describe("device-dependent state", () => {
  test("transfer functions act on each channel", async () => {
    const states = "/T << /TR << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1] /C1 [0] >> >>";
    expectColor((await scene(`/T gs 1 0.25 0 rg ${ALL}`, {}, { states })).at(5, 5), [0, 0.75, 1]);
  });

  test("overprinting keeps the inks that a colour lacks, on request and in mode 1", async () => {
    const at50 = async (content, overprint) => (await scene(content, {}, { options: { overprint } })).at(50, 50);
    const cyanOnYellow = (state) => `0 0 1 0 k ${LEFT} ${state} gs 1 0 0 0 k ${RIGHT}`;
    const cyan = await at50(`1 0 0 0 k ${ALL}`, false);
    expect(await at50(cyanOnYellow("/Over"), true)).toEqual(await at50(`1 0 1 0 k ${ALL}`, false));
    expect(await at50(cyanOnYellow("/Over"), false)).toEqual(cyan);
    expect(await at50(cyanOnYellow("/Over0"), true)).toEqual(cyan);
  });
});
