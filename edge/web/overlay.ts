// What lies over a page's picture: its words, unseen but there to be selected, and its links.
import type { Link, Target, Word } from "../../mod.ts";
import { element } from "./dom.ts";
import type { PageContent } from "./reader.ts";

/** As in the style sheet. Each word is set in this, and then stretched over its box. */
const FONT_SIZE = 32;
/** Other schemes can run code or reach local files. */
const SAFE_PROTOCOLS = ["http:", "https:", "ftp:", "mailto:", "tel:"];

const ruler = element("canvas").getContext("2d")!;
ruler.font = `${FONT_SIZE}px sans-serif`;

/** Gives what following a target inside the document does, or undefined if it leads nowhere. */
export type Follow = (target: Target) => (() => void) | undefined;

export function overlayOf({ blocks, links }: PageContent, follow: Follow): HTMLElement {
  const overlay = element("div", { className: "overlay" });
  for (const { lines } of blocks) {
    for (const { words } of lines) {
      words.forEach((word, i) => overlay.append(wordOf(word, word.spaceAfter && i < words.length - 1)));
      overlay.append(element("br"));
    }
  }
  for (const link of links) overlay.append(linkOver(link, follow) ?? "");
  return overlay;
}

function wordOf({ text, quad: [origin, along, , below] }: Word, spaced: boolean): HTMLElement {
  const span = element("span", {}, spaced ? `${text} ` : text), width = ruler.measureText(text).width || 1;
  const across = [along.x - origin.x, along.y - origin.y].map((side) => side / width);
  const down = [below.x - origin.x, below.y - origin.y].map((side) => side / FONT_SIZE);
  span.style.transform = `matrix(${[...across, ...down, origin.x, origin.y].join()})`;
  return span;
}

function linkOver(link: Link, follow: Follow): HTMLElement | undefined {
  const anchor = anchorTo(link, follow), { x0, y0, x1, y1 } = link.bbox;
  if (!anchor) return undefined;
  anchor.ariaLabel = link.text || anchor.title || "Link";
  anchor.draggable = false;
  Object.assign(anchor.style, { left: `${x0}px`, top: `${y0}px`, width: `${x1 - x0}px`, height: `${y1 - y0}px` });
  return anchor;
}

/** An empty link to a target, unless it leads nowhere or to what a stranger's file should not open. */
export function anchorTo(target: Target, follow: Follow): HTMLAnchorElement | undefined {
  const go = follow(target);
  if (!go) return webLink(target.url);
  const anchor = element("a", { href: "#", title: target.destination ? `Page ${target.destination.page}` : "" });
  anchor.onclick = (event) => {
    event.preventDefault();
    go();
  };
  return anchor;
}

export function webLink(address: string | undefined): HTMLAnchorElement | undefined {
  const text = address?.trim().replace(/^www\./, "https://www.") ?? "", url = URL.canParse(text) && new URL(text);
  if (!url || !SAFE_PROTOCOLS.includes(url.protocol)) return undefined;
  return element("a", { href: url.href, title: url.href, target: "_blank", rel: "noopener noreferrer" });
}
