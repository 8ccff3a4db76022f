import { CLOSE, CURVE, LINE, MOVE, Path } from "../base/path.ts";
import type { Matrix } from "../base/matrix.ts";
import { outlineBuffer } from "./outline-buffer.ts";

/** Far above any real charstring; they end subroutines that recurse or multiply. */
export const MOST_CALL_DEPTH = 32;
export const MOST_CHARSTRING_BYTES = 200_000;
export const WORK_PER_CHARSTRING_BYTE = 8;

/** Turns the relative moves of charstrings into a path. A contour starts only when something is drawn. */
export class Pen {
  x = 0;
  y = 0;
  readonly #matrix: Matrix;
  #open = false;

  constructor(matrix: Matrix) {
    this.#matrix = matrix;
    outlineBuffer.begin();
  }

  move(dx: number, dy: number): void {
    this.close();
    this.x += dx;
    this.y += dy;
  }

  line(dx: number, dy: number): void {
    this.#begin(LINE);
    this.#step(dx, dy);
  }

  curve(dx1: number, dy1: number, dx2: number, dy2: number, dx3: number, dy3: number): void {
    this.#begin(CURVE);
    this.#step(dx1, dy1);
    this.#step(dx2, dy2);
    this.#step(dx3, dy3);
  }

  close(): void {
    if (this.#open) outlineBuffer.verb(CLOSE);
    this.#open = false;
  }

  /** Lifts the pen and puts it at an absolute position. */
  jump(x: number, y: number): void {
    this.move(x - this.x, y - this.y);
  }

  finish(): Path {
    this.close();
    return Number.isFinite(this.x + this.y) ? outlineBuffer.take() : new Path();
  }

  #begin(verb: number): void {
    if (!this.#open) {
      this.#open = true;
      outlineBuffer.verb(MOVE);
      this.#step(0, 0);
    }
    outlineBuffer.verb(verb);
  }

  #step(dx: number, dy: number): void {
    const x = this.x += dx, y = this.y += dy, m = this.#matrix;
    outlineBuffer.point(m.a * x + m.c * y + m.e, m.b * x + m.d * y + m.f);
  }
}
