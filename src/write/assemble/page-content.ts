// A page's dictionary for the output: with what it inherited, and with what was drawn on it.
import { concatBytes, fromLatin1, NO_BYTES } from "../../base/bytes.ts";
import { Matrix } from "../../base/matrix.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { inheritedFrom } from "../../document/core/page-tree.ts";
import { ContentReader } from "../../interpret/content-reader.ts";
import { pageContent } from "../../interpret/content.ts";
import { END_OF_DATA } from "../../syntax/lexer.ts";
import { type Dict, dictOf, type PdfValue, Stream } from "../../syntax/objects.ts";
import { ContentWriter, type PageWork } from "../content/content-writer.ts";
import type { Session } from "../content/session.ts";
import { assign, copyDict, copyObject, newDict, newStream, unite } from "../file/objects.ts";
import { isRedrawn, type Sheet } from "../sheet.ts";
import type { Placed } from "./assembly.ts";

const SPACE = 32;
const CLOSERS: Readonly<Record<string, string>> = { q: "Q", BT: "ET", BMC: "EMC", BDC: "EMC" };

/** Inherited resources, made into objects that the pages can share. */
export type SharedResources = Map<Dict, Dict>;

export function placePage(sheet: Sheet, session: Session, shared: SharedResources): Placed {
  const { source, geometry: { boxes, rotation } } = sheet, resources = source && resourcesOf(source, shared);
  const dict = copyObject(source?.dict, {
    Type: "Page",
    Kids: undefined,
    MediaBox: boxes.media.toArray(),
    CropBox: boxes.crop.equals(boxes.media) ? undefined : boxes.crop.toArray(),
    Rotate: rotation || (source && inheritedFrom(source.node, (node) => node.has("Rotate")) && 0),
    Resources: resources ?? newDict(),
  });
  if (!isRedrawn(sheet)) {
    if (source) dict.entries.set("Contents", oneOrAll(contentStreams(source)));
    return { sheet, dict, work: undefined, kept: undefined, links: new Map() };
  }

  const work: PageWork = { session, home: source, pieces: [], forms: new Map(), drawn: new Set(), untagged: false };
  const survey = source && surveyContent(source);
  const writer = new ContentWriter(work, { resources, bbox: boxes.media, firstMcid: survey?.nextMcid ?? 0 });
  const layer = (drawings: Sheet["front"]) => drawings.length ? writer.write(drawings, Matrix.identity) : NO_BYTES;
  const back = layer(sheet.back);
  const middle = sheet.elements && writer.write(sheet.elements, sheet.original.matrix.invert(), source?.scene().items);
  const front = layer(sheet.front);
  const stream = (...parts: Uint8Array[]) => newStream({}, concatBytes(parts));
  const Contents = middle || !survey ? stream(back, middle ?? NO_BYTES, front) : [
    stream(back, fromLatin1("q\n")),
    ...survey.mended ? [stream(survey.mended)] : contentStreams(source),
    stream(fromLatin1(`\n${survey.closers}\nQ\n`), front),
  ];
  // A thumbnail, or the private data of the program that made the page, would still hold what was there before.
  assign(dict, { Contents, Resources: writer.resources.toDict(), Thumb: undefined });
  if (middle) assign(dict, { PieceInfo: undefined });
  return { sheet, dict, work, kept: middle && writer.marks.kept, links: new Map() };
}

const oneOrAll = (streams: Stream[]): PdfValue => streams.length > 1 ? streams : streams[0] ?? null;

const contentStreams = ({ dict }: PageCore): Stream[] =>
  (dict.array("Contents") ?? [dict.get("Contents")]).filter((part) => part instanceof Stream);

function resourcesOf(page: PageCore, shared: SharedResources): Dict | undefined {
  const { node } = page,
    holder = inheritedFrom(node, (dict) => dict.dict("Resources")),
    own = holder?.dict("Resources");
  if (!own) return undefined;
  const above = node.parent && inheritedFrom(node.parent, (dict) => dict !== holder && dict.has("Resources"));
  const fallback = above?.dict("Resources");
  if (fallback && fallback !== own) return withFallback(page, own, fallback);
  if (holder === page.dict || own.ref) return own;
  return shared.get(own) ?? shared.set(own, copyObject(own)).get(own);
}

/** Viewers find further up the tree the names that a page's own resources lack; the new tree has none there. */
function withFallback(page: PageCore, own: Dict, fallback: Dict): Dict {
  const reader = new ContentReader(pageContent(page.dict), page.resources()), names = new Set<PdfValue>();
  while (reader.next() !== END_OF_DATA) {
    for (const operand of reader.operands.slice(0, reader.count)) if (typeof operand === "string") names.add(operand);
  }
  let resources = own;
  for (const category of fallback.entries.keys()) {
    const offered = copyDict(fallback.dict(category));
    for (const name of offered.entries.keys()) {
      if (!names.has(name) || own.dict(category)?.has(name)) offered.entries.delete(name);
    }
    if (offered.entries.size) resources = copyDict(resources, { [category]: unite(own.dict(category), offered) });
  }
  return resources;
}

/** What it takes to draw after a page's content, whatever state that leaves. */
function surveyContent(page: PageCore): { closers: string; mended: Uint8Array | undefined; nextMcid: number } {
  const content = pageContent(page.dict), resources = page.resources(), reader = new ContentReader(content, resources);
  const { lexer, operands } = reader, open: Record<string, number> = { ET: 0, EMC: 0, Q: 0 };
  let mended: Uint8Array | undefined, nextMcid = 0;
  page.context.spend(content.length);
  while (reader.next() !== END_OF_DATA) {
    if (/^[qQ]{2}|.[qQ]$/.test(lexer.keywordText)) reader.splitKeyword();
    const operator = lexer.keywordText.slice(0, lexer.position - lexer.keywordStart);
    if (Object.hasOwn(CLOSERS, operator)) open[CLOSERS[operator]] = operator === "BT" ? 1 : open[CLOSERS[operator]] + 1;
    else if (open[operator] > 0) open[operator]--;
    // A restore with no save does nothing now, but would undo the save that is put before the content.
    else if (operator === "Q") (mended ??= content.slice())[lexer.keywordStart] = SPACE;
    if (operator !== "BDC") continue;
    const list = typeof operands[1] === "string" ? resources.find("Properties", operands[1]) : operands[1];
    nextMcid = Math.max(nextMcid, Math.floor(dictOf(list)?.number("MCID") ?? -1) + 1);
  }
  return {
    closers: Object.entries(open).map(([closer, count]) => `${closer} `.repeat(count)).join(""),
    mended,
    nextMcid,
  };
}
