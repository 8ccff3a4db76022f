// A page's content and annotations as scenes.
import type { Context } from "../base/context.ts";
import type { FontLoader } from "../fonts/load.ts";
import { INITIAL_STATE } from "../scene/initial-state.ts";
import type { Scene } from "../scene/items.ts";
import type { Dict } from "../syntax/objects.ts";
import { forgetContent, pageContent } from "./content.ts";
import { groupOf } from "./forms.ts";
import { Interpreter, type Recording } from "./interpreter.ts";
import type { Resources } from "./resources.ts";

/** Enough for the rules of any table, and a bound on what the text of a map costs. */
const GRAPHICS_FOR_READING = 40_000;

export function startRecording(context: Context, fonts: FontLoader, textOnly: boolean): Recording {
  return { context, fonts, textOnly, graphicsLeft: GRAPHICS_FOR_READING, forms: [], bytes: 0 };
}

export function interpretPage(recording: Recording, page: Dict, resources: Resources): Scene {
  const items = new Interpreter(recording, { resources, state: INITIAL_STATE }).run(pageContent(page));
  const group = recording.textOnly ? undefined : groupOf(page, resources);
  forgetContent(page);
  return { items, group, bytes: recording.bytes };
}
