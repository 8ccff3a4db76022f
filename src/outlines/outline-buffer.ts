// An outline grows in one reused array and is copied out at its exact size: growing an array for each glyph costs more
// than reading the glyph. So only one outline can be under way at a time.
import { Path } from "../base/path.ts";

/** An array that a huge glyph has grown past this many numbers is let go. */
const KEPT_LENGTH = 1 << 14;

/** Starts with a fraction, so that V8 never has to change how it stores the numbers. */
const fresh = (): number[] => [0.5];

class OutlineBuffer {
  #data = fresh();
  #length = 0;

  begin(): void {
    this.#length = 0;
  }

  verb(verb: number): void {
    this.#data[this.#length++] = verb;
  }

  point(x: number, y: number): void {
    const data = this.#data, at = this.#length;
    data[at] = x;
    data[at + 1] = y;
    this.#length = at + 2;
  }

  take(): Path {
    const path = new Path(this.#data.slice(0, this.#length));
    if (this.#data.length > KEPT_LENGTH) this.#data = fresh();
    return path;
  }
}

export const outlineBuffer: OutlineBuffer = new OutlineBuffer();
