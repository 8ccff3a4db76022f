// Pages of random content that between them use the whole imaging model.
import fc from "fast-check";
import { HELVETICA, onePage, stream } from "./pdf.ts";
import { GRAY, group, image, RGB } from "./render.ts";

const number = (least, most) => fc.integer({ min: least * 100, max: most * 100 }).map((n) => n / 100);
const join = (...parts) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part)).map((all) => all.join(" "));
const one = (...choices) => fc.constantFrom(...choices);
const place = number(-20, 120), point = join(place, place), share = number(0, 1), factor = number(-1.5, 1.5);

const segment = fc.oneof(join(point, "l"), join(point, point, point, "c"));
const path = fc.oneof(
  join(point, number(-60, 60), number(0, 60), "re"),
  join(point, "m", fc.array(segment, { minLength: 1, maxLength: 4 }).map((all) => all.join(" ")), one("", "h")),
);
const state = fc.oneof(
  join(share, share, share, one("rg", "RG")),
  join(share, share, share, share, one("k", "K")),
  join(number(0, 9), "w", one(0, 1, 2), "J", one(0, 1, 2), "j"),
  one("[5 3] 1 d", "/Pattern cs /Small scn", "/Pattern CS /Large SCN", "/Pattern cs /Axial scn"),
  join(one("/Half", "/Multiply", "/Hue", "/Masked", "/Adjusted"), "gs"),
  join(factor, factor, factor, factor, number(0, 60), number(0, 60), "cm"),
  join(path, one("W n", "W* n")),
);
const painting = fc.oneof(
  join(path, one("f", "f*", "S", "B")),
  join("BT", one("/F1", "/T3"), number(2, 99), "Tf", one(0, 0, 0, 1, 2), "Tr", point, "Td (agag) Tj 3 2 Td (ga) Tj ET"),
  join(number(-90, 90), "0 0", number(-90, 90), point, "cm", one("/Photo", "/Tiny", "/Stencil"), "Do"),
  join("0", number(-90, 90), number(-90, 90), "0", point, "cm /Photo Do"),
  one("/Radial sh"),
  join("1 0 0 1", point, "cm", one("0 0 30 0.7 re f 0 0.7 30 0.7 re f 0 1.4 30 9 re f", "0 0 9 9 re f 9 0 0.4 9 re f")),
);
const content = (paints, maxLength) =>
  fc.array(join("q", fc.array(state, { maxLength: 3 }).map((all) => all.join(" ")), paints, "Q"), {
    minLength: 1,
    maxLength,
  })
    .map((all) => all.join("\n"));

const noise = (count) => Array.from({ length: count }, (_, i) => Math.imul(i, 2654435761) >>> 24);
const RAMP = "/ColorSpace /DeviceRGB /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 0 0] /C1 [0 1 1] >>";
const cell = (size) =>
  stream(
    `/PatternType 1 /PaintType 1 /BBox [0 0 ${size} ${size}] /XStep ${size} /YStep ${size} /Matrix [0.9 0.2 0 1 0 0]`,
    `0 0.5 0 rg 0 0 m ${size} 1 l 3 ${size} l f`,
  );

export const randomPage = fc.tuple(
  content(fc.oneof({ arbitrary: painting, weight: 3 }, one("/Group Do")), 8),
  content(painting, 4),
  one("", "/I true", "/K true", "/I true /K true", "/I true /CS /DeviceCMYK"),
).map(([page, inner, attributes]) =>
  onePage(page, {
    resources: `${HELVETICA.replace("/F1", "/T3 13 0 R /F1")}
      /XObject << /Group 5 0 R /Photo 6 0 R /Tiny 7 0 R /Stencil 8 0 R >>
      /Pattern << /Small 10 0 R /Large 11 0 R
        /Axial << /PatternType 2 /Shading << /ShadingType 2 /Coords [10 20 80 70] ${RAMP} >> >> >>
      /Shading << /Radial << /ShadingType 3 /Coords [30 30 5 60 50 40] ${RAMP} >> >>
      /ExtGState << /Half << /ca 0.6 /CA 0.4 >> /Multiply << /BM /Multiply >> /Hue << /BM /Hue >> /Adjusted << /SA true >>
        /Masked << /SMask << /S /Luminosity /G 12 0 R >> >> >>`,
    objects: {
      5: group(attributes, inner),
      6: image(90, 70, `${RGB} /SMask 9 0 R`, noise(90 * 70 * 3)),
      7: image(5, 4, `${GRAY} /Interpolate true`, noise(20)),
      8: image(64, 50, "/ImageMask true", noise(400)),
      9: image(11, 130, GRAY, noise(11 * 130)),
      10: cell(7.3),
      11: cell(170),
      12: group("", "/Radial sh 1 g 10 10 m 90 20 l 50 40 l f"),
      13: `<< /Subtype /Type3 /FontMatrix [0.1 0 0 0.1 0 0] /FirstChar 97 /Widths [9 0 0 0 0 0 9]
        /Encoding << /Differences [97 /a 103 /g] >> /CharProcs << /a 14 0 R /g 15 0 R >> >>`,
      14: stream("", "9 0 0 0 8 8 d1 8 0 0 8 0 0 cm /Stencil Do"),
      15: stream("", "9 0 d0 0 1 0 rg 0 0 m 8 1 l 4 8 l B"),
    },
  })
);
