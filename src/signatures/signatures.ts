// Finds a document's signatures (ISO 32000-2, 12.8), and comes to a verdict on each.
import { startJob } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import type { OptionNames } from "../base/unknown-options.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { documentCoreOf } from "../document/core/handles.ts";
import type { PdfDocument } from "../document/document.ts";
import { findFields } from "../inspect/fields.ts";
import type { Dict } from "../syntax/objects.ts";
import { parseRoots } from "./certificates.ts";
import { findSignatures, readClaims } from "./claims.ts";
import { allOf } from "./cms.ts";
import { endOf, messageOfRanges } from "./signed-bytes.ts";
import type { Signature, SignatureOptions } from "./types.ts";
import { alterationSince } from "./updates/alteration.ts";
import { readsGap } from "./updates/layout.ts";
import { verify } from "./verify.ts";

/**
 * Reads every signature of a document and checks it, oldest first. A signature that is broken or not supported is
 * reported as such, and does not make the call fail. Nothing is fetched from the network.
 *
 * @example
 * ```ts
 * import { openPdf } from "@tessera/pdf";
 * import { readSignatures } from "@tessera/pdf/signatures";
 *
 * using doc = await openPdf(await Deno.readFile("sample.pdf"));
 * for (const { signer, accepted, problems, alteration } of await readSignatures(doc, { roots: [] })) {
 *   console.log(signer?.subject, accepted, problems, alteration);
 * }
 * ```
 */
export async function readSignatures(doc: PdfDocument, options: SignatureOptions = {}): Promise<Signature[]> {
  const core = documentCoreOf(doc), known: OptionNames<SignatureOptions> = { roots: 1, at: 1, signal: 1 };
  return await core.context.call(known, options, () => judgeAll(doc, core, options));
}

async function judgeAll(doc: PdfDocument, core: DocumentCore, options: SignatureOptions): Promise<Signature[]> {
  const { file, context } = core, job = startJob(options);
  const roots = options.roots === undefined ? undefined : parseRoots(options.roots), { at = new Date() } = options;
  if (!(at instanceof Date) || Number.isNaN(at.getTime())) throw invalidArgument("`at` must be a valid Date");
  const fields = await findFields(core, options);
  // The newest comes first, since the verdict on a signature depends on those after it.
  const found = await context.run(() => {
    const end = (dict: Dict) => endOf(dict.numbers("ByteRange") ?? []);
    return [...findSignatures(file, [...fields.keys()])].sort(([a], [b]) => end(a) - end(b)).reverse();
  }, job);

  const judged = new Map<Dict, Signature>();
  for (const [dict, field] of found) {
    const { claims, signed } = await readClaims(file, dict, field, job), { byteRange, kind } = claims.described;
    const verified = await verify(claims, signed && messageOfRanges(file, byteRange, job), roots, at);
    const problems = [...verified.problems], changedAfter = endOf(byteRange) !== file.store.size;
    const vouches = (kind === "approval" || kind === "certification") &&
      allOf(verified.digest, verified.signature) === "valid";
    let alteration: string | undefined;
    if (vouches && signed) {
      if (await readsGap(signed, byteRange, job)) problems.push("A stream takes data from bytes that are not signed");
      if (changedAfter) alteration = await alterationSince(signed, claims.final, { doc, fields, later: judged, job });
    }
    const accepted = vouches && verified.trust === "trusted" && !problems.length && !alteration;
    judged.set(dict, { accepted, ...verified, changedAfter, alteration, problems });
  }
  return [...judged.values()].reverse();
}
