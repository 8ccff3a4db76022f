// Draws docs/thumbnails.png: a page of thin lines and small text, as thumbnails side by side.
// Usage: node bench/thumbnail-picture.ts. It needs mutool and ImageMagick.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { openPdf } from "../mod.ts";
import { HELVETICA, onePage } from "../test/support/pdf.ts";

const WIDTH = 240, HEIGHT = 320, OVERSAMPLING = 8;

const times = (count: number, make: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => make(i)).join("\n");
const text = (size: number, x: number, y: number, words: string): string =>
  `BT /F1 ${size} Tf ${x} ${y} Td (${words}) Tj ET`;

function contour(level: number): string {
  return times(91, (step) => {
    const angle = step * Math.PI / 45, radius = (level + 1) * 3.1 * (1 + Math.sin(3 * angle + level / 9) / 7);
    const [x, y] = [300 + 1.5 * radius * Math.cos(angle), 550 + radius * Math.sin(angle)];
    return `${x.toFixed(2)} ${y.toFixed(2)} ${step ? "l" : "m"}`;
  });
}

const page = onePage(
  [
    text(22, 50, 745, "Survey of the north field"),
    `0.5 0.25 0 RG 0.3 w ${times(48, contour)} S`,
    times(27, (row) => `50 ${50 + row * 12} 500 0.5 re f`),
    times(11, (column) => `${50 + column * 50} 50 0.5 312 re f`),
    times(260, (i) => text(8, 58 + i % 10 * 50, 53.5 + Math.floor(i / 10) * 12, (i * 7919 % 1e5 / 100).toFixed(2))),
  ].join("\n"),
  { size: [600, 800], resources: HELVETICA },
);

const folder = mkdtempSync(join(tmpdir(), "thumbnails-"));
const run = (tool: string, ...args: (string | number)[]) => execFileSync(tool, args.map(String), { cwd: folder });
try {
  using doc = await openPdf(page);
  writeFileSync(join(folder, "page.pdf"), page);
  writeFileSync(join(folder, "own.png"), await new Response((await doc.page(1)).toImage({ width: WIDTH })).bytes());
  run("mutool", "draw", "-w", WIDTH, "-o", "mupdf.png", "page.pdf");
  run("mutool", "draw", "-w", WIDTH * OVERSAMPLING, "-o", "large.png", "page.pdf");
  run("convert", "large.png", "-scale", `${WIDTH}x${HEIGHT}`, "truth.png");
  const labelled = [["Tessera", "own.png"], ["MuPDF, 8 times as large, averaged", "truth.png"], ["MuPDF", "mupdf.png"]];
  const layout = ["-geometry", "+4+4", "-background", "#ddd", "-strip", "-depth", 8];
  run("montage", ...labelled.flatMap((pair) => ["-label", ...pair]), ...layout, resolve("docs/thumbnails.png"));
} finally {
  rmSync(folder, { recursive: true });
}
