// A content stream as operations that can be replaced one by one. Every other byte stays as it is.
import { concatBytes, fromLatin1, toLatin1 } from "../../base/bytes.ts";
import { ContentReader } from "../../interpret/content-reader.ts";
import { isOperator } from "../../interpret/operator-names.ts";
import type { Resources } from "../../interpret/resources.ts";
import { CARRIAGE_RETURN, isWhiteSpace, LINE_FEED } from "../../syntax/characters.ts";
import { END_OF_DATA, packKeyword } from "../../syntax/lexer.ts";
import type { PdfValue } from "../../syntax/objects.ts";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A comment is an operation too, whose operator is "%" and whose operand is its text. */
export interface Operation extends Span {
  readonly operator: string;
  readonly operands: readonly PdfValue[];
}

const PERCENT = 0x25;
const INLINE_IMAGE = packKeyword("BI");

export function* operationsOf(content: Uint8Array, resources: Resources): Generator<Operation, void> {
  const reader = new ContentReader(content, resources), { lexer } = reader;
  for (let start = 0; start < content.length; start = lexer.position) {
    while (isWhiteSpace(content[start])) start++;
    if (content[start] === PERCENT) {
      let end = start;
      while (end < content.length && content[end] !== LINE_FEED && content[end] !== CARRIAGE_RETURN) end++;
      lexer.position = end;
      yield { start, end, operator: "%", operands: [toLatin1(content, start + 1, end)] };
      continue;
    }
    const keyword = reader.next(), isImage = keyword === INLINE_IMAGE;
    if (keyword !== END_OF_DATA && !isImage && !isOperator(lexer.keywordText)) reader.splitKeyword();
    const operator = keyword === END_OF_DATA
      ? ""
      : isImage
      ? "BI"
      : toLatin1(content, lexer.keywordStart, lexer.position);
    yield { start, end: lexer.position, operator, operands: reader.operands.slice(0, reader.count) };
    if (keyword === END_OF_DATA) return;
  }
}

/** `patches` has the new text for each span. */
export function patched(content: Uint8Array, patches: ReadonlyMap<Span, string>): Uint8Array {
  const parts: Uint8Array[] = [];
  let at = 0;
  for (const [{ start, end }, text] of [...patches].sort(([a], [b]) => a.start - b.start)) {
    parts.push(content.subarray(at, start), fromLatin1(` ${text} `));
    at = end;
  }
  return concatBytes([...parts, content.subarray(at)]);
}
