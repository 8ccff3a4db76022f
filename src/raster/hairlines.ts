// Ink keeps its true weight, so a line thinner than a pixel is a faint one. Only lines that would vanish are widened.

/** In points: one dot of a fine printer. A thinner line was meant as a hairline too. */
const FINEST_WIDTH = 0.1;
/** In pixels. They keep each kind visible on a page that is shown very small. */
const FAINTEST_ZERO_WIDTH = 0.2, FAINTEST_LINE = 0.125;
/** In pixels a point. Below this a page is looked at and not read, and where ink lies matters more than a sharp edge. */
const READING_SCALE = 0.9;

/** The least widths of lines at one scale, in pixels. */
export interface Hairlines {
  /** Of a line whose width is zero: one pixel at reading size (ISO 32000-2, 8.4.3.2), and fainter in a thumbnail. */
  readonly zeroWidth: number;
  /** Of any other line, and of a rule that is drawn as a filled rectangle. */
  readonly finest: number;
  /** True at reading size: baselines, and lines under stroke adjustment, may then move onto the grid. */
  readonly snaps: boolean;
}

export function hairlinesAt(pixelsPerPoint: number): Hairlines {
  return {
    zeroWidth: Math.min(1, Math.max(FAINTEST_ZERO_WIDTH, (pixelsPerPoint / READING_SCALE) ** 2)),
    finest: Math.min(1, Math.max(FAINTEST_LINE, pixelsPerPoint * FINEST_WIDTH)),
    snaps: pixelsPerPoint >= READING_SCALE,
  };
}
