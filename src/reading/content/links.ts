// The links of a page that lead to the web.
import type { Rect } from "../../base/rect.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { annotationsWhere } from "../../interpret/annotations.ts";
import type { Dict } from "../../syntax/objects.ts";

export interface WebLink {
  readonly box: Rect;
  readonly url: string;
}

/** Other schemes can run code or reach local files. */
const SAFE_URL = /^(?:https?:\/\/|ftp:\/\/|mailto:|tel:)/i;

const MOST_LINKS = 2000;

export function webLinksOf(page: PageCore): WebLink[] {
  // Counted without being held, since a page can have more links than memory.
  let count = 0;
  const leadsOut = (dict: Dict) => !!dict.dict("A")?.has("URI");
  annotationsWhere(page.dict, (dict) => (count += Number(leadsOut(dict))) < 0);
  if (count > MOST_LINKS) {
    page.context.warn("unsupported", `The page has ${count} links, and its text is given without them`);
  }
  return (count && count <= MOST_LINKS ? annotationsWhere(page.dict, leadsOut) : []).flatMap((dict) => {
    const uri = dict.dict("A")?.text("URI")?.trim().replace(/^www\./, "https://www."), rect = dict.rect("Rect");
    if (!uri || !rect || dict.name("Subtype") !== "Link" || !SAFE_URL.test(uri)) return [];
    return { box: rect.transform(page.geometry.matrix), url: encodeUrl(uri) };
  });
}

/** Encodes whatever could end a URL in Markdown or HTML. */
export const encodeUrl = (url: string): string =>
  url.toWellFormed().replace(
    /[^!#-&*-;=?-[\]_a-z~]/gu,
    (character) => /['()]/.test(character) ? `%${character.charCodeAt(0).toString(16)}` : encodeURIComponent(character),
  );
