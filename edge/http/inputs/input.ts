// A PDF that a request names, wherever it comes from.
import type { PdfDocument, PdfPage } from "../../../mod.ts";
import { notFound } from "../problem.ts";

export interface Input {
  /** The same only for the same bytes. */
  readonly identity: string;
  /** It came with a password, so nothing made from it may be kept. */
  readonly secret: boolean;
  /** Its address stands for other bytes when they change. */
  readonly mutable?: boolean;
  open(): Promise<PdfDocument>;
}

export type Password = readonly string[] | undefined;

export const PASSWORD_HEADER = "X-PDF-Password";

/** The header as it stands and percent-decoded, since a browser can send only Latin-1 in one. */
export function passwordOf(request: Request): Password {
  const given = request.headers.get(PASSWORD_HEADER);
  if (!given) return undefined;
  try {
    return [...new Set([given, decodeURIComponent(given)])];
  } catch {
    return [given];
  }
}

/** A page that the path names, and that is therefore not found rather than invalid. */
export async function pageOf(doc: PdfDocument, number: number): Promise<PdfPage> {
  if (number > doc.pageCount) throw notFound(`There is no page ${number}: the last is ${doc.pageCount}`);
  return await doc.page(number);
}
