// Joins the checks on one signature by itself: its digest, its value, its timestamp and the trust in its signer.
import type { Certificate } from "pkijs";
import { unsupported } from "../base/errors.ts";
import { describeCertificate, distrust, type Validation } from "./certificates.ts";
import type { Claims } from "./claims.ts";
import { allOf, Checker, type Findings, isPaddedWithZeros, NOTHING_FOUND } from "./cms.ts";
import type { Message } from "./signed-bytes.ts";
import type { Signature, Timestamp, Trust } from "./types.ts";

/** All that is known of a signature without looking at what came after it. */
export type Verified = Omit<Signature, "accepted" | "changedAfter" | "alteration">;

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

export async function verify(
  claims: Claims,
  message: Message | undefined,
  roots: Certificate[] | undefined,
  at: Date,
): Promise<Verified> {
  const checker = new Checker(), { problems } = checker, { described } = claims;
  const guarded = message && checker.guard(message);
  const findings = await checker.attempt("The signature cannot be read", () => examine(checker, claims, guarded)) ??
    NOTHING_FOUND;
  const padded = findings === NOTHING_FOUND || isPaddedWithZeros(claims.contents);
  const fault = claims.fault ?? (padded ? undefined : "The signature is followed by other bytes than zeros");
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
