// Makes the public letters, words, lines and blocks. Plain text never comes here.
import { mapTogether } from "../../base/errors.ts";
import { Tally } from "../../base/lists.ts";
import { lengthOf, type Matrix } from "../../base/matrix.ts";
import { hexColor } from "../../base/pixels.ts";
import { glyphBounds } from "../../scene/bounds.ts";
import { glyphMatrix } from "../../scene/text.ts";
import type { Block } from "../blocks/block.ts";
import { boxAround, cellOf, pointOf, quadAround } from "../letters/boxes.ts";
import { isAccent, tidy } from "../letters/characters.ts";
import { identifiedMark } from "../letters/collect.ts";
import type { Run } from "../letters/glyph-run.ts";
import { type Line, textOfLine } from "../lines/line.ts";
import { eachLetter, type Token } from "../lines/token.ts";
import type { Letter, Quad, TextBlock, TextBox, TextLine, TextStyle, Word } from "../types.ts";

/** Describes one page. Equal styles are one object. */
export class Describer {
  readonly #styles = new Map<string, TextStyle>();
  #lastRun: Run | undefined;
  #lastStyle: TextStyle | undefined;

  style(run: Run): TextStyle {
    if (run === this.#lastRun) return this.#lastStyle!;
    const { font, state } = run.item, mode = state.text.renderMode & 3;
    const { space, components, pattern } = mode === 1 ? state.stroke : state.fill;
    const pixel = () => (pattern ? space.base : space)?.toPixel(components);
    const color = hexColor(font.dict.file.context.attempt("damaged-content", "A colour", pixel) ?? 0);
    const size = Math.round(run.size * 100) / 100, { bold, italic } = font.style;
    const key = `${font.name} ${size} ${color} ${bold} ${italic}`;
    const style = this.#styles.get(key) ?? { font: font.name.replace(/^[A-Z]{6}\+/, ""), size, color, ...font.style };
    this.#styles.set(key, style);
    this.#lastRun = run;
    return this.#lastStyle = style;
  }

  /** `matrix` takes scene space to the displayed page. */
  letters(runs: readonly Run[], matrix: Matrix): Letter[] {
    mapTogether(new Set(runs.map((run) => run.item.font)), (font) => font.prepare());
    const letters: Letter[] = [];
    for (const run of runs) {
      const { item } = run, { size, renderMode } = item.state.text;
      const toPage = item.state.ctm.multiply(matrix), mcid = identifiedMark(run)?.mcid;
      for (let i = run.from; i < run.to; i++) {
        const start = pointOf(run, item.offsets[i], 0), end = pointOf(run, run.endOf(i), 0), text = run.textOf(i);
        letters.push({
          text: isAccent(text) ? text : tidy(text, false),
          code: item.glyphs[i].code,
          bbox: inkOf(run, i, toPage) ?? boxAround([start, end]),
          quad: cellOf(run, i),
          start,
          end,
          advance: lengthOf(end.x - start.x, end.y - start.y),
          angle: run.angle,
          vertical: item.font.vertical,
          style: this.style(run),
          nominalSize: size,
          renderMode,
          mcid,
        });
      }
    }
    return letters;
  }

  word(token: Token): Word {
    const cells: Quad[] = [], styles = new Tally<TextStyle>();
    eachLetter(token, (run, index) => {
      cells.push(cellOf(run, index));
      styles.add(this.style(run), 1);
    });
    const { angle } = token.run, quad = quadAround(cells, angle), { text, script, spaceAfter } = token;
    const style = script ? { ...styles.most(), script } : styles.most();
    return { text, bbox: boxAround(quad), quad, angle, style, spaceAfter };
  }

  line(line: Line): TextLine {
    const words = line.tokens.map((token) => this.word(token));
    return { ...enclose(textOfLine(line), words, words), words };
  }

  block({ lines: own, role, flow }: Block): TextBlock {
    const lines = own.map((line) => this.line(line));
    const text = lines.map((line) => line.text).join("\n");
    return { ...enclose(text, lines, lines.flatMap((line) => line.words)), role, flow, lines };
  }
}

function inkOf(run: Run, index: number, toPage: Matrix) {
  const { item } = run, matrix = glyphMatrix(item, index).multiply(toPage);
  // The turned box of an outline is larger than the box of the turned outline.
  const slanted = matrix.a * matrix.c !== 0 || matrix.b * matrix.d !== 0;
  if (slanted && !item.font.type3) return item.font.outline(item.glyphs[index])?.transform(matrix).bounds();
  return glyphBounds(item, index)?.transform(matrix);
}

function enclose(text: string, parts: readonly TextBox[], words: readonly Word[]): TextBox {
  const { angle } = parts[0], quad = quadAround(parts.map((part) => part.quad), angle), styles = new Tally<TextStyle>();
  for (const word of words) styles.add(word.style, word.text.length);
  return { text, bbox: boxAround(quad), quad, angle, style: styles.most() };
}
