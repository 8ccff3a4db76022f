// The web page as a viewer: scrolling, keys, selection, links, the outline and the rendered text.
import { describe, expect, test } from "vitest";
import { pagesPdf } from "../support/documents.ts";
import { buildPdf, HELVETICA, stream } from "../support/pdf.ts";
import { CORAL, countPixels, INK, PHONE, service, visit } from "./visit.ts";

const SAMPLE_WIDTH = 595;
/** White under the light on a block, which is #0f8b8d at an opacity of 0x30. */
const LIT = [0x0f, 0x8b, 0x8d].map((level) => 255 + (level - 255) * 0x30 / 255);
const MARKUP = "<img src=x onerror=alert(1)>";

/** Pages of 400 by 600, 700 by 300 and 400 by 1,200 points. */
function linked(url) {
  const lines = [
    "A program has to be translated before it can run, so we com-",
    "pile it first. To compile a program takes some time, and the",
    `result is kept. ${MARKUP} is only text.`,
  ];
  const link = (y, entries) => `<< /Subtype /Link /Rect [20 ${y} 200 ${y + 20}] ${entries} >>`;
  const links = [
    link(400, "/Dest [5 0 R /XYZ 0 500 0]"),
    link(360, `/A << /S /URI /URI (${url}) >>`),
    link(320, "/A << /S /URI /URI (javascript:alert\\(1\\)) >>"),
    link(280, "/A << /S /Named /N /NextPage >>"),
  ];
  const page = (entries) => `<< /Type /Page /Parent 2 0 R /Resources << ${HELVETICA} >> ${entries} >>`;
  return buildPdf({
    1: "<< /Type /Catalog /Pages 2 0 R /Outlines << /First 8 0 R >> >>",
    2: "<< /Type /Pages /Kids [3 0 R 4 0 R 5 0 R] /Count 3 /MediaBox [0 0 400 600] >>",
    3: page(`/Contents 6 0 R /Annots [${links.join(" ")}]`),
    4: page("/MediaBox [0 0 700 300]"),
    5: page("/Contents 7 0 R /MediaBox [0 -600 400 600]"),
    6: stream("", `BT /F1 12 Tf 14 TL 20 560 Td ${lines.map((line) => `(${line}) Tj T*`).join(" ")} ET`),
    7: stream("", "BT /F1 12 Tf 20 488 Td (The target) Tj ET"),
    8: `<< /Title (${MARKUP}) /Count -1 /First 9 0 R >>`,
    9: "<< /Title (Wide) /Dest [4 0 R /Fit] >>",
  });
}

const scrolled = (page) => page.locator("#view").evaluate((view) => view.scrollTop);

