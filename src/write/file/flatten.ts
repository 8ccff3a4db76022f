// One object as text, with gaps for what is not known yet: the numbers of other objects, and encrypted strings.
import { mapTogether } from "../../base/errors.ts";
import { Dict, type ObjectSource, PdfString, type PdfValue, Ref, Stream } from "../../syntax/objects.ts";
import { exactNumber, nameText } from "./notation.ts";
import { Link } from "./objects.ts";

/** An indirect object, known by the identity of its value. */
export interface Target {
  readonly value: Dict | Stream | PdfValue[] | PdfString;
  readonly file: ObjectSource;
  /** Its number in `file`. */
  readonly ref: Ref | undefined;
}

export type Part = string | PdfString | Target;

/** What is written in place of an object, wherever it is referred to. Null leaves it out. */
export type Replacements = Map<PdfValue, Dict | Stream | null>;

export interface FlattenOptions {
  readonly replacements?: Replacements;
  /** Sees every value, and refuses it or gives what to write in its place. */
  readonly inspect?: (value: PdfValue) => PdfValue;
  /** Writes indirect objects in place. */
  readonly inline?: boolean;
}

export class Flattener {
  readonly parts: Part[] = [];
  readonly #options: FlattenOptions;
  #depth = 0;

  constructor(options: FlattenOptions) {
    this.#options = options;
  }

  /** Adds a value itself, even if it is an indirect object. A dictionary is left open if it is `unclosed`. */
  body(value: PdfValue, file: ObjectSource, unclosed: boolean = false): this {
    if (this.#options.inspect) value = this.#options.inspect(value);
    if (value instanceof Dict) {
      const owner = value.file;
      this.#text("<<");
      mapTogether(value.entries, ([key, entry]) => {
        const item = this.#resolve(entry, owner);
        if (item === null) return;
        this.#text(nameText(key));
        this.#item(item, owner);
      });
      if (!unclosed) this.#text(">>");
    } else if (Array.isArray(value)) {
      this.#text("[");
      mapTogether(value, (item) => this.#item(this.#resolve(item, file), file));
      this.#text("]");
    } else if (value instanceof PdfString) this.parts.push(value);
    else if (typeof value === "string") this.#text(nameText(value));
    else this.#text(` ${typeof value === "number" ? exactNumber(value) : value}`);
    return this;
  }

  #resolve(written: PdfValue, owner: ObjectSource): PdfValue | Target {
    const file = written instanceof Link ? written.file : owner;
    const found = written instanceof Ref ? file.fetch(written) : written;
    if (typeof found !== "object" || found === null || found instanceof Ref) return found;
    const { replacements } = this.#options;
    let value: Target["value"] | null = found;
    while (replacements?.has(value)) value = replacements.get(value)!;
    if (value === null) return null;
    const dict = value instanceof Stream ? value.dict : value instanceof Dict ? value : undefined;
    if (dict) return dict.ref || value instanceof Stream ? { value, file: dict.file, ref: dict.ref } : value;
    // Empty arrays are not shared, since another program may add to one.
    const empty = Array.isArray(value) && !value.length;
    return written instanceof Ref && !empty ? { value, file, ref: written } : value;
  }

  #item(item: PdfValue | Target, file: ObjectSource): void {
    if (typeof item !== "object" || item === null || !("value" in item)) this.body(item, file);
    else if (!this.#options.inline) this.parts.push(item);
    else if (item.value instanceof Stream) this.body(null, file);
    else {
      item.file.context.check("nesting", ++this.#depth, "A dictionary");
      item.file.context.spend(1000 * this.parts.length);
      this.body(item.value, item.file).#depth--;
    }
  }

  #text(text: string): void {
    const { parts } = this, last = parts.length - 1;
    if (typeof parts[last] === "string") parts[last] += text;
    else parts.push(text);
  }
}

export const isTarget = (part: Part): part is Target => typeof part !== "string" && !(part instanceof PdfString);
