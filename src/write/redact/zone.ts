// A place from which something is removed.
import { Matrix, type Point } from "../../base/matrix.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";

/** A parallelogram on the displayed page. */
export class Zone {
  /** Maps the unit square onto it. */
  readonly matrix: Matrix;
  readonly bbox: Rect;
  /** The text that matched there; undefined for an area that the caller chose. */
  readonly match: string | undefined;
  /** Whether the glyphs of the match are known one by one, so that other text in the same place can stay. */
  readonly exact: boolean;
  readonly #inverse: Matrix | undefined;

  constructor(matrix: Matrix, match?: string, exact: boolean = false) {
    this.exact = exact;
    this.matrix = matrix;
    this.bbox = UNIT_SQUARE.transform(matrix);
    this.match = match;
    this.#inverse = matrix.invertible ? matrix.invert() : undefined;
  }

  static ofRect({ x0, y0, width, height }: Rect): Zone {
    return new Zone(new Matrix(width, 0, 0, height, x0, y0));
  }

  /** From corners that go round it. */
  static ofQuad([a, b, , d]: readonly Point[], match?: string, exact?: boolean): Zone {
    return new Zone(new Matrix(b.x - a.x, b.y - a.y, d.x - a.x, d.y - a.y, a.x, a.y), match, exact);
  }

  /** From a space that `toPage` maps to the page, to the one in which the zone is the unit square. */
  from(toPage: Matrix): Matrix | undefined {
    return this.#inverse && toPage.multiply(this.#inverse);
  }

  /** The box of points of the page, in the space in which the zone is the unit square. */
  boxOf(points: readonly Point[]): Rect | undefined {
    const inverse = this.#inverse;
    return inverse && points.map(({ x, y }) => inverse.apply(x, y)).map(({ x, y }) => new Rect(x, y, x, y))
      .reduce((all, box) => all.union(box));
  }

  holds({ x, y }: Point): boolean {
    const own = this.#inverse?.apply(x, y);
    return !!own && own.x > 0 && own.x < 1 && own.y > 0 && own.y < 1;
  }
}

export const middleOf = ([a, , c]: readonly Point[]): Point => ({ x: (a.x + c.x) / 2, y: (a.y + c.y) / 2 });

export const cornersOf = ({ x0, y0, x1, y1 }: Rect, matrix: Matrix): Point[] => [
  matrix.apply(x0, y0),
  matrix.apply(x1, y0),
  matrix.apply(x1, y1),
  matrix.apply(x0, y1),
];