describe.each(["server", "browser"])("rendering in the %s", (mode) => {
  test("pages scroll on by wheel, Space, Home, End and the number box", async () => {
    const { page, settled, expectPage, shoot } = await visit(mode);
    await page.locator("[name=mode]:checked").focus();
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await expectPage(1);
    await settled();
    const view = await page.locator("#view").boundingBox();
    await page.keyboard.press("Space");
    expect(await scrolled(page) / view.height).toBeCloseTo(0.85, 2);
    await page.keyboard.press("Shift+Space");
    expect(await scrolled(page)).toBe(0);

    await page.mouse.move(view.x + 200, view.y + 200);
    await page.mouse.wheel(0, 950);
    await expectPage(2);
    await settled();
    const [first, second] = await Promise.all([0, 1].map((i) => page.locator(".paper").nth(i).boundingBox()));
    expect(first.y + first.height).toBeGreaterThan(view.y);
    expect(second.y - first.y - first.height).toBeCloseTo(16, 0);
    await shoot("between-pages");

    await page.keyboard.press("End");
    const end = await scrolled(page);
    await page.keyboard.press("PageDown");
    expect(await scrolled(page)).toBe(end);
    for (const [key, number] of [["End", 3], ["PageUp", 2], ["Home", 1], ["PageDown", 2]]) {
      await page.keyboard.press(key);
      await expectPage(number);
    }
    for (const [typed, number] of [["1", 1], ["99", 3], ["x", 3]]) {
      await page.getByLabel("Page number").fill(typed);
      await page.keyboard.press("Enter");
      await expectPage(number);
    }
    await settled();
    const last = await page.locator('.paper[aria-label="Page 3"]').boundingBox();
    expect(last.y - view.y).toBeCloseTo(16, -0.5);
  });

  test("keys zoom, and the wheel with Control reaches print too small to see", async () => {
    const { page, click, settled, zoom, pointOn, shoot } = await visit(mode);
    await click("Try the sample");
    await settled();
    const fitted = await zoom();
    await page.keyboard.press("+");
    expect(await zoom() / fitted).toBeCloseTo(1.6, 1);
    for (const key of ["0", "Home"]) await page.keyboard.press(key);
    await settled();
    // The white tile is at 478, 132.
    await page.mouse.move(...await pointOn(1, SAMPLE_WIDTH, 478, 132));
    await page.keyboard.down("Control");
    for (let i = 0; i < 11; i++) await page.mouse.wheel(0, -100);
    await expect.poll(zoom).toBeGreaterThan(30 * fitted);
    await settled();
    // Letters that were enlarged from a coarser tile would have no pixel of the full ink.
    expect(await countPixels(page, "#view canvas", INK)).toBeGreaterThan(1000);
    await shoot("deep");
  });

  test("text is selected where it is drawn, and copied", async () => {
    const { page, choose, settled, pointOn, shoot } = await visit(mode);
    await choose("linked.pdf", linked(service.url));
    await page.locator(".overlay span").first().waitFor();
    await settled();
    // In Helvetica at 12 points, "pile it" ends 28 points into the second line.
    await page.mouse.move(...await pointOn(1, 400, 20.5, 36));
    await page.mouse.down();
    await page.mouse.move(...await pointOn(1, 400, 48, 50), { steps: 5 });
    await page.mouse.up();
    await page.keyboard.press("Control+C");
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toBe("A program has to be translated before it can run, so we com-\npile it");
    await shoot("selection");

    // From the left margin of the second line to the right margin of the third.
    await page.mouse.move(...await pointOn(1, 400, 5, 50));
    await page.mouse.down();
    await page.mouse.move(...await pointOn(1, 400, 390, 64), { steps: 5 });
    await page.mouse.up();
    await expect.poll(() => page.evaluate(() => `${getSelection()}`)).toMatch(/^pile it .*\nresult .* only text\.$/);
  });

  test("links and bookmarks lead on, and a file's text stays text", async () => {
    const { page, click, choose, settled, expectPage, expectText, pointOn, shoot } = await visit(mode);
    await choose("linked.pdf", linked(`${service.url}/healthz`));
    await expectText("#text", `so we compile it first`);
    await expectText("#text", MARKUP);
    await expect.poll(() => page.locator(".overlay a").count()).toBe(3);
    await settled();
    const [tab] = await Promise.all([
      page.context().waitForEvent("page"),
      page.mouse.click(...await pointOn(1, 400, 100, 230)),
    ]);
    await tab.waitForURL(`${service.url}/healthz`);
    await tab.close();
    await page.mouse.click(...await pointOn(1, 400, 100, 310));
    await expectPage(2);

    await page.keyboard.press("Home");
    await page.getByTitle("Page 3").click();
    await expectPage(3);
    await settled();
    const [, y] = await pointOn(3, 400, 0, 100), view = await page.locator("#view").boundingBox();
    expect(y - view.y).toBeCloseTo(16, -0.5);

    await click("Outline", "tab");
    await page.locator("#outline").getByText(MARKUP).click();
    await page.getByRole("link", { name: "Wide" }).click();
    await expectPage(2);
    await settled();
    const wide = await page.locator('.paper[aria-label="Page 2"]').boundingBox();
    expect(wide.width / wide.height).toBeCloseTo(7 / 3, 2);
    expect(wide.width).toBeLessThan(view.width);
    expect(await page.locator("#view img, aside img, [href^=javascript]").count()).toBe(0);
    await shoot("outline");
  });

  test("the sample's link works, and a block of the panel lights up its place", async () => {
    const { page, click, settled, expectPage, shoot } = await visit(mode);
    await click("Try the sample");
    await page.locator("#view").getByRole("link", { name: /Follow this link/ }).click();
    await expectPage(2);
    await settled();
    const unlit = await countPixels(page, "#view canvas", LIT);
    await page.locator("#text table").hover();
    await expect.poll(() => countPixels(page, "#view canvas", LIT)).toBeGreaterThan(unlit + 20_000);
    await shoot("lit");
    await page.locator("#text").getByRole("heading", { name: "Colour and light" }).click();
    await expectPage(3);
  });

  test("on a phone, a swipe scrolls, a pinch zooms and a bookmark shows its page", async () => {
    const { page, click, settled, zoom, expectPage, shoot } = await visit(mode, PHONE);
    await click("Try the sample");
    await settled();
    await shoot("phone-text");
    const fitted = await zoom(), device = await page.context().newCDPSession(page);
    async function touch(pointsAt) {
      for (let step = 0; step <= 10; step++) {
        const touchPoints = pointsAt(step / 10).map(([x, y], id) => ({ x, y, id }));
        await device.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
      }
      await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    }
    await touch((share) => [[150 - 50 * share, 300], [250 + 50 * share, 300]]);
    expect(await zoom() / fitted).toBeCloseTo(2, 0);
    await click(`${await zoom()}%`);
    await touch((share) => [[200, 540 - 400 * share]]);
    await expect.poll(() => scrolled(page)).toBeGreaterThan(300);
    // The swipe flings the view on, and would carry it away from the bookmark's page.
    let before;
    await expect.poll(async () => before === (before = await scrolled(page)), { interval: 700 }).toBe(true);

    await click("Outline", "tab");
    await page.locator("#outline a").first().tap();
    await expectPage(1);
    await settled();
    expect((await page.locator("#view").boundingBox()).y).toBeGreaterThan(-1);
    expect(await countPixels(page, "#view canvas", CORAL)).toBeGreaterThan(100);
    const tools = await page.locator(".tools").boundingBox();
    expect([tools.x > 0, tools.x + tools.width < 390]).toEqual([true, true]);
    await shoot("phone-outline");
  });
});

test("a long document loads only what is in view, and reaches its end at any zoom", async () => {
  const { page, requests, choose, settled, expectPage, expectText } = await visit("server");
  await choose("long.pdf", pagesPdf(600));
  await settled();
  await page.keyboard.press("End");
  await expectPage(600);
  await expectText("#text", "Earlier pages");
  await settled();
  expect(requests.filter((url) => /\/pages\/(?:[2-9]\d|[1-4]\d\d)\b/.test(url))).toEqual([]);
  expect(await page.locator(".paper").count()).toBeLessThan(12);
  // The column would now be over 40 million pixels long.
  for (let i = 0; i < 13; i++) await page.keyboard.press("+");
  for (const number of [1, 300, 600]) {
    await page.getByLabel("Page number").fill(`${number}`);
    await page.keyboard.press("Enter");
    await settled();
    const paper = await page.locator(`.paper[aria-label="Page ${number}"]`).boundingBox();
    expect(paper.height * 600).toBeGreaterThan(40e6);
    expect(paper.y - (await page.locator("#view").boundingBox()).y).toBeCloseTo(16, -0.5);
  }
});
