// Prints HTML to PDF with Chromium. For Node only.
import process from "node:process";
import { chromium } from "playwright-core";

const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** Gives one file for each of `jobs`: `{ html, ...options of Playwright's pdf() }`. */
export async function printAll(jobs) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: OFFLINE });
  try {
    const page = await browser.newPage(), files = [];
    for (const { html, ...options } of jobs) {
      await page.setContent(html);
      files.push(new Uint8Array(await page.pdf({ printBackground: true, preferCSSPageSize: true, ...options })));
    }
    return files;
  } finally {
    await browser.close();
  }
}
