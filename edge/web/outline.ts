// The document's bookmarks, as a tree of links.
import type { OutlineItem } from "../../mod.ts";
import { byId, element, note } from "./dom.ts";
import { anchorTo, type Follow } from "./overlay.ts";

/** `items` is undefined while they are read, and null after a failure. */
export function showOutline(items: readonly OutlineItem[] | null | undefined, follow: Follow): void {
  const lack = items ? "This document has no outline." : items === null ? "The outline could not be read." : "Reading…";
  byId("outline").replaceChildren(items?.length ? listOf(items, follow) : note(lack));
}

function listOf(items: readonly OutlineItem[], follow: Follow): HTMLElement {
  const list = element("ul");
  for (const item of items) {
    const title = anchorTo(item, follow) ?? element("span"), entry = element("li");
    title.append(element("span", { dir: "auto" }, item.title), element("small", {}, `${item.destination?.page ?? ""}`));
    title.className = "bookmark";
    entry.append(
      item.children.length
        ? element("details", { open: item.open }, element("summary", {}, title), listOf(item.children, follow))
        : title,
    );
    list.append(entry);
  }
  return list;
}
