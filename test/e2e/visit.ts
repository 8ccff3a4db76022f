// The service and a Chromium for the tests of the web page. Screenshots go to build/screenshots.
import { Buffer } from "node:buffer";
import process from "node:process";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { startService } from "../support/service.ts";

export const DESKTOP = { viewport: { width: 1360, height: 820 } };
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export let service, browser;

beforeAll(async () => {
  service = await startService();
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});
afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

export async function visit(mode, device = DESKTOP, { url } = service) {
  const context = await browser.newContext({ ...device, permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage(), requests = [], errors = [];
  context.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && errors.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect([errors, requests.filter((asked) => !asked.replace("blob:", "").startsWith(url))]).toEqual([[], []]);
  });
  await page.goto(url);
  await page.getByLabel(mode === "server" ? "On the server" : "In this browser").check();
  const settled = () => page.locator("body:has(#view[aria-busy=false]):has(#progress[hidden])").waitFor();
  return {
    page,
    requests,
    settled,
    click: (name, role = "button") => page.getByRole(role, { name, exact: true }).click(),
    choose: (name, bytes) =>
      page.setInputFiles("#file", { name, mimeType: "application/pdf", buffer: Buffer.from(bytes) }),
    expectText: (selector, text) => expect.poll(() => page.locator(selector).innerText()).toContain(text),
    expectPage: (number) => expect.poll(() => page.inputValue("#page-number")).toBe(`${number}`),
    zoom: async () => parseInt(await page.locator("#fit").innerText()),
    /** Where a point of a page is on the screen. */
    async pointOn(number, pageWidth, x, y) {
      const box = await page.locator(`.paper[aria-label="Page ${number}"]`).boundingBox();
      return [box.x + x * box.width / pageWidth, box.y + y * box.width / pageWidth];
    },
    shoot: (name) => page.screenshot({ path: `build/screenshots/${mode}-${name}.png`, fullPage: true }),
  };
}

/** The pixels of a canvas that are within a few levels of a colour. */
export const countPixels = (page, selector, color) =>
  page.locator(selector).evaluate((canvas, color) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) count += color.every((level, c) => Math.abs(data[i + c] - level) < 4);
    return count;
  }, color);

export const INK = [0x16, 0x23, 0x3a], CORAL = [0xe4, 0x57, 0x2e];
