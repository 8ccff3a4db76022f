// Where the figures without text stand among a page's blocks.
import { boxOfLines } from "../lines/line.ts";
import type { Block } from "./block.ts";

export function withPictures(blocks: readonly Block[], pictures: readonly Block[]): Block[] {
  const all = [...blocks];
  for (const picture of pictures) all.splice(placeOf(picture, all), 0, picture);
  return all;
}

/** A figure without text comes before the nearest block under it, or else after the nearest above. */
function placeOf({ bbox }: Block, blocks: readonly Block[]): number {
  const { x0, y0, x1, y1 } = bbox!;
  let place = blocks.length, least = Infinity;
  blocks.forEach((block, i) => {
    const box = block.bbox ?? boxOfLines(block.lines), isUnder = box.y0 > (y0 + y1) / 2;
    const distance = (isUnder ? Math.abs(box.y0 - y1) : 2 * Math.abs(y0 - box.y1)) +
      (box.x1 < x0 || box.x0 > x1 ? 1000 : 0);
    if (distance < least) [place, least] = [isUnder ? i : i + 1, distance];
  });
  // A short heading between the two, or a picture on its left, comes first although it is not straight above.
  const isBefore = (block: Block | undefined) => {
    const box = block && (block.bbox ?? boxOfLines(block.lines)), above = blocks[place - 1];
    if (!box || !above || box.y0 < (above.bbox ?? boxOfLines(above.lines)).y0) return false;
    return box.y1 <= y0 || !block.lines.length && box.x1 <= x0 && box.y0 < y1;
  };
  while (isBefore(blocks[place])) place++;
  return place;
}
