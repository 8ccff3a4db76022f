// Shaped text, beside Chromium's and read by Poppler; and the redaction of what Chromium printed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { createPdf, loadFont, openFont } from "../../src/write/mod.ts";
import { printAll } from "../support/chromium.ts";
import { NOTO } from "../support/tools.ts";
import { edited, everythingIn, formPdf, texts } from "../write/helpers.ts";

const WIDTH = 600, HEIGHT = 240, SIZE = 40, LEADING = 1.8;
/** Chromium rounds its baselines to pixels of its own. */
const REACH = 2;
const SAMPLES = [
  ["Noto Naskh Arabic", "السلام عليكم ورحمة الله لا إله إلا هو هذه فاتورة من شركة للنشر والتوزيع"],
  ["Noto Sans Arabic", "بِسْمِ اللَّهِ الرَّحْمَٰنِ الرَّحِيمِ"],
  ["Noto Sans Hebrew", "שלום עולם בְּרֵאשִׁית בָּרָא אֱלֹהִים אֵת הַשָּׁמַיִם"],
  ["Noto Sans Devanagari", "हिन्दी किताब क्षत्रिय धर्म कार्यक्रम द्वारा स्थिति राष्ट्रीय प्रौद्योगिकी"],
  ["Noto Sans Thai", "ภาษาไทยเป็นภาษาที่มีระดับเสียงของคำแน่นอนน้ำผู้ใหญ่กำลังทำงาน"],
  ["Noto Sans CJK JP", "吾輩は猫である。名前はまだ無い。どこで生れたか見当がつかぬ。"],
  ["Noto Sans", "Office AVATAR Wave fjord Tiếng Việt"],
];
const MIXED = ["Noto Naskh Arabic", "فاتورة رقم 2024 (نسخة) من Tessera للنشر"];
const PERSONAL =
  `<title>About Kowalczyk</title><h1 id=Kowalczyk>Dr. Kowalczyk</h1><p>Call <b>Kowal</b><i>czyk</i> today.
  <a href="mailto:Kowalczyk@example.com">Write</a> <a href="#Kowalczyk">Top</a><p style="opacity: .5">Signed, Kowalczyk
  <svg role=img aria-label="Portrait of Kowalczyk" width=200 height=40><text y=20>by Kowalczyk</text></svg>`;

const fileOf = (family) =>
  readFileSync(family.includes("CJK") ? NOTO.cjk : NOTO.sans.replace("NotoSans", family.replaceAll(" ", "")));
const poppler = (tool, input, ...args) => execFileSync(tool, args, { input });
const popplerText = (file) => String(poppler("pdftotext", file, "-", "-")).replace(/\p{Bidi_Control}/gu, "");
const oneLine = (text, sample) => text.trim().replace(/\s+/g, sample.includes(" ") ? " " : "");

function set(text, font, options) {
  const pdf = createPdf();
  pdf.addPage({ size: [WIDTH, HEIGHT] }).paragraph(text, {
    x: 0,
    y: 0,
    width: WIDTH,
    size: SIZE,
    lineHeight: LEADING,
    font,
  });
  return pdf.save(options);
}

/** The share of two pages' dark pixels that have no ink near them on the other page. */
function mismatch(...files) {
  const pages = files.map((file) =>
    poppler("pdftoppm", file, "-gray", "-r", "72", "-W", `${WIDTH}`, "-H", `${HEIGHT}`, "-").subarray(-WIDTH * HEIGHT)
  );
  const steps = Array.from({ length: 2 * REACH + 1 }, (_, i) => i - REACH),
    near = steps.flatMap((y) => steps.map((x) => y * WIDTH + x));
  const dark = pages.flatMap((page, i) =>
    [...page.keys()].filter((at) => page[at] < 128).map((at) => [at, pages[1 - i]])
  );
  return dark.filter(([at, other]) => !near.some((step) => other[at + step] < 200)).length / dark.length;
}

