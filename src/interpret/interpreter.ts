// Runs one content stream and records a scene. The operators themselves are in operators/.
import type { Context } from "../base/context.ts";
import type { Matrix } from "../base/matrix.ts";
import type { Font } from "../fonts/font.ts";
import type { FontLoader } from "../fonts/load.ts";
import type { GraphicsState, Mark, SceneItem } from "../scene/items.ts";
import { END_OF_DATA, LEXING_WORK } from "../syntax/lexer.ts";
import type { PdfValue, Stream } from "../syntax/objects.ts";
import { ContentReader } from "./content-reader.ts";
import { operatorTable } from "./operators/all.ts";
import { fitOperands } from "./operators/operator.ts";
import { PathBuilder } from "./path-builder.ts";
import { RecentParts } from "./recent-parts.ts";
import type { Resources } from "./resources.ts";
import { TextObject } from "./text-object.ts";

export type MutableState = { -readonly [Key in keyof GraphicsState]: GraphicsState[Key] };

/** What all the content streams behind one scene share. */
export interface Recording {
  readonly context: Context;
  readonly fonts: FontLoader;
  /** For reading: leaves out shadings, patterns and groups, and all graphics after `graphicsLeft` operators. */
  readonly textOnly: boolean;
  graphicsLeft: number;
  /** The forms being run, outermost first. */
  readonly forms: Stream[];
  /** Estimated memory of the scene so far. */
  bytes: number;
}

/** Where a content stream starts from. */
export interface Start {
  readonly resources: Resources;
  readonly state: GraphicsState;
  readonly mark?: Mark;
  readonly owner?: Stream;
  readonly colorLocked?: boolean;
}

const OPERATOR_WORK = 40;
const STREAM_WORK = 2000;
/** Scrambled content has faults by the hundred thousand, and the first tell as much as all. */
const MOST_NAMED_FAULTS = 200, FAULT_WORK = 400;
const ITEM_BYTES = 96;
/** A state, and each part of it that it does not share with the one before. */
const STATE_BYTES = 120, PART_BYTES = 150;
/** Saved states count as memory once there are more than this. */
const FEW_SAVED_STATES = 64;
/** Deeper saves than this share their slot, so that a stream of q alone cannot fill memory. */
const MOST_SAVED_STATES = 65_536;

export class Interpreter {
  readonly recording: Recording;
  readonly context: Context;
  readonly resources: Resources;
  /** The form that is being run, if any. */
  readonly owner: Stream | undefined;
  /** The CTM at the start, to which patterns are anchored. */
  readonly baseMatrix: Matrix;
  /** For each open marked-content sequence, the mark to go back to. */
  readonly outerMarks: (Mark | undefined)[] = [];
  readonly items: SceneItem[] = [];
  readonly path: PathBuilder = new PathBuilder();
  readonly text: TextObject = new TextObject();
  readonly recent: RecentParts = new RecentParts();
  /** For reading. Use `edit` to change it and `share` to keep it. */
  state: GraphicsState;
  mark: Mark | undefined;
  /** In an uncoloured pattern, and in a glyph after d1, colour operators do nothing. */
  colorLocked: boolean;
  /** How many BX sections are open, in which unknown operators are no damage. */
  compatibility = 0;
  /** Of the content being run. */
  reader: ContentReader | undefined = undefined;
  /** The fonts that this content has chosen. */
  fontsByName: Map<string, Font> | undefined = undefined;
  readonly #saved: GraphicsState[] = [];
  #mostSaved = FEW_SAVED_STATES;
  #faults = 0;
  #shared = true;
  #lastShared: GraphicsState;

  constructor(recording: Recording, start: Start) {
    this.recording = recording;
    this.context = recording.context;
    this.resources = start.resources;
    this.owner = start.owner;
    this.state = this.#lastShared = start.state;
    this.baseMatrix = start.state.ctm;
    this.mark = start.mark;
    this.colorLocked = start.colorLocked ?? false;
  }

  run(content: Uint8Array): SceneItem[] {
    const { context } = this;
    const { recording } = this, { textOnly } = recording;
    const operators = operatorTable();
    const reader = this.reader = new ContentReader(content, this.resources);
    const { operands } = reader;
    context.spend(STREAM_WORK + content.length * LEXING_WORK);
    context.keep(content.length);
    for (let keyword = reader.next(); keyword !== END_OF_DATA; keyword = reader.next()) {
      context.spend(OPERATOR_WORK);
      const operator = operators.get(keyword) ?? operators.get(reader.splitKeyword());
      if (!operator) {
        if (!this.compatibility) this.#warn(reader, "is unknown");
      } else if (textOnly && operator.graphic && --recording.graphicsLeft < 0) continue;
      else if (!fitOperands(operator, reader)) this.#warn(reader, "has wrong operands");
      else {
        try {
          if (operator.signature === "*") operator.run(this, operands.slice(0, reader.count) as PdfValue);
          else operator.run(this, operands[0], operands[1], operands[2], operands[3], operands[4], operands[5]);
        } catch (error) {
          context.survive("damaged-content", `${nameOf(reader)} failed`, error);
        }
      }
    }
    context.kept -= content.length;
    return this.items;
  }

  /** The state, copied first if an item or the stack holds it. */
  edit(): MutableState {
    if (this.#shared) {
      const { ctm, clip, fill, stroke, fillAlpha, strokeAlpha, blendMode, softMask, line, text, rare } = this.state;
      this.state = { ctm, clip, fill, stroke, fillAlpha, strokeAlpha, blendMode, softMask, line, text, rare };
      this.#shared = false;
    }
    return this.state;
  }

  /** The state, for an item to keep. */
  share(): GraphicsState {
    const { state } = this, last = this.#lastShared;
    if (state !== last) {
      const parts = +(state.ctm !== last.ctm) + +(state.fill !== last.fill) + +(state.stroke !== last.stroke) +
        +(state.line !== last.line) + +(state.text !== last.text) + +(state.rare !== last.rare);
      const bytes = STATE_BYTES + parts * PART_BYTES;
      // The item that takes the state checks both sums.
      this.recording.bytes += bytes;
      this.context.kept += bytes;
      this.#lastShared = state;
    }
    this.#shared = true;
    return this.state;
  }

  save(): void {
    this.#shared = true;
    if (this.#saved.length < MOST_SAVED_STATES) this.#saved.push(this.state);
    if (this.#saved.length > this.#mostSaved) {
      this.#mostSaved++;
      this.context.keep(STATE_BYTES + 6 * PART_BYTES);
    }
  }

  restore(): void {
    this.state = this.#saved.pop() ?? this.state;
    this.#shared = true;
  }

  /** Adds an item that holds about `bytes` of data of its own. */
  add(item: SceneItem, bytes: number): void {
    this.charge(ITEM_BYTES + bytes);
    this.items.push(item);
  }

  /** Counts memory that the scene will keep. */
  charge(bytes: number): void {
    this.context.check("sceneBytes", this.recording.bytes += bytes, "The page's display list");
    this.context.keep(bytes);
  }

  #warn(reader: ContentReader, problem: string): void {
    reader.noteError();
    if (++this.#faults <= MOST_NAMED_FAULTS) this.context.warn("damaged-content", `${nameOf(reader)} ${problem}`);
    else this.context.spend(FAULT_WORK);
  }
}

const nameOf = (reader: ContentReader): string => `The operator ${JSON.stringify(reader.lexer.keywordText)}`;
