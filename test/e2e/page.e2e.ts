// The web page in Chromium: opening files, and the tabs.
import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { EXPORT_FORMATS } from "../../src/export/mod.ts";
import { LOCKED, PASSWORD } from "../support/documents.ts";
import { startService } from "../support/service.ts";
import { browser, CORAL, countPixels, DESKTOP, PHONE, service, visit } from "./visit.ts";

describe.each(["server", "browser"])("rendering in the %s", (mode) => {
  test("the sample: thumbnails, text, word boxes, tables, search and curl", async () => {
    const { page, requests, settled, click, expectText, expectPage, shoot } = await visit(mode);
    await shoot("welcome");
    await click("Try the sample");
    await expectText("#text", "A tessera is one small tile");
    await expect.poll(() => page.locator("#pages img").evaluateAll((all) => all.map((image) => image.naturalHeight)))
      .toEqual([256, 256, 256]);
    await settled();
    expect(await countPixels(page, "#view canvas", CORAL)).toBeGreaterThan(300);
    await shoot("text");

    await click("Page 2");
    await click("Tables", "tab");
    await expectText("#tables", "7 rows, 5 columns");
    expect(await page.locator("#tables tr").last().locator("td").allInnerTexts()).toEqual([
      "5",
      "11578",
      "16384",
      "1401",
      "736",
    ]);
    await settled();
    const white = await countPixels(page, "#view canvas", [255, 255, 255]);
    await click("Words");
    await settled();
    expect(await countPixels(page, "#view canvas", [255, 255, 255])).toBeLessThan(white - 3000);
    await shoot("tables");
    await click("Words");

    await click("Search", "tab");
    await page.getByRole("searchbox").fill("MOSAIC");
    await page.keyboard.press("Enter");
    await expectText("#search-status", "4 matches");
    await page.locator("#matches button").last().click();
    await expectPage(3);
    await expectText("#text", "Blend modes");
    await settled();
    await shoot("search");

    await click("Export", "tab");
    await click("Copy: This page as an image");
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toBe(`curl --data-binary @sample.pdf '${service.url}/v1/render?page=3&width=1200' -o page-3.png`);
    await shoot("curl");
    expect(requests.some((url) => url.includes("/v1/"))).toBe(mode === "server");
  });

  test("each export is downloaded under the file's name", async () => {
    const { page, click, shoot } = await visit(mode), texts = {};
    await click("Try the sample");
    await click("Export", "tab");
    await shoot("export");
    for (const [format, { extension }] of Object.entries(EXPORT_FORMATS)) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[value=${format}]`)]);
      expect(download.suggestedFilename()).toBe(`sample.${extension}`);
      texts[format] = readFileSync(await download.path(), "utf8");
      expect(texts[format], format).toContain("11578");
      // Chromium allows ten downloads a second.
      await page.waitForTimeout(150);
    }
    expect([texts.markdown, texts.csv]).toEqual(
      [/^#+ Zoom levels$/m, /^5,11578,16384,/m].map((one) => expect.stringMatching(one)),
    );
  });

  test("a dropped file that is no PDF is named, and a locked one asks for its password", async () => {
    const { page, click, choose, expectText, shoot } = await visit(mode);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["hello"], "<b>.pdf"));
      return transfer;
    });
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await expectText("#error", "<b>.pdf could not be opened. The file is not a PDF");
    await shoot("error");
    await choose("locked.pdf", LOCKED);
    for (const [reason, password] of [["is protected", "guess"], ["is wrong", PASSWORD]]) {
      await expectText("#secret-reason", reason);
      await page.fill("#secret-value", password);
      await shoot("password");
      await click("Continue");
    }
    await expectText("#text", "Secret");
  });

  test("a phone needs no sideways scrolling", async () => {
    const { page, settled, click, expectText, shoot } = await visit(mode, {
      ...PHONE,
      colorScheme: mode === "server" ? "light" : "dark",
    });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await width()).toBe(390);
    await shoot("phone-welcome");
    await click("Try the sample");
    await click("Next page");
    await click("Tables", "tab");
    await expectText("#tables", "7 rows");
    await settled();
    expect(await width()).toBe(390);
    await shoot("phone");
  });
});

test("switching to the browser keeps the page, and deletes the upload", async () => {
  const { page, requests, click, expectText, expectPage } = await visit("server");
  await click("Try the sample");
  await click("Page 3");
  await expectText("#text", "Blend modes");
  const stored = requests.find((url) => url.includes("/pages/")).split("/pages/")[0];
  await page.getByLabel("In this browser").check();
  await expect.poll(async () => (await fetch(stored)).status).toBe(404);
  await expect.poll(() => page.workers().length).toBe(1);
  await expectText("#text", "Blend modes");
  await expectPage(3);
});

test("a server with a token has it asked for, and kept out of the commands", async () => {
  const guarded = await startService("--var", "API_TOKEN:letmein");
  onTestFinished(() => guarded.stop());
  const { page, click, expectText } = await visit("server", DESKTOP, guarded);
  await click("Try the sample");
  await page.getByRole("dialog").getByLabel("API token").fill("letmein");
  await page.keyboard.press("Enter");
  await expectText("#text", "A tessera is");
  await click("Export", "tab");
  await expectText("#curl", "Bearer $TOKEN");
});

test("OpenSeadragon shows a page from its info.json", async () => {
  const { id } = await service.store(readFileSync("sample.pdf")),
    page = await browser.newPage({ ...DESKTOP, bypassCSP: true });
  onTestFinished(() => page.close());
  // Another origin on loopback, as a viewer on somebody's site would be.
  await page.goto(`${service.url.replace("127.0.0.1", "localhost")}/`);
  await page.setContent('<div id="viewer" style="height: 800px"></div>');
  await page.addScriptTag({ path: "node_modules/openseadragon/build/openseadragon/openseadragon.js" });
  const failures = await page.evaluate((tileSources) =>
    new Promise((resolve) => {
      const options = { id: "viewer", tileSources, drawer: "canvas", crossOriginPolicy: "Anonymous" };
      const viewer = globalThis.OpenSeadragon({ ...options, showNavigationControl: false, blendTime: 0 });
      for (const event of ["open-failed", "tile-load-failed"]) {
        viewer.addHandler(event, ({ message }) => resolve([message]));
      }
      viewer.addHandler("open", () => viewer.world.getItemAt(0).whenFullyLoaded(() => resolve([])));
    }), `${service.url}/iiif/3/${id}:1/info.json`);
  expect(failures).toEqual([]);
  await expect.poll(() => countPixels(page, "#viewer canvas", CORAL)).toBeGreaterThan(100);
  await page.screenshot({ path: "build/screenshots/openseadragon.png" });
});
