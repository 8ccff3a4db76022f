// Many writers wrap each item in q and Q, and set the same font, colour and pen every time. The items then share one
// copy of each, which is much of a large scene's memory.
import type { Paint } from "../scene/items.ts";
import type { LineStyle, TextState } from "../scene/state.ts";

/** The latest part of each kind that an operator made, and for the first two what it was made from. */
export class RecentParts {
  textFrom: TextState | undefined = undefined;
  text: TextState | undefined = undefined;
  lineFrom: LineStyle | undefined = undefined;
  lineKey = "";
  line: LineStyle | undefined = undefined;
  paint: Paint | undefined = undefined;
}
