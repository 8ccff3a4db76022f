// The inks are worked out from ISO 32000-2, 10.5, 10.6, 11.3 and 11.7, and compared with a plain fill in those inks.
import { describe, expect, test } from "vitest";
import { stream } from "../support/pdf.ts";
import { expectColor, group, image, picture } from "../support/render.ts";

const ALL = "0 0 100 100 re f";
const ramp = (from, to) => `<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [${from}] /C1 [${to}] >>`;
const separation = (name, inks) => `[/Separation /${name} /DeviceCMYK ${ramp("0 0 0 0", inks)}]`;
const INVERT = ramp(1, 0), HALVE = ramp(0, 0.5);
const CMYK = "/CS /DeviceCMYK";

const RESOURCES = `/ColorSpace << /Cyan ${separation("Cyan", "1 0 0 0")} /Orange ${separation("Orange", "0 0.5 1 0")}
    /Teal ${separation("Teal", "0.6 0 0.2 0")} >>
  /XObject << /G 5 0 R /CyanImage 6 0 R /CmykImage 7 0 R /Inner 9 0 R >> /Pattern << /P 8 0 R >>
  /Shading << /Teal << /ShadingType 2 /Coords [0 0 100 0] /ColorSpace /Teal /Function ${ramp(1, 1)} >> >>`;
const STATES = `/Half << /ca 0.5 >> /Over << /op true /OPM 1 >>
  ${["Multiply", "Difference", "Luminosity", "Color"].map((mode) => `/${mode} << /BM /${mode} >>`).join(" ")}`;

const shown = (content, { state = "", page = "", objects = {}, options = {} } = {}) =>
  picture(content, {
    resources: `${RESOURCES} /ExtGState << ${STATES} /S << ${state} >> >>`,
    page,
    objects: {
      6: image(1, 1, "/ColorSpace /Cyan /BitsPerComponent 8", [255]),
      7: image(1, 1, "/ColorSpace /DeviceCMYK /BitsPerComponent 8", [255, 0, 0, 0]),
      8: stream("/PatternType 1 /PaintType 1 /BBox [0 0 10 10] /XStep 10 /YStep 10", "1 0 0 0 k 0 0 10 10 re f"),
      ...objects,
    },
  }, options);
const IMAGE = "100 0 0 100 0 0 cm";

async function expectInks(page, inks) {
  expect(page.warnings).toEqual([]);
  expectColor(page.at(50, 50), (await picture(`${inks} k ${ALL}`)).at(50, 50).map((level) => level / 255), 3);
}

describe("a CMYK group", () => {
  test.each([
    [`0 1 0 0 k ${ALL} /Half gs 1 0 0 0 k ${ALL}`, "0.5 0.5 0 0"],
    [`0.5 0 1 0 k ${ALL} /Multiply gs 0.5 0.2 0 0.1 k ${ALL}`, "0.75 0.2 1 0.1"],
    [`0.8 0 1 0 k ${ALL} /Difference gs 0.2 1 0 1 k ${ALL}`, "0.4 0 0 0"],
    [`0 0 0 0.2 k ${ALL} /Luminosity gs 0 0 0 0.6 k ${ALL}`, "0 0 0 0.6"],
    [`0 0 0 0.2 k ${ALL} /Color gs 0 0 0 0.6 k ${ALL}`, "0 0 0 0.2"],
    [`0 0 1 0 k ${ALL} /Multiply gs 0.75 g ${ALL}`, "0 0 1 0.25"],
    [`0 0 1 0 k ${ALL} /Multiply gs ${IMAGE} /CmykImage Do`, "1 0 1 0"],
    [`0 1 0 0 k ${ALL} /Multiply gs /Teal sh`, "0.6 1 0.2 0"],
    [`0 0 1 0 k ${ALL} /Multiply gs /Pattern cs /P scn ${ALL}`, "1 0 1 0"],
  ])("blends %s as inks", async (content, inks) => {
    await expectInks(await shown("/G Do", { objects: { 5: group(`/I true ${CMYK}`, content) } }), inks);
    await expectInks(await shown(content, { page: `/Group << /S /Transparency ${CMYK} >>` }), inks);
  });

  test("keeps the look of RGB colours that a press can print, and lets an RGB group blend in RGB", async () => {
    const objects = {
      5: group(`/I true ${CMYK}`, "/Inner Do"),
      9: group("/I true /CS /DeviceRGB", `0.9 0.8 0.6 rg ${ALL} /Difference gs 0.2 0.3 0.2 rg ${ALL}`),
    };
    expectColor((await shown("/G Do", { objects })).at(50, 50), [0.7, 0.5, 0.4], 5);
  });
});

