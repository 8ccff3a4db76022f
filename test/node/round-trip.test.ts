// Random paragraphs, printed by Chromium, must read back as their source. Set SEED to try others.
import process from "node:process";
import { beforeAll, describe, expect, it } from "vitest";
import { openPdf } from "../../mod.ts";
import { printAll } from "../support/chromium.ts";
import { randomPage } from "../support/random-text.ts";

const FIRST = Number(process.env.SEED ?? 0), COUNT = 96;
const pages = Array.from({ length: COUNT }, (_, i) => ({ ...randomPage(FIRST + i), seed: FIRST + i, number: i + 1 }));
let files;

beforeAll(async () => {
  const html = `<!DOCTYPE html><style>@page { size: A4; margin: 50pt }</style>${
    pages.map(({ html }) => html).join("")
  }`;
  files = await Promise.all((await printAll([{ html }, { html, tagged: true }])).map((bytes) => openPdf(bytes)));
}, 180_000);

describe.each([["untagged", 0], ["tagged", 1]])("%s", (_, file) => {
  it.each(pages)("seed $seed, $script", async ({ number, text, watermark, glue }) => {
    const page = await files[file].page(number), blocks = (await page.text({ dehyphenate: true })).split("\n\n");
    if (watermark) expect(blocks.pop()).toBe(watermark);
    expect(blocks.join("\n").replaceAll("\n", glue).normalize("NFC")).toBe(text.normalize("NFC"));
    const start = text.length >> 1,
      phrase = glue ? text.split(" ").slice(8, 20).join(" ") : text.slice(0, start).replace(/.\p{M}*$/u, "");
    expect((await page.search(phrase)).length).toBeGreaterThan(0);
  });
});
