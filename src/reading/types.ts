// What text extraction gives. Coordinates are in points on the displayed page, from its top left.
import type { Point } from "../base/matrix.ts";
import type { Rect } from "../base/rect.ts";
import type { FontStyle } from "../fonts/font.ts";

/** A box at any angle: its top left, top right, bottom right and bottom left corners, as its text reads. */
export type Quad = readonly [Point, Point, Point, Point];

/** How text is set. */
export interface TextStyle extends FontStyle {
  /** The font's name, without a subset tag. */
  readonly font: string;
  /** The size on the page, in points. */
  readonly size: number;
  /** The colour as `#rrggbb`: the fill's, or the stroke's for text that is only stroked. */
  readonly color: string;
  /** Set for a word that is raised or lowered, such as a footnote's mark or an exponent. */
  readonly script?: "super" | "sub";
}

/** One glyph as the page shows it. */
export interface Letter {
  /** Its Unicode value: several characters for a ligature, and none if the font does not say. */
  readonly text: string;
  /** The character code in the content stream. */
  readonly code: number;
  /** The tight box of the glyph's outline. For a blank glyph, that of its baseline. */
  readonly bbox: Rect;
  /** The cell that the glyph has in its line: its advance, from ascent to descent. */
  readonly quad: Quad;
  /** Where its baseline starts. */
  readonly start: Point;
  /** Where its baseline ends. */
  readonly end: Point;
  /** The length of its baseline. */
  readonly advance: number;
  /** The writing direction in degrees clockwise: 0 to the right, 90 down the page. */
  readonly angle: number;
  /** Whether the font is in vertical writing mode. */
  readonly vertical: boolean;
  /** Font, flags, point size and colour. */
  readonly style: TextStyle;
  /** The size given to the `Tf` operator, before any matrix scales it. */
  readonly nominalSize: number;
  /** The text rendering mode, 0 to 7. 3 is invisible, as in an OCR layer. */
  readonly renderMode: number;
  /** The id of the innermost marked-content sequence around it that has one. */
  readonly mcid: number | undefined;
}

/** What words, lines and blocks share. */
export interface TextBox {
  /** The text in logical order. */
  readonly text: string;
  /** The upright box around `quad`. */
  readonly bbox: Rect;
  /** The box at the text's own angle, from ascent to descent. */
  readonly quad: Quad;
  /** The writing direction in degrees clockwise: 0 to the right, 90 down the page. */
  readonly angle: number;
  /** The style that most of its letters have. */
  readonly style: TextStyle;
}

/** Letters with no space between them. */
export interface Word extends TextBox {
  /** Whether a space parts it from the next word of its line. */
  readonly spaceAfter: boolean;
}

/** Words on one baseline. */
export interface TextLine extends TextBox {
  /** Its words in logical order. */
  readonly words: readonly Word[];
}

/** Whether a block belongs to the page's own text, or repeats from page to page. */
export type BlockRole = "body" | "header" | "footer" | "page-number";

/** A paragraph, heading, list item or the like. */
export interface TextBlock extends TextBox {
  /** Its lines, in order. */
  readonly lines: readonly TextLine[];
  /** Running headers, footers and page numbers are marked here. */
  readonly role: BlockRole;
  /** The number of its flow: the blocks of one column share it. */
  readonly flow: number;
}

/** A vertical line along which the upright text of several lines is aligned. */
export interface TextEdge {
  /** Which part of the text lies on it. */
  readonly side: "left" | "center" | "right";
  /** Where it stands. */
  readonly x: number;
  /** The top of its first line. */
  readonly y0: number;
  /** The bottom of its last line. */
  readonly y1: number;
  /** How many lines lie on it. */
  readonly lineCount: number;
}

/** One place where a search matched. */
export interface SearchMatch {
  /** The text that matched, as the page has it. */
  readonly text: string;
  /** One box for each line of the match. */
  readonly quads: readonly Quad[];
  /** The upright box around them all. */
  readonly bbox: Rect;
}

/** One cell of a table. */
export interface TableCell {
  /** Its first row, from 0. */
  readonly row: number;
  /** Its first column, from 0. */
  readonly column: number;
  /** How many rows it covers. */
  readonly rowSpan: number;
  /** How many columns it covers. */
  readonly columnSpan: number;
  /** Its lines, parted by `\n`. Empty for an empty cell. */
  readonly text: string;
  /** Its box. */
  readonly bbox: Rect;
}

/** A table found on a page. */
export interface Table {
  /** Its box. */
  readonly bbox: Rect;
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** How many of the first rows are its head. */
  readonly headRows: number;
  /** Its cells, row by row. They cover the grid. */
  readonly cells: readonly TableCell[];
}

/** Groups a page's words into blocks, and gives the blocks in reading order. */
export type Segmenter = (words: readonly Word[]) => readonly (readonly Word[])[];
