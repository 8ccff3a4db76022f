// Watermarks and stamps: text that lies over the page, and is no part of its lines, columns or tables.
import type { Budget } from "../../base/limits.ts";
import { artifactOf } from "../letters/collect.ts";
import { type Span, usualSize } from "../lines/spans.ts";

/** How many times the body's size turned text is at least, and level text that lies over other text. */
const TURNED_SCALE = 1.3;
const LEVEL_SCALE = 2;
/** Translucent text is an overlay even where it covers nothing. */
const MOST_ALPHA = 0.6;
const CAP_HEIGHT = 0.65;

/** Takes the overlays out of the frames, and gives them. */
export function takeOverlays(frames: Span[][], budget: Budget): Span[] {
  const overlays: Span[] = [], body = frames.length ? usualSize(frames.length > 1 ? frames.flat() : frames[0]) : 0;
  frames.forEach((spans, i) => {
    const found = new Set(spans.filter((span) => isOverlay(span, body, spans, i > 0, budget)));
    if (!found.size) return;
    for (const span of found) overlays.push(span);
    frames[i] = spans.filter((span) => !found.has(span));
  });
  for (let i = frames.length - 1; i >= 0; i--) if (!frames[i].length) frames.splice(i, 1);
  return overlays;
}

function isOverlay(span: Span, body: number, others: readonly Span[], aside: boolean, budget: Budget): boolean {
  const { annotation, item } = span.tokens[0].run;
  if (annotation && /^(?:Stamp|Watermark)$/.test(annotation.name("Subtype") ?? "")) return true;
  if (artifactOf(item.mark)?.name("Subtype") === "Watermark") return true;
  if (span.size < TURNED_SCALE * body) return false;
  if (aside && span.frame % 90 !== 0) return true;
  if (span.size < LEVEL_SCALE * body || span.length < 3) return false;
  if (item.state.fillAlpha <= MOST_ALPHA) return true;
  budget.spend(others.length);
  return others.some((other) =>
    other.size * LEVEL_SCALE <= span.size && other.v - 0.5 * other.size < span.v &&
    other.v > span.v - CAP_HEIGHT * span.size &&
    Math.min(other.u1, span.u1) - Math.max(other.u0, span.u0) > other.size
  );
}
