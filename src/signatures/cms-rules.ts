// What RFC 5652 asks of signed data beyond its syntax, none of which pkijs checks.
import { type AlgorithmIdentifier, type PublicKeyInfo, RSASSAPSSParams, type SignedData } from "pkijs";
import type { HashName } from "./signed-bytes.ts";

export const CONTENT_TYPE = "1.2.840.113549.1.9.3";
export const MESSAGE_DIGEST = "1.2.840.113549.1.9.4";
export const SIGNING_TIME = "1.2.840.113549.1.9.5";
const COUNTERSIGNATURE = "1.2.840.113549.1.9.6";
const DATA = "1.2.840.113549.1.7.1";
const RSA = "1.2.840.113549.1.1.1";
const RSA_PSS = "1.2.840.113549.1.1.10";
const ELLIPTIC_CURVE = "1.2.840.10045.2.1";

/** Some signers name RSA with the hash where the hash alone belongs. */
export const HASHES_BY_ID: ReadonlyMap<string, HashName> = new Map([
  ["1.3.14.3.2.26", "SHA-1"],
  ["2.16.840.1.101.3.4.2.1", "SHA-256"],
  ["2.16.840.1.101.3.4.2.2", "SHA-384"],
  ["2.16.840.1.101.3.4.2.3", "SHA-512"],
  ["1.2.840.113549.1.1.5", "SHA-1"],
  ["1.2.840.113549.1.1.11", "SHA-256"],
  ["1.2.840.113549.1.1.12", "SHA-384"],
  ["1.2.840.113549.1.1.13", "SHA-512"],
]);

/** By a key's type, the algorithms that it signs with: the type itself, alone or with one of our hashes, and PSS. */
const SIGNATURE_ALGORITHMS: ReadonlyMap<string, RegExp> = new Map([
  [RSA, /^(1\.2\.840\.113549\.1\.1\.(1|5|10|11|12|13)|1\.3\.14\.3\.2\.29)$/],
  [RSA_PSS, /^1\.2\.840\.113549\.1\.1\.10$/],
  [ELLIPTIC_CURVE, /^1\.2\.840\.10045\.(2\.1|4\.1|4\.3\.[234])$/],
]);

/** The attributes that must be signed, and stand once with one value (section 11; RFC 5035 for the certificate). */
const SINGLE_ATTRIBUTES = [
  { id: CONTENT_TYPE, name: "content-type", required: true },
  { id: MESSAGE_DIGEST, name: "message-digest", required: true },
  { id: SIGNING_TIME, name: "signing-time", required: false },
  { id: "1.2.840.113549.1.9.16.2.12", name: "signing-certificate", required: false },
  { id: "1.2.840.113549.1.9.16.2.47", name: "signing-certificate-v2", required: false },
];

/** The rule that signed data with one signer breaks, if any. */
export function structureFault({ digestAlgorithms, encapContentInfo, signerInfos }: SignedData): string | undefined {
  const [{ digestAlgorithm, signedAttrs, unsignedAttrs }] = signerInfos;
  const hashOf = ({ algorithmId }: AlgorithmIdentifier) => HASHES_BY_ID.get(algorithmId) ?? algorithmId;
  if (!digestAlgorithms.map(hashOf).includes(hashOf(digestAlgorithm))) {
    return "its signer's digest is not among its digest algorithms";
  }
  if (!signedAttrs) return encapContentInfo.eContentType === DATA ? undefined : "its content's type is not signed";
  for (const { id, name, required } of SINGLE_ATTRIBUTES) {
    const found = signedAttrs.attributes.filter(({ type }) => type === id);
    if (required && !found.length) return `it has no ${name} attribute`;
    if (found.length > 1 || found.some(({ values }) => values?.length !== 1)) return `it has no single ${name}`;
    if (unsignedAttrs?.attributes.some(({ type }) => type === id)) return `it has an unsigned ${name} attribute`;
  }
  if (signedAttrs.attributes.some(({ type }) => type === COUNTERSIGNATURE)) return "it signs a countersignature";
}

/** Why a signature of this algorithm cannot be checked with this key and hash, if it cannot. */
export function algorithmFault(algorithm: AlgorithmIdentifier, key: PublicKeyInfo, hash: HashName): string | undefined {
  const { algorithmId, algorithmParams } = algorithm, keyType = key.algorithm.algorithmId;
  if (!SIGNATURE_ALGORITHMS.get(keyType)?.test(algorithmId)) {
    return `the algorithm ${algorithmId} is not supported for a key of type ${keyType}`;
  }
  if (algorithmId !== RSA_PSS) return undefined;
  const { hashAlgorithm } = new RSASSAPSSParams({ schema: algorithmParams });
  return HASHES_BY_ID.get(hashAlgorithm.algorithmId) === hash ? undefined : "its PSS hash is not the signer's digest";
}
