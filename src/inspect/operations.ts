// A page's content as it is written.
import type { PageCore } from "../document/core/page-core.ts";
import { ContentReader } from "../interpret/content-reader.ts";
import { pageContent } from "../interpret/content.ts";
import { isOperator } from "../interpret/operator-names.ts";
import type { Resources } from "../interpret/resources.ts";
import { END_OF_DATA, LEXING_WORK, packKeyword } from "../syntax/lexer.ts";
import { rawBytesOf, type RawObject, rawObject } from "./objects.ts";

/** One operator of a content stream. */
export interface Operation {
  /** Such as `"Tj"`. An inline image is one `"BI"`, whose operand is a stream. */
  readonly operator: string;
  /** The objects that stand before it. */
  readonly operands: readonly RawObject[];
}

const BEGIN_IMAGE = packKeyword("BI");
const OPERATION_BYTES = 64;

export const pageOperations = (page: PageCore): Operation[] => readOperations(pageContent(page.dict), page.resources());

export function readOperations(content: Uint8Array, resources: Resources): Operation[] {
  const { context } = resources.file;
  const reader = new ContentReader(content, resources), operations: Operation[] = [];
  context.spend(content.length * LEXING_WORK);
  for (let keyword = reader.next(); keyword !== END_OF_DATA; keyword = reader.next()) {
    if (keyword !== BEGIN_IMAGE && !isOperator(reader.lexer.keywordText)) reader.splitKeyword();
    const operator = keyword === BEGIN_IMAGE ? "BI" : reader.lexer.keywordText;
    const operands = reader.operands.slice(0, reader.count);
    context.keep(OPERATION_BYTES + rawBytesOf(operands));
    operations.push({ operator, operands: operands.map(rawObject) });
  }
  return operations;
}