let printed, latin;
beforeAll(async () => {
  const pages = [...SAMPLES, MIXED].map(([family, text]) => ({
    html: `<style>@page { size: ${WIDTH}pt ${HEIGHT}pt; margin: 0 }</style><body dir=auto
      style="margin: 0; text-rendering: geometricPrecision; font: ${SIZE}pt/${
      LEADING * SIZE
    }pt '${family}', 'Noto Sans'">${text}`,
  }));
  printed = await printAll([...pages, { html: PERSONAL, tagged: true, outline: true }]);
  latin = await openFont(fileOf("Noto Sans"));
}, 120_000);

describe.each(SAMPLES.map((sample, i) => [...sample, i]))("%s", (family, text, i) => {
  test("looks as in Chromium, reads back, and is fit for PDF/A", async () => {
    const file = await set(text, [await openFont(fileOf(family), family), latin], { pdfa: "2b" });
    expect(mismatch(file, printed[i])).toBeLessThan(0.002);
    expect([popplerText(file), (await texts(file))[0]].map((read) => oneLine(read, text))).toEqual([text, text]);
  });
});

test("the comparison tells unshaped text from shaped", async () => {
  for (const i of [0, 3]) {
    expect(mismatch(await set(SAMPLES[i][1], loadFont(fileOf(SAMPLES[i][0]))), printed[i])).toBeGreaterThan(0.05);
  }
});

test("text of both directions and two fonts", async () => {
  const file = await set(MIXED[1], [await openFont(fileOf(MIXED[0])), latin]);
  expect(mismatch(file, printed[SAMPLES.length])).toBeLessThan(0.002);
  expect(oneLine((await texts(file))[0], MIXED[1])).toBe(MIXED[1]);
});

test.each(["woff", "woff2"])("%s gives what the TrueType file does", async (flavor) => {
  const [family, text] = SAMPLES[3];
  const script = `import io, sys; from fontTools.ttLib import TTFont
font, out = TTFont(io.BytesIO(sys.stdin.buffer.read())), io.BytesIO()
font.flavor = "${flavor}"; font.save(out); sys.stdout.buffer.write(out.getvalue())`;
  const file = await set(
    text,
    await openFont(execFileSync("/usr/bin/python3", ["-c", script], { input: fileOf(family) })),
    { pdfa: "1b" },
  );
  expect([mismatch(file, printed[3]) < 0.002, oneLine(popplerText(file), text)]).toEqual([true, text]);
});

test("a collection gives its first font, or the one named", async () => {
  const names = await Promise.all(
    [undefined, "NotoSansCJKkr-Regular", { name: "Noto Sans CJK SC" }].map(async (which) =>
      (await openFont(fileOf("CJK"), which)).name
    ),
  );
  expect(names).toEqual(["NotoSansCJKjp-Regular", "NotoSansCJKkr-Regular", "NotoSansCJKsc-Regular"]);
});

test.each([[0, "السلام", "عليكم"], [3, "स्थिति", "किताब"]])(
  "shaped text %s fills a field, and can be redacted",
  async (i, word, other) => {
    const font = await openFont(fileOf(SAMPLES[i][0]));
    const filled = await edited(formPdf(), (pdf) => pdf.setFields({ name: `${other} ${word}` }, { font }));
    expect(popplerText(filled)).toContain(`${other} ${word}`);
    const left = popplerText(await edited(filled, (pdf) => pdf.redact(word)));
    expect(left.replace(/[\0-~]/g, "")).toBe(other);
  },
);

test("a name goes from all that Chromium wrote it in", async () => {
  expect(await everythingIn(printed.at(-1))).toMatch(/Kowalczyk/);
  const file = await edited(printed.at(-1), (pdf) => pdf.redact("Kowalczyk"));
  expect(await everythingIn(file)).not.toMatch(/Kowal|czyk/);
  expect(popplerText(file).split(/\s+/).filter(Boolean).sort()).toEqual([
    "Call",
    "Dr.",
    "Signed,",
    "Top",
    "Write",
    "by",
    "today.",
  ]);
});
