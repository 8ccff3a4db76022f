// Outlines to straight edges in fixed point. What is kept never depends on the window, only whether it is kept: that is
// why a tile equals the same part of the whole.
import type { Budget } from "../base/limits.ts";
import type { Matrix } from "../base/matrix.ts";
import { CLOSE, CURVE, MOVE, type Path, QUAD } from "../base/path.ts";
import { type Box, box, LARGEST_SIDE } from "./box.ts";

/** Edge coordinates count 256ths of a pixel. */
export const ONE = 256;
/** How far a chord may lie from its curve, in pixels. It is finer than any flatness that a file may ask for. */
export const TOLERANCE = 0.1;
const MOST_CHORDS = 1000;
const FAR = 2 * LARGEST_SIDE;
/** Makes a coordinate positive and adds a half, so that truncating rounds it. */
const ROUNDING_BIAS = FAR * ONE + 0.5;
/** Squared second differences below which a curve is one chord. */
const FLAT_QUADRATIC = (TOLERANCE * 4) ** 2;
const FLAT_CUBIC = (TOLERANCE / 0.75) ** 2;
const KEPT_CAPACITY = 1 << 14;
const EDGE_WORK = 8;
/** In ordinary edges: what one piece of an edge that is out of range costs. */
const FAR_EDGE_COST = 8;

/** The chords that a curve needs, given the length of its greatest second difference times its degree's factor. */
export function chordCount(deviation: number): number {
  return Math.min(MOST_CHORDS, Math.sqrt(deviation / TOLERANCE) + 1) | 0;
}

export class EdgeList {
  /** x0, y0, x1, y1 for each edge. */
  data: Int32Array = new Int32Array(0);
  length = 0;
  /** The box of every point given, kept or not, in fixed point. */
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  window: Box = box(0, 0, 0, 0);
  #budget: Budget | undefined;
  /** The pen and the subpath's start, in pixels. A typed array, since V8 boxes fractions that it keeps in fields. */
  readonly #pen = new Float64Array(4);
  /** The pen in fixed point, which holds only while it is in range. */
  #x = 0;
  #y = 0;
  #near = true;
  #farEdges = 0;

  /** Starts a shape, of which only the part in `window` will be painted. */
  begin(window: Box, budget: Budget): void {
    if (this.data.length !== KEPT_CAPACITY) this.data = new Int32Array(KEPT_CAPACITY);
    this.length = this.#farEdges = 0;
    this.minX = this.minY = FAR * ONE;
    this.maxX = this.maxY = -FAR * ONE;
    this.window = window;
    this.#budget = budget;
    const pen = this.#pen;
    pen[0] = pen[2];
    pen[1] = pen[3];
    this.moveTo(0, 0);
  }

  /** Ends the shape, and lets go of the document. */
  end(): void {
    this.close();
    this.#budget?.spend(this.length * EDGE_WORK);
    this.#budget = undefined;
  }

  /** Lets go of a buffer that a huge path has grown. */
  release(): void {
    if (this.data.length > KEPT_CAPACITY) this.data = new Int32Array(0);
    this.#budget = undefined;
  }

  moveTo(x: number, y: number): void {
    this.close();
    const pen = this.#pen;
    pen[0] = pen[2] = x;
    pen[1] = pen[3] = y;
    this.#near = x > -FAR && x < FAR && y > -FAR && y < FAR;
    this.#x = toFixed(x);
    this.#y = toFixed(y);
  }

  lineTo(x: number, y: number): void {
    const pen = this.#pen, near = x > -FAR && x < FAR && y > -FAR && y < FAR;
    const fixedX = toFixed(x), fixedY = toFixed(y);
    if (near && this.#near) this.#add(this.#x, this.#y, fixedX, fixedY);
    else this.#addFar(finite(pen[0]), finite(pen[1]), finite(x), finite(y));
    pen[0] = x;
    pen[1] = y;
    this.#near = near;
    this.#x = fixedX;
    this.#y = fixedY;
  }

  close(): void {
    const pen = this.#pen;
    if (pen[0] !== pen[2] || pen[1] !== pen[3]) this.lineTo(pen[2], pen[3]);
  }

  /** The weights are the size of a unit of x and of y in pixels, for a shape that is oversampled. */
  addPath({ data }: Path, { a, b, c, d, e, f }: Matrix, xWeight: number = 1, yWeight: number = 1): void {
    let x = 0, y = 0;
    for (let i = 0; i < data.length;) {
      const verb = data[i++];
      if (verb === CLOSE) continue;
      // The last point is the end; a curve's control points come before it.
      const last = verb === CURVE ? i + 4 : verb === QUAD ? i + 2 : i, lastX = data[last], lastY = data[last + 1];
      const endX = a * lastX + c * lastY + e, endY = b * lastX + d * lastY + f;
      if (last !== i) {
        const firstX = data[i], firstY = data[i + 1];
        const x1 = a * firstX + c * firstY + e, y1 = b * firstX + d * firstY + f;
        if (verb === QUAD) this.#addQuadratic(x, y, x1, y1, endX, endY, xWeight, yWeight);
        else {
          const x2 = a * data[i + 2] + c * data[i + 3] + e, y2 = b * data[i + 2] + d * data[i + 3] + f;
          this.#addCubic(x, y, x1, y1, x2, y2, endX, endY, xWeight, yWeight);
        }
      }
      if (verb === MOVE) this.moveTo(x = endX, y = endY);
      else this.lineTo(x = endX, y = endY);
      i = last + 2;
    }
  }

  /** Adds a curve's chords but the last. Most curves of small text need no other. */
  #addQuadratic(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    x2: number,
    y2: number,
    xWeight: number,
    yWeight: number,
  ): void {
    const squareX = x0 - x1 - x1 + x2, squareY = y0 - y1 - y1 + y2, across = squareX * xWeight;
    const bend = across * across + squareY * squareY * yWeight * yWeight;
    if (bend < FLAT_QUADRATIC) return;
    this.#addChords(chordCount(Math.sqrt(bend) / 4), x0, y0, 2 * (x1 - x0), 2 * (y1 - y0), squareX, squareY, 0, 0);
  }