describe("on a press", () => {
  const options = { overprint: true };

  test.each([
    [`0 0 1 0 k ${ALL} /Over gs ${IMAGE} /CyanImage Do`, "1 0 1 0"],
    [`0 0 1 0 k ${ALL} /Over gs ${IMAGE} /CmykImage Do`, "1 0 0 0"],
    [`0 1 0 0 k ${ALL} /Over gs /Teal sh`, "0.6 1 0.2 0"],
    [`/Orange cs ${ALL} /Over gs /Teal cs ${ALL}`, "0.6 0.5 1 0"],
    [`/Orange cs ${ALL} /Over gs 0.5 sc ${ALL}`, "0 0.25 0.5 0"],
    [`/Orange cs ${ALL} /Over gs 0.75 g ${ALL}`, "0 0.5 1 0.25"],
    [`/Orange cs ${ALL} /Over gs ${IMAGE} /CmykImage Do`, "1 0.5 1 0"],
    [`0 0 0.5 0 k ${ALL} /Over gs /Multiply gs /Cyan cs ${ALL}`, "1 0 0.75 0"],
  ])("overprinting %s", async (content, inks) => expectInks(await shown(content, { options }), inks));

  const halftone = (transfer) => `<< /HalftoneType 1 /Frequency 60 /Angle 0 /SpotFunction /Round ${transfer} >>`;
  test.each([
    [`/TR [${INVERT} /Identity /Identity ${INVERT}]`, "0.25 0.5 0 1 k", "0.75 0.5 0 0"],
    [`/TR ${INVERT}`, "0.25 g", "0 0 0 0.25"],
    [
      `/HT << /HalftoneType 5 /Default ${halftone("")} /Orange ${halftone(`/TransferFunction ${INVERT}`)} >>`,
      "/Orange cs 0.8 sc",
      "0 0.1 0.2 0",
    ],
  ])("transfer functions act on the inks: %s", async (state, color, inks) => {
    await expectInks(await shown(`/S gs ${color} ${ALL}`, { state, options }), inks);
  });
});

test("a gray device takes the fourth transfer function, and an RGB one the others", async () => {
  const state = `/TR [${INVERT} ${INVERT} ${INVERT} ${HALVE}]`, content = `/S gs 0.8 g ${ALL}`;
  expectColor((await shown(content, { state, options: { color: "gray" } })).at(5, 5), [0.4, 0.4, 0.4]);
  expectColor((await shown(content, { state })).at(5, 5), [0.2, 0.2, 0.2]);
});

test("each object is screened with its own halftone", async () => {
  const thresholds = (width, height) => stream(`/HalftoneType 6 /Width ${width} /Height ${height}`, "\x01\xff");
  const page = await picture("0.5 g 0 0 30 100 re f /Columns gs 30 0 30 100 re f /Rows gs 60 0 40 100 re f", {
    resources: "/ExtGState << /Columns << /HT 5 0 R >> /Rows << /HT 6 0 R >> >>",
    objects: { 5: thresholds(2, 1), 6: thresholds(1, 2) },
  }, { color: "mono" });
  const cell = (x) =>
    [[x, 99], [x + 1, 99], [x, 98], [x + 1, 98]].map((point) => page.at(...point)[0] ? "-" : "#").join("");
  expect([cell(10), cell(40), cell(70)]).toEqual(["-##-", "-#-#", "--##"]);
});
