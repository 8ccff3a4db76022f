// sRGB encodes L* 50 as 119, L* 60 as 145, L* 80 as 198, and a linear 0.5 as 188.
import { deflate } from "pako";
import { expect, test } from "vitest";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { gray } from "../codecs/fixtures/jpx.ts";
import { HEIGHT, WIDTH } from "../codecs/fixtures/pictures.ts";
import { noise } from "../codecs/helpers.ts";
import { u32, u8 } from "../support/font-files.ts";
import { GRAY_PROFILE, INK_LIMIT_PROFILE, inkLimitProfile, INTENTS_PROFILE } from "../support/icc.ts";
import { stream } from "../support/pdf.ts";
import { expectColor, image, picture } from "../support/render.ts";

const PAPER = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [0 0 0 0] /C1 [0 0 0 0] >>";
const ALL = "0 0 100 100 re f", IMAGE = "100 0 0 100 0 0 cm /I Do";
const levelOf = async (content, profile = INTENTS_PROFILE, entries = "") =>
  (await picture(content, {
    resources: `/ColorSpace << /P 5 0 R /Table [/Indexed 5 0 R 0 <00000000>] /Spot [/Separation /A 5 0 R ${PAPER}] >>
      /XObject << /I 7 0 R >> /Shading << /S << /ShadingType 2 /Coords [0 0 100 0] /ColorSpace 5 0 R /Function ${PAPER} >> >>`,
    objects: {
      5: "[/ICCBased 6 0 R]",
      6: stream("/N 4", profile),
      7: image(1, 1, `/ColorSpace 5 0 R /BitsPerComponent 8 ${entries}`, [0, 0, 0, 0]),
    },
  })).at(50, 50)[1];

test.each([["Perceptual", 145], ["Saturation", 198], ["AbsoluteColorimetric", 188], ["Other", 255]])(
  "the intent %s chooses its table",
  async (intent, level) => {
    for (const content of [`/P cs 0 0 0 0 sc ${ALL}`, `/Table cs ${ALL}`, `/Spot cs ${ALL}`, IMAGE, "/S sh"]) {
      expectColor([await levelOf(`/${intent} ri ${content}`)], [level / 255], 1);
    }
    expectColor([await levelOf(IMAGE, INTENTS_PROFILE, `/Intent /${intent}`)], [level / 255], 1);
  },
);

test("the black that a press prints is shown as black", async () => {
  expect(await levelOf(`/P cs 0 0 0 0.8 sc ${ALL}`, INK_LIMIT_PROFILE)).toBeLessThanOrEqual(1);
});

test("a compressed profile is read as far as its last table that is used, wherever that lies", async () => {
  const unused = { B2A1: toLatin1(noise(60_000)) }, deflated = (profile) => deflate(fromLatin1(profile));
  // The second is cut within the table that nothing reads, which would be reported if it were inflated.
  for (
    const data of [deflated(inkLimitProfile(unused, {})), deflated(inkLimitProfile({}, unused)).subarray(0, 50_000)]
  ) {
    const page = await picture(`/P cs 0 0 0 0.8 sc ${ALL}`, {
      resources: "/ColorSpace << /P [/ICCBased 5 0 R] >>",
      objects: { 5: stream("/N 4 /Filter /FlateDecode", data) },
    });
    expect(page.at(50, 50)[1]).toBeLessThanOrEqual(1);
    expect(page.warnings).toEqual([]);
  }
});

test("a JPEG 2000 file's profile serves where the image names no colour space", async () => {
  const box = (type, body) => u32(8 + body.length) + type + body;
  const file = box("jP  ", "\r\n\x87\n") + box("jp2h", box("colr", u8(2, 0, 0) + GRAY_PROFILE)) +
    box("jp2c", toLatin1(gray));
  const reds = async (entries) => {
    const { data } = await picture(`${WIDTH} 0 0 ${HEIGHT} 0 0 cm /I Do`, {
      size: [WIDTH, HEIGHT],
      resources: "/XObject << /I 5 0 R >>",
      objects: { 5: stream(`/Subtype /Image /Width ${WIDTH} /Height ${HEIGHT} /Filter /JPXDecode ${entries}`, file) },
    });
    return [...data.filter((_, i) => i % 4 === 0)];
  };
  // The profile has a gamma of 2.
  const encode = (linear) => linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
  expectColor(await reds(""), (await reds("/ColorSpace /DeviceGray")).map((level) => encode((level / 255) ** 2)), 1);
});