  #addCubic(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    x2: number,
    y2: number,
    x3: number,
    y3: number,
    xWeight: number,
    yWeight: number,
  ): void {
    const squareX = x0 - x1 - x1 + x2,
      squareY = y0 - y1 - y1 + y2,
      nextX = x1 - x2 - x2 + x3,
      nextY = y1 - y2 - y2 + y3;
    const across = xWeight * xWeight, down = yWeight * yWeight;
    const bend = Math.max(
      squareX * squareX * across + squareY * squareY * down,
      nextX * nextX * across + nextY * nextY * down,
    );
    if (bend < FLAT_CUBIC) return;
    const chords = chordCount(Math.sqrt(bend) * 0.75);
    this.#addChords(
      chords,
      x0,
      y0,
      3 * (x1 - x0),
      3 * (y1 - y0),
      3 * squareX,
      3 * squareY,
      nextX - squareX,
      nextY - squareY,
    );
  }

  /** Along the polynomial (x, y) + t (linear + t (square + t cube)). */
  #addChords(
    chords: number,
    x: number,
    y: number,
    linearX: number,
    linearY: number,
    squareX: number,
    squareY: number,
    cubeX: number,
    cubeY: number,
  ): void {
    for (let step = 1; step < chords; step++) {
      const t = step / chords;
      this.lineTo(x + t * (linearX + t * (squareX + t * cubeX)), y + t * (linearY + t * (squareY + t * cubeY)));
    }
    if (chords > 16) this.#budget?.spend(chords * EDGE_WORK);
  }

  #add(x0: number, y0: number, x1: number, y1: number): void {
    // Every outline is closed, so each point is the end of some edge.
    if (x1 < this.minX) this.minX = x1;
    if (x1 > this.maxX) this.maxX = x1;
    if (y1 < this.minY) this.minY = y1;
    if (y1 > this.maxY) this.maxY = y1;
    const top = this.window.y0 * ONE, bottom = this.window.y1 * ONE;
    if (y0 === y1 || (y0 <= top && y1 <= top) || (y0 >= bottom && y1 >= bottom)) return;
    const at = this.length;
    if (at === this.data.length) this.#grow();
    const { data } = this;
    data[at] = x0;
    data[at + 1] = y0;
    data[at + 2] = x1;
    data[at + 3] = y1;
    this.length = at + 4;
  }

  /** Halves an edge until each part is in range, or can be pressed onto the range's border unseen. */
  #addFar(x0: number, y0: number, x1: number, y1: number): void {
    const beyond = (from: number, to: number) => Math.min(from, to) >= FAR || Math.max(from, to) <= -FAR;
    const x = (x0 + x1) / 2, y = (y0 + y1) / 2;
    if (beyond(x0, x1) || beyond(y0, y1) || Math.abs(x1 - x0) + Math.abs(y1 - y0) < LARGEST_SIDE) {
      const pressed = (value: number) => toFixed(Math.max(-FAR, Math.min(FAR, value)));
      this.#budget?.spend(EDGE_WORK * FAR_EDGE_COST);
      this.#budget?.check("pathSegments", ++this.#farEdges * FAR_EDGE_COST, "A path far off the page");
      return this.#add(pressed(x0), pressed(y0), pressed(x1), pressed(y1));
    }
    this.#addFar(x0, y0, x, y);
    this.#addFar(x, y, x1, y1);
  }

  #grow(): void {
    this.#budget?.check("pathSegments", this.length / 4, "A flattened path");
    const larger = new Int32Array(this.length * 2);
    larger.set(this.data);
    this.data = larger;
  }
}

const toFixed = (pixels: number): number => (pixels * ONE + ROUNDING_BIAS | 0) - FAR * ONE | 0;
const finite = (value: number): number => Math.max(-1e18, Math.min(1e18, value)) || 0;

/** One list serves every shape: nothing else is drawn between a shape's first edge and its last pixel. */
export const edges: EdgeList = new EdgeList();
