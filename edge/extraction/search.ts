// Search through a document's pages. The web page uses it too.
import type { PdfDocument, SearchMatch, SearchOptions, TextLine } from "../../mod.ts";

/** One call ends with the page on which it has this many matches, or has read this many pages. */
const ENOUGH_MATCHES = 500;
const MOST_PAGES = 50;

export interface Found {
  readonly matches: (SearchMatch & { page: number; line: string })[];
  /** The page to go on from, if any is left. */
  readonly next?: number;
}

export async function searchFrom(doc: PdfDocument, from: number, text: string, options: SearchOptions): Promise<Found> {
  const matches: Found["matches"] = [];
  for (let page = from; page <= doc.pageCount; page++) {
    if (matches.length >= ENOUGH_MATCHES || page - from === MOST_PAGES) return { matches, next: page };
    const searched = await doc.page(page), found = await searched.search(text, options);
    const lines = found.length ? (await searched.blocks()).flatMap((block) => block.lines) : [];
    // A crowded page would cost its matches times its lines.
    for (const match of found) {
      matches.push({ page, ...match, line: matches.length < 2 * ENOUGH_MATCHES ? lineAt(match, lines) : "" });
    }
  }
  return { matches };
}

/** The text of the line in which a match starts. */
function lineAt({ quads: [corners] }: SearchMatch, lines: readonly TextLine[]): string {
  if (!corners) return "";
  const x = (corners[0].x + corners[2].x) / 2, y = (corners[0].y + corners[2].y) / 2;
  return lines.find(({ bbox }) => bbox.x0 <= x && x <= bbox.x1 && bbox.y0 <= y && y <= bbox.y1)?.text ?? "";
}
