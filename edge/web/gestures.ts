// Zooming by wheel and pinch, and the keys. Scrolling and selecting are the browser's own.
import type { Point } from "../../mod.ts";
import type { Viewer } from "./viewer.ts";

export const ZOOM_STEP = 1.6;
/** The share of the view that Space moves on by, which leaves the last lines in sight. */
const SCREENFUL = 0.85;
/** Where keys mean something else. */
const OTHER_KEYS = "input, dialog, aside";

export function addGestures(view: HTMLElement, viewer: () => Viewer | undefined): void {
  function pointOf({ clientX, clientY }: MouseEvent | Touch): Point {
    const { left, top } = view.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
  function pinchOf({ touches }: TouchEvent): { middle: Point; spread: number } | undefined {
    if (touches.length !== 2) return undefined;
    const a = pointOf(touches[0]), b = pointOf(touches[1]);
    return {
      middle: { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 },
      spread: Math.max(1, Math.hypot(a.x - b.x, a.y - b.y)),
    };
  }

  // A pinch on a trackpad comes as a wheel with the control key, too.
  view.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = Math.max(-40, Math.min(40, event.deltaY * (event.deltaMode ? 30 : 1)));
    viewer()?.zoomBy(2 ** (-pixels / 80), pointOf(event));
  }, { passive: false });

  let pinch: ReturnType<typeof pinchOf>;
  view.addEventListener("touchstart", (event) => pinch = pinchOf(event), { passive: true });
  view.addEventListener("touchmove", (event) => {
    const before = pinch;
    pinch = pinchOf(event);
    if (!before || !pinch) return;
    if (event.cancelable) event.preventDefault();
    viewer()?.zoomBy(pinch.spread / before.spread, before.middle);
    viewer()?.scrollBy(before.middle.x - pinch.middle.x, before.middle.y - pinch.middle.y);
  }, { passive: false });
}

export function addKeys(view: HTMLElement, viewer: () => Viewer | undefined, turn: (pages: number) => void): void {
  const keys = new Map(Object.entries<(viewer: Viewer, event: KeyboardEvent) => void>({
    " ": (viewer, { shiftKey }) => viewer.scrollBy(0, view.clientHeight * (shiftKey ? -SCREENFUL : SCREENFUL)),
    "Home": (viewer) => viewer.go(1),
    "End": (viewer) => viewer.goToEnd(),
    "PageUp": () => turn(-1),
    "PageDown": () => turn(1),
    "+": (viewer) => viewer.zoomBy(ZOOM_STEP),
    "=": (viewer) => viewer.zoomBy(ZOOM_STEP),
    "-": (viewer) => viewer.zoomBy(1 / ZOOM_STEP),
    "0": (viewer) => viewer.fit(),
  }));
  document.addEventListener("keydown", (event) => {
    const action = keys.get(event.key), shown = viewer(), target = event.target as Element;
    if (!action || !shown || event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.closest(event.key === " " ? `${OTHER_KEYS}, button` : OTHER_KEYS)) return;
    event.preventDefault();
    action(shown, event);
  });
}
