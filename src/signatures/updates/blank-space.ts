// Whether a place on a page is free for a signature. It is judged on pixels, so that text, outlines and scans count
// alike. Rules, dotted lines, tints and specks are what people sign on.
import type { Rect } from "../../base/rect.ts";
import type { PdfPage } from "../../document/page.ts";

// In points.
const THICKEST_RULE = 2.5;
const SHORTEST_RULE = 20;
const WIDEST_GAP_IN_RULE = 4;
/** A widget may graze what stands beside it by this much. */
export const GRAZE = 1.5;
/** In square points: less than a small digit 1. */
const MOST_STRAY_INK = 2.5;

const PIXELS_PER_POINT = 2;
const MOST_PIXELS = 1 << 21;
/** A pixel is ink if it is this many levels of grey away from the paper. */
const INK_CONTRAST = 64;

/** `box` is on the page as displayed. */
export async function isBlank(page: PdfPage, box: Rect, signal: AbortSignal | undefined): Promise<boolean> {
  // With a margin, in which a rule that only ends inside the box can be told for one.
  const around = box.expand(SHORTEST_RULE);
  const scale = Math.min(PIXELS_PER_POINT, Math.sqrt(MOST_PIXELS / (around.width * around.height)));
  const toPixels = ({ x0, y0, x1, y1 }: Rect) => [x0, y0, x1, y1].map((at) => Math.max(0, Math.round(at * scale)));
  const [x, y, right, bottom] = toPixels(around), region = { x, y, width: right - x || 1, height: bottom - y || 1 };
  const { data, width, height } = await page.render({ scale, region, color: "gray", annotations: false, signal });

  const gray = Uint8Array.from({ length: width * height }, (_, i) => data[4 * i]);
  const paper = gray.slice().sort()[gray.length >> 1];
  const ink = gray.map((level) => Math.abs(level - paper) > INK_CONTRAST ? 1 : 0), marks = ink.slice();
  eraseRules(ink, marks, { length: width, step: 1 }, { length: height, step: width }, scale);
  eraseRules(ink, marks, { length: height, step: width }, { length: width, step: 1 }, scale);

  const graze = Math.min(GRAZE, box.width / 8, box.height / 8), [x0, y0, x1, y1] = toPixels(box.expand(-graze));
  let stray = 0;
  for (let row = y0 - y; row < Math.min(y1 - y, height); row++) {
    for (let column = x0 - x; column < Math.min(x1 - x, width); column++) stray += marks[row * width + column];
  }
  return stray <= MOST_STRAY_INK * scale * scale;
}

/** A direction in an image: its number of pixels, and the distance between two of them in the array. */
interface Axis {
  readonly length: number;
  readonly step: number;
}

/** Clears in `marks` the long thin runs of `ink` along one axis. Their gaps take in dots, crossings and corners. */
function eraseRules(ink: Uint8Array, marks: Uint8Array, along: Axis, across: Axis, scale: number): void {
  const thickest = Math.ceil(THICKEST_RULE * scale), gap = Math.ceil(WIDEST_GAP_IN_RULE * scale);
  const isThin = (line: number, at: number): boolean => {
    const inked = (other: number) => other >= 0 && other < across.length && ink[other * across.step + at * along.step];
    let first = line, last = line;
    while (last - first < thickest && inked(first - 1)) first--;
    while (last - first < thickest && inked(last + 1)) last++;
    return last - first < thickest;
  };
  for (let line = 0; line < across.length; line++) {
    const origin = line * across.step;
    for (let at = 0, start = 0, last = -Infinity; at <= along.length; at++) {
      const isEnd = at === along.length;
      if (!isEnd && !(ink[origin + at * along.step] && isThin(line, at))) continue;
      if (isEnd || at - last > gap) {
        if (last - start >= SHORTEST_RULE * scale) {
          const end = Math.min(along.length - 1, last + thickest);
          for (let i = Math.max(0, start - thickest); i <= end; i++) marks[origin + i * along.step] = 0;
        }
        start = at;
      }
      last = at;
    }
  }
}
