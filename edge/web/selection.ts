// Selecting by mouse. Between words that are placed one by one, a browser takes the pointer to be at the start of the
// page, so a drag that strays into a margin would jump. Here it counts as being at the nearest word.
import type { Point } from "../../mod.ts";

/** A word on the pointer's own line is nearer than one as far above or below. */
const VERTICAL_WEIGHT = 8;

type Caret = [node: Node, offset: number];

export function addSelection(view: HTMLElement): void {
  let anchor: Caret | undefined, frame = 0;
  view.addEventListener("mousedown", (event) => {
    const target = event.target as Element, isPlain = event.button === 0 && event.detail === 1 && !event.shiftKey;
    anchor = isPlain && target !== view && !target.closest("a") ? caretNear(view, event) : undefined;
  });
  function extend(event: MouseEvent): void {
    const from = anchor;
    if (event.type === "mouseup" || !event.buttons) anchor = undefined;
    if (!from) return;
    // After the browser's own change, and before it is painted.
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      const to = caretNear(view, event);
      if (to && from[0].isConnected) getSelection()?.setBaseAndExtent(...from, ...to);
    });
  }
  for (const type of ["mousemove", "mouseup"] as const) addEventListener(type, extend);
  // A drag that starts on selected text selects anew.
  view.addEventListener("dragstart", (event) => event.preventDefault());
}

function nearest(elements: Iterable<Element>, { x, y }: Point): Element | undefined {
  let found: Element | undefined, least = Infinity;
  for (const element of elements) {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const distance = Math.max(0, left - x, x - right) + VERTICAL_WEIGHT * Math.max(0, top - y, y - bottom);
    // Of two that overlap, the later is on top.
    if (distance <= least) [found, least] = [element, distance];
  }
  return found;
}

function caretNear(view: HTMLElement, { x, y }: Point): Caret | undefined {
  const paper = nearest(view.querySelectorAll(".paper:has(span)"), { x, y });
  const word = paper && nearest(paper.querySelectorAll("span"), { x, y }), text = word?.firstChild;
  if (!word || !text) return undefined;
  const { left, top, right, bottom } = word.getBoundingClientRect();
  const caret = document.caretPositionFromPoint?.(x, Math.max(top + 1, Math.min(bottom - 1, y)));
  if (caret?.offsetNode === text) return [text, caret.offset];
  const length = text.textContent!.length;
  return [text, Math.round(length * Math.max(0, Math.min(1, (x - left) / (right - left || 1))))];
}
