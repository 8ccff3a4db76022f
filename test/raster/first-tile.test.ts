import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { onePage, stream } from "../support/pdf.ts";
import { GRAY } from "../support/render.ts";

test("the first tile of a large image decodes its own part, and the second the whole", async () => {
  // The lower half is missing, which only a decoder that gets there can notice.
  const side = 1200, levelAt = (x, y) => (x + 3 * y) % 251;
  const samples = new Uint8Array(side * side / 2).map((_, i) => levelAt(i % side, Math.floor(i / side)));
  using doc = await openPdf(onePage("100 0 0 100 0 0 cm /I Do", {
    resources: "/XObject << /I 9 0 R >>",
    objects: { 9: stream(`/Subtype /Image /Width ${side} /Height ${side} ${GRAY}`, samples) },
  }));
  const page = await doc.page(1);
  const expectTile = async (x, y) => {
    const { data } = await page.render({ width: side, region: { x, y, width: 64, height: 64 } });
    const expected = Array.from({ length: 64 * 64 }, (_, i) => levelAt(x + i % 64, y + Math.floor(i / 64)));
    expect([...data.filter((_, i) => i % 4 === 0)]).toEqual(expected);
  };
  await expectTile(300, 200);
  expect(doc.warnings).toEqual([]);
  await expectTile(700, 400);
  expect(doc.warnings.map(({ code }) => code)).toEqual(["damaged-image"]);
});
