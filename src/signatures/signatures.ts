// Finds a document's signatures (ISO 32000-2, 12.8) and joins the checks on each.
import type { Certificate } from "pkijs";
import { NO_BYTES } from "../base/bytes.ts";
import { startJob } from "../base/context.ts";
import { invalidArgument, mapTogether, unsupported } from "../base/errors.ts";
import { documentCoreOf } from "../document/core/handles.ts";
import type { PdfDocument } from "../document/document.ts";
import { dateIn } from "../inspect/dates.ts";
import { findFields } from "../inspect/fields.ts";
import { fieldName, fieldType, holderOf } from "../interpret/field.ts";
import type { PdfFile } from "../syntax/file.ts";
import { Dict, PdfString } from "../syntax/objects.ts";
import { describeCertificate, distrust, parseRoots, type Validation } from "./certificates.ts";
import { allOf, Checker, type Findings, NOTHING_FOUND } from "./cms.ts";
import { excludedContents, type Message, messageOfRanges } from "./signed-bytes.ts";
import type { Signature, SignatureOptions, Timestamp, Trust } from "./types.ts";

/** What a signature dictionary says. */
type Claims = ReturnType<typeof readClaims>;

/** Parsing and public-key arithmetic, in the units of the work limit. */
const SIGNATURE_WORK = 10_000_000;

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
 * for (const { signer, digest, signature, changedAfter } of await readSignatures(doc)) {
 *   console.log(signer?.subject, digest, signature, changedAfter);
 * }
 * ```
 */
export async function readSignatures(doc: PdfDocument, options: SignatureOptions = {}): Promise<Signature[]> {
  const core = documentCoreOf(doc), { file, context } = core, job = startJob(options);
  const roots = options.roots === undefined ? undefined : parseRoots(options.roots), { at = new Date() } = options;
  if (!(at instanceof Date) || Number.isNaN(at.getTime())) throw invalidArgument("`at` must be a valid Date");
  const fields = await findFields(core, options);
  const found = await context.run(() => findSignatures(file, [...fields.keys()]), job);
  const signatures: Signature[] = [];
  for (const [dict, field] of found) {
    const claims = await context.run(() => readClaims(file, dict, field), job);
    const message = claims.fault ? undefined : messageOfRanges(file, claims.described.byteRange, job);
    signatures.push(await verify(claims, message, roots, at));
  }
  return signatures.sort((a, b) => endOf(a.byteRange) - endOf(b.byteRange));
}

const endOf = (byteRange: readonly number[]) => (byteRange.at(-2) ?? 0) + (byteRange.at(-1) ?? 0);

/** Each signature dictionary, with the name of its field. */
function findSignatures({ catalog }: PdfFile, fields: Dict[]): Map<Dict, string | undefined> {
  const permissions = ["DocMDP", "UR3", "UR"].map((key) => [catalog.dict("Perms")?.dict(key), undefined] as const);
  const values = mapTogether(
    fields.filter((field) => fieldType(field) === "Sig"),
    (field) => [holderOf(field, "V").dict("V"), fieldName(field)] as const,
  );
  return new Map([...permissions, ...values].flatMap(([dict, name]) => dict?.has("Contents") ? [[dict, name]] : []));
}

function kindOf(dict: Dict): Signature["kind"] {
  if (dict.name("SubFilter") === "ETSI.RFC3161") return "timestamp";
  const methods = dict.array("Reference")?.map((entry) => entry instanceof Dict && entry.name("TransformMethod")) ?? [];
  if (methods.includes("DocMDP")) return "certification";
  return methods.includes("UR") || methods.includes("UR3") ? "usage-rights" : "approval";
}

function readClaims(file: PdfFile, dict: Dict, field: string | undefined) {
  file.context.spend(SIGNATURE_WORK);
  const byteRange = dict.numbers("ByteRange") ?? [], excluded = excludedContents(file, dict, byteRange);
  return {
    described: {
      field,
      kind: kindOf(dict),
      subFilter: dict.name("SubFilter"),
      name: dict.text("Name"),
      reason: dict.text("Reason"),
      location: dict.text("Location"),
      contact: dict.text("ContactInfo"),
      signedAt: dateIn(dict, "M"),
      byteRange,
      changedAfter: endOf(byteRange) !== file.store.size,
    },
    fault: typeof excluded === "string" ? excluded : undefined,
    contents: typeof excluded === "string" ? dict.bytes("Contents") ?? NO_BYTES : excluded,
    chain: (dict.array("Cert") ?? [dict.get("Cert")]).filter((item) => item instanceof PdfString).map((item) =>
      item.bytes
    ),
  };
}

function examine(
  checker: Checker,
  { described, contents, chain }: Claims,
  message: Message | undefined,
): Promise<Findings> {
  switch (described.subFilter) {
    case "adbe.pkcs7.detached":
    case "ETSI.CAdES.detached":
      return checker.detached(contents, message);
    case "adbe.pkcs7.sha1":
      return checker.enveloped(contents, message);
    case "ETSI.RFC3161":
      return checker.timestamp(contents, message);
    case "adbe.x509.rsa_sha1":
      return checker.bare(contents, chain, message);
    default:
      throw unsupported(`The encoding ${described.subFilter} is not supported`);
  }
}

async function verify(
  claims: Claims,
  message: Message | undefined,
  roots: Certificate[] | undefined,
  at: Date,
): Promise<Signature> {
  const checker = new Checker(), { problems } = checker, { described, fault } = claims;
  const guarded = message && checker.guard(message);
  const findings = await checker.attempt("The signature cannot be read", () => examine(checker, claims, guarded)) ??
    NOTHING_FOUND;
  const digest = fault ? "invalid" : findings.digest, { signature, token } = findings;
  if (digest === "invalid") problems.push(fault ?? "The signed bytes have changed");
  if (signature === "invalid") problems.push("The signature was not made with the signer's key, or has changed");

  async function trustIn(found: Findings, purpose: Validation["purpose"], at: Date): Promise<Trust> {
    if (!roots || fault || allOf(found.digest, found.signature) !== "valid") return "unchecked";
    const whose = `The ${purpose === "signing" ? "signer" : "timestamp"}'s certificate`;
    return await checker.attempt(`${whose} cannot be checked`, async () => {
      const reason = await distrust(found.signer!, { roots, others: found.certificates, at, purpose });
      if (reason) problems.push(`${whose} is not trusted: ${reason}`);
      return reason ? "untrusted" : "trusted";
    }) ?? "unchecked";
  }

  const stamped = described.kind === "timestamp" ? findings : token &&
    await checker.attempt("The timestamp cannot be read", () => checker.timestamp(token.encoded, token.message));
  const timestamp: Timestamp | undefined = stamped?.time && {
    time: stamped.time,
    signer: stamped.signer && describeCertificate(stamped.signer),
    status: allOf(stamped.digest, stamped.signature),
    // Not at the time that it states: whoever holds an expired key could state any.
    trust: await trustIn(stamped, "timestamping", at),
  };
  if (token && timestamp?.status === "invalid") {
    problems.push("The timestamp is not for this signature, or has changed");
  }
  const trust = described.kind === "timestamp"
    ? timestamp?.trust ?? "unchecked"
    : await trustIn(findings, "signing", timestamp?.trust === "trusted" ? timestamp.time : at);
  return {
    ...described,
    signedAt: findings.signedAt ?? described.signedAt,
    signer: findings.signer && describeCertificate(findings.signer),
    certificates: findings.certificates.map(describeCertificate),
    digestAlgorithm: findings.digestAlgorithm,
    digest,
    signature,
    trust,
    revocation: "unchecked",
    timestamp,
    problems,
  };
}
