import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { visualOrder } from "../../src/interpret/appearances/visual-order.ts";
import { onePage } from "../support/pdf.ts";

const WHITE = [255, 255, 255], RED = [255, 0, 0], BLUE = [0, 0, 255];

async function pageWith(entries, content = "", form = "") {
  const catalog = `/AcroForm << /DA (/Cour 10 Tf 0 g) ${form} >>`;
  return (await openPdf(onePage(content, { page: `/Annots [<< ${entries} >>]`, catalog }))).page(1);
}

/** The colours of the pixels whose lower left corners are at these points of user space. */
async function colorsAt(page, points) {
  const { data } = await page.render({ scale: 1, linkBorders: true });
  return points.map(([x, y]) => [...data.subarray((99 - y) * 400 + x * 4).subarray(0, 3)]);
}

const PEN = "/Rect [10 10 90 90] /C [1 0 0] /IC [0 0 1] /BS << /W 4 >>";
const QUAD = "/Rect [10 10 90 90] /C [1 0 0] /QuadPoints [10 74 90 74 10 10 90 10]";

test.each([
  [`/Square ${PEN}`, [[9, 50], [10, 50], [13, 50], [14, 50]], [WHITE, RED, RED, BLUE]],
  [`/Square ${PEN} /RD [5 5 5 5]`, [[14, 50], [15, 50]], [WHITE, RED]],
  [`/Circle ${PEN}`, [[12, 12], [12, 50], [50, 50]], [WHITE, RED, BLUE]],
  [`/Polygon ${PEN} /Vertices [20 20 80 20 80 80]`, [[50, 50], [70, 30], [30, 70]], [RED, BLUE, WHITE]],
  [`/PolyLine ${PEN} /Vertices [20 20 80 20 80 80]`, [[50, 20], [50, 50], [70, 30]], [RED, WHITE, WHITE]],
  [`/Line ${PEN} /L [20 50 80 50] /LE [/None /Square]`, [[50, 50], [20, 56], [80, 56]], [RED, WHITE, BLUE]],
  [`/Line ${PEN} /L [20 50 80 50] /LL 20`, [[50, 50], [50, 70], [20, 60]], [WHITE, RED, RED]],
  [`/Ink ${PEN} /InkList [[20 20 80 20] [50 50]]`, [[50, 20], [50, 50], [50, 35]], [RED, RED, WHITE]],
  [`/Underline ${QUAD}`, [[50, 16], [50, 39]], [RED, WHITE]],
  [`/StrikeOut ${QUAD}`, [[50, 16], [50, 39]], [WHITE, RED]],
  [`/Squiggly ${QUAD}`, [[15, 15], [50, 39]], [RED, WHITE]],
  [`/Caret ${PEN}`, [[50, 15], [15, 80]], [RED, WHITE]],
  ["/Link /Rect [10 10 90 90] /Border [0 0 2] /C [0 0 1]", [[11, 50], [50, 50]], [BLUE, WHITE]],
  ["/Link /Rect [10 10 90 90] /BS << /W 2 /S /U >> /C [0 0 1]", [[11, 50], [50, 11]], [WHITE, BLUE]],
  ["/Link /Rect [10 10 90 90]", [[10, 50]], [WHITE]],
  ["/FreeText /Rect [10 10 90 90] /DA (1 0 0 rg) /C [0 0 1]", [[10, 50], [50, 50]], [RED, BLUE]],
  ["/Redact /Rect [10.5 10.5 90 90]", [[10, 50], [50, 50]], [RED, WHITE]],
  ["/Text /Rect [10 10 90 90] /C [0 0 1]", [[12, 80], [50, 50]], [BLUE, WHITE]],
  ["/Widget /FT /Tx /Rect [10 10 90 90] /MK << /BG [0 0 1] /BC [1 0 0] >>", [[10, 50], [11, 50]], [RED, BLUE]],
])("%s", async (entries, points, colors) => {
  expect(await colorsAt(await pageWith(`/Subtype ${entries}`), points)).toEqual(colors);
});

