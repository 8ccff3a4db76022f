import { Matrix } from "../base/matrix.ts";
import type { Glyph } from "../fonts/font.ts";
import type { TextItem } from "../scene/items.ts";

/** What lives from BT to ET (ISO 32000-2, 9.4). */
export class TextObject {
  /** The runs shown in a clipping mode, which ET makes into a clip. */
  clipRuns: TextItem[] = [];
  /** What its runs share. */
  shared: { knocksOut: boolean } = { knocksOut: false };
  /** Where the offsets of a run are gathered. It starts with a fraction, so that V8 stores all runs alike. */
  readonly offsets: number[] = [0.5];
  /** Likewise its glyphs. */
  readonly glyphs: Glyph[] = [];
  #lineMatrix = Matrix.identity;
  /** How far showing has moved the text matrix from the line matrix, in text space. */
  #penX = 0;
  #penY = 0;

  get matrix(): Matrix {
    return this.#penX || this.#penY ? shifted(this.#lineMatrix, this.#penX, this.#penY) : this.#lineMatrix;
  }

  /** Whether an operator has said where the text goes since BT. */
  get isPlaced(): boolean {
    return this.#lineMatrix !== Matrix.identity;
  }

  begin(): void {
    this.shared = { knocksOut: false };
    this.setMatrix(Matrix.identity);
  }

  setMatrix(matrix: Matrix): void {
    this.#lineMatrix = matrix;
    this.#penX = this.#penY = 0;
  }

  nextLine(x: number, y: number): void {
    this.setMatrix(shifted(this.#lineMatrix, x, y));
  }

  advance(x: number, y: number): void {
    this.#penX += x;
    this.#penY += y;
  }
}

function shifted({ a, b, c, d, e, f }: Matrix, x: number, y: number): Matrix {
  return new Matrix(a, b, c, d, a * x + c * y + e, b * x + d * y + f);
}
