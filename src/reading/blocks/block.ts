// What the blocks stage yields: a page's paragraphs, tables and figures in reading order.
import type { Rect } from "../../base/rect.ts";
import type { TagPlace } from "../letters/tags.ts";
import type { Line } from "../lines/line.ts";
import type { Marker } from "../lines/markers.ts";
import type { RegionKind } from "../regions/region.ts";
import type { BlockRole, TableCell } from "../types.ts";

export interface PageCell extends Omit<TableCell, "text"> {
  readonly lines: Line[];
}

export interface PageTable {
  readonly bbox: Rect;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly headRows: number;
  /** Row by row from the left. They cover the grid. */
  readonly cells: PageCell[];
}

export interface Block {
  kind: RegionKind | "footnote";
  /** All its text. Only a figure may have none. */
  lines: Line[];
  /** The blocks of one column share this. */
  flow: number;
  role: BlockRole;
  /** For the first block of an element of the structure tree. */
  tag: TagPlace | undefined;
  /** For an item of a list. */
  marker: Marker | undefined;
  /** The element that it is a part of, first or not. */
  element: TagPlace | undefined;
  /** How much of its column its last line leaves empty, in points. */
  room: number;
  /** For a table or fields. */
  table: PageTable | undefined;
  /** For a figure, on the displayed page. */
  bbox: Rect | undefined;
}

export const blockOf = (kind: Block["kind"], lines: Line[], flow: number = 0): Block => ({
  kind,
  lines,
  flow,
  role: "body",
  tag: undefined,
  marker: undefined,
  element: undefined,
  room: Infinity,
  table: undefined,
  bbox: undefined,
});