test.each(["10 74 90 74 10 10 90 10", "10 10 90 10 90 74 10 74"])("a highlight over %s multiplies", async (quad) => {
  const page = await pageWith(
    `/Subtype /Highlight /Rect [0 0 1 1] /C [1 1 0] /QuadPoints [${quad}]`,
    "1 0 1 rg 0 0 50 99 re f",
  );
  expect(await colorsAt(page, [[15, 40], [85, 40], [85, 80]])).toEqual([RED, [255, 255, 0], WHITE]);
  // Its ends are round.
  expect(await colorsAt(page, [[95, 42], [95, 12]])).toEqual([[255, 255, 0], WHITE]);
});

const SHOWN = { annotations: true };
const field = (entries) => `/Subtype /Widget /Rect [0 0 100 100] /FT /Tx ${entries}`;
const startsOf = async (page) => (await page.letters(SHOWN)).map(({ start }) => Math.round(start.x));

test("text is set left, centred, right and in a comb", async () => {
  // Courier at 10 points is 6 wide.
  expect(await startsOf(await pageWith(field("/V (ab)")))).toEqual([2, 8]);
  expect(await startsOf(await pageWith(field("/V (ab)"), "", "/Q 1"))).toEqual([44, 50]);
  expect(await startsOf(await pageWith(field("/V (ab) /Q 2")))).toEqual([86, 92]);
  expect(await startsOf(await pageWith(field("/V (ab) /Ff 16777216 /MaxLen 5")))).toEqual([7, 27]);
});

test("an automatic size fits the width, and MK turns the text", async () => {
  const [fitted] = await (await pageWith(field("/V (abcdefgh) /DA (/Cour 0 Tf)"))).letters(SHOWN);
  expect(fitted.style.size).toBe(20);
  expect((await (await pageWith(field("/V (a) /MK << /R 90 >>"))).letters(SHOWN))[0].angle).toBe(270);
});

test.each([
  [field("/V (one two three four\\rfive) /Ff 4096"), "one two three\nfour\nfive"],
  [field("/V (abcdefghijklmnopqrs) /Ff 4096"), "abcdefghijklmnop\nqrs"],
  [field("/V (secret) /Ff 8192"), "******"],
  [field("/V <FEFF0061041601424E2D>"), "aЖł中"],
  [field("/Parent << /V (inherited) >>"), "inherited"],
  [field("/FT /Ch /Ff 131072 /V (fr) /Opt [[(fr) (France)]]"), "France"],
  [field("/FT /Ch /TI 1 /Opt [(a) (b) (c)]"), "b\nc"],
  [field("/FT /Btn /Ff 65536 /MK << /CA (Send) >>"), "Send"],
  [field("/FT /Btn /V /Yes"), "✔"],
  [field("/FT /Btn /Ff 32768 /AS /On"), "●"],
  [field("/FT /Btn /AS /Off"), ""],
  ["/Subtype /FreeText /Rect [0 0 100 100] /Contents (A note)", "A note"],
  ["/Subtype /Stamp /Rect [0 0 100 40] /Name /NotApproved", "NOT APPROVED"],
])("%s shows its text", async (entries, text) => {
  expect((await (await pageWith(entries)).text(SHOWN)).replace(/\n+/g, "\n")).toBe(text);
});

test("right-to-left values are ordered and joined", () => {
  expect(visualOrder("\u05d0\u05d1 (12)")).toBe("(12) \u05d1\u05d0");
  expect(visualOrder("a \u05d0\u05d1 b")).toBe("a \u05d1\u05d0 b");
  // Beh, alef, beh: initial, final, isolated.
  expect(visualOrder("\u0628\u0627\u0628")).toBe("\ufe8f\ufe8e\ufe91");
  // Peh and Farsi yeh: initial and final.
  expect(visualOrder("\u067e\u06cc")).toBe("\ufbfd\ufb58");
  // Beh with a vowel, then lam and alef as one final form.
  expect(visualOrder("\u0628\u064e\u0644\u0627")).toBe("\ufefc\u064e\ufe91");
});

test("a field lies over other annotations, even over later ones", async () => {
  const field = "/Subtype /Widget /FT /Tx /Rect [40 40 60 60] /MK << /BG [1 0 0] >>";
  const page = await pageWith(`${field} >> << /Subtype /Square ${PEN}`);
  expect(await colorsAt(page, [[50, 50], [30, 50]])).toEqual([RED, BLUE]);
});
