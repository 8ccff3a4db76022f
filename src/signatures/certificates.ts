// X.509 certificates: their description, and the path from one to a root (RFC 5280).
import type { BitString } from "asn1js";
import {
  type BasicConstraints,
  Certificate,
  CertificateChainValidationEngine,
  type ExtKeyUsage,
  type RelativeDistinguishedNames,
} from "pkijs";
import { fromBase64 } from "../base/bytes.ts";
import { invalidArgument, messageOf } from "../base/errors.ts";
import { toHex } from "../inspect/metadata.ts";
import { NAME_CONSTRAINTS, nameConstraintsFault } from "./name-constraints.ts";
import type { SignatureCertificate } from "./types.ts";

const COMMON_NAME = "2.5.4.3";
const NAME_PARTS: ReadonlyMap<string, string> = new Map([
  [COMMON_NAME, "CN"],
  ["2.5.4.4", "SN"],
  ["2.5.4.5", "serialNumber"],
  ["2.5.4.6", "C"],
  ["2.5.4.7", "L"],
  ["2.5.4.8", "ST"],
  ["2.5.4.10", "O"],
  ["2.5.4.11", "OU"],
  ["2.5.4.42", "givenName"],
  ["0.9.2342.19200300.100.1.25", "DC"],
  ["1.2.840.113549.1.9.1", "emailAddress"],
]);
const KEY_USAGE = "2.5.29.15";
const BASIC_CONSTRAINTS = "2.5.29.19";
const EXTENDED_KEY_USAGE = "2.5.29.37";
/** The extensions whose demands are met here or by pkijs: the above, alternative names, constraints and policies. */
const UNDERSTOOD = /^2\.5\.29\.(14|15|17|19|30|32|33|35|36|37|54)$/;
const TIME_STAMPING = "1.3.6.1.5.5.7.3.8";
/** digitalSignature and nonRepudiation. */
const SIGNING_USAGES = 0xc0;
/** Bounds the search for a path among the certificates that a file supplies. */
const MOST_LINKS_TRIED = 100;

const textOf = (part: RelativeDistinguishedNames["typesAndValues"][number]) =>
  String(part.value.valueBlock.value ?? "");

function nameOf({ typesAndValues }: RelativeDistinguishedNames): string {
  const escaped = typesAndValues.map((part) =>
    `${NAME_PARTS.get(part.type) ?? part.type}=${textOf(part).replace(/[\\,+=]/g, "\\$&")}`
  );
  return escaped.reverse().join(", ");
}

export function describeCertificate(certificate: Certificate): SignatureCertificate {
  const commonName = certificate.subject.typesAndValues.findLast(({ type }) => type === COMMON_NAME);
  return {
    commonName: commonName && textOf(commonName),
    subject: nameOf(certificate.subject),
    issuer: nameOf(certificate.issuer),
    serialNumber: toHex(certificate.serialNumber.valueBlock.valueHexView).replace(/^00(?=.)/, ""),
    notBefore: certificate.notBefore.value,
    notAfter: certificate.notAfter.value,
    der: new Uint8Array(certificate.toSchema().toBER()),
  };
}

export function parseRoots(roots: readonly (Uint8Array | string)[]): Certificate[] {
  if (!Array.isArray(roots)) throw invalidArgument("`roots` must be a list of certificates");
  return roots.flatMap((root, index) => {
    try {
      const text = typeof root === "string" ? root : new TextDecoder().decode(root);
      const blocks = [...text.matchAll(/-----BEGIN CERTIFICATE-----([^-]+)-----END/g)];
      const encoded = blocks.length ? blocks.map(([, body]) => fromBase64(body.replace(/\s/g, ""))) : [root];
      return encoded.map((der) => Certificate.fromBER(new Uint8Array(der)));
    } catch (error) {
      throw invalidArgument(`Root ${index} is not a certificate in DER or PEM: ${messageOf(error)}`);
    }
  });
}

export function extensionOf<T>(certificate: Certificate, id: string): T | undefined {
  return certificate.extensions?.find(({ extnID }) => extnID === id)?.parsedValue;
}

/** What a certificate is judged by. */
export interface Validation {
  readonly roots: readonly Certificate[];
  readonly others: readonly Certificate[];
  readonly at: Date;
  readonly purpose: "signing" | "timestamping";
}

/** Why the certificate is not to be trusted; undefined if it is. */
export async function distrust(signer: Certificate, validation: Validation): Promise<string | undefined> {
  const usage = extensionOf<BitString>(signer, KEY_USAGE);
  if (usage && !(usage.valueBlock.valueHexView?.[0] & SIGNING_USAGES)) return "it is not for signing";
  const purposes = extensionOf<ExtKeyUsage>(signer, EXTENDED_KEY_USAGE)?.keyPurposes;
  if (validation.purpose === "timestamping" && !purposes?.includes(TIME_STAMPING)) return "it is not for timestamps";
  let reason = "it does not lead to any of the roots";
  for await (const path of pathsToRoots(signer, validation)) {
    const fault = await faultOf(path, validation.at);
    if (!fault) return undefined;
    reason = fault;
  }
  return reason;
}

/** Chains whose every signature holds, shortest first. The search in pkijs has no bound, so it is not used. */
async function* pathsToRoots(signer: Certificate, { roots, others }: Validation): AsyncGenerator<Certificate[]> {
  const rootBodies = new Set(roots.map((root) => toHex(root.tbsView)));
  const paths = [[signer]];
  let tried = 0;
  for (const path of paths) {
    const last = path[path.length - 1];
    if (rootBodies.has(toHex(last.tbsView))) {
      yield path;
      continue;
    }
    for (const issuer of [...roots, ...others]) {
      if (path.includes(issuer) || !last.issuer.isEqual(issuer.subject)) continue;
      if (++tried <= MOST_LINKS_TRIED && await last.verify(issuer).catch(() => false)) paths.push([...path, issuer]);
    }
  }
}

async function faultOf(path: Certificate[], at: Date): Promise<string | undefined> {
  for (const [index, certificate] of path.entries()) {
    const name = nameOf(certificate.subject);
    if (!(certificate.notBefore.value <= at && at <= certificate.notAfter.value)) {
      return `${name} was not in force at ${at.toISOString()}`;
    }
    const unknown = certificate.extensions?.find(({ critical, extnID }) => critical && !UNDERSTOOD.test(extnID));
    if (unknown) return `${name} has the unknown critical extension ${unknown.extnID}`;
    const ids = certificate.extensions?.map(({ extnID }) => extnID) ?? [];
    if (new Set(ids).size < ids.length) return `${name} has an extension twice`;
    const outside = nameConstraintsFault(path, index);
    if (outside) return `${name} ${outside}`;
    const longest = extensionOf<BasicConstraints>(certificate, BASIC_CONSTRAINTS)?.pathLenConstraint;
    if (typeof longest === "number" && index - 1 > longest) return `${name} allows no chain this long`;
  }
  return path.length === 1 ? undefined : await engineFault(path.map(withoutNameConstraints), at);
}

/** pkijs misjudges name constraints, so it is not shown them. */
function withoutNameConstraints(certificate: Certificate): Certificate {
  const extensions = certificate.extensions?.filter(({ extnID }) => extnID !== NAME_CONSTRAINTS);
  return Object.create(certificate, { extensions: { value: extensions } });
}

/** What pkijs finds wrong with the authorities' flags and the policies. */
async function engineFault(path: Certificate[], at: Date): Promise<string | undefined> {
  const { result, resultMessage } = await new CertificateChainValidationEngine({
    trustedCerts: path.slice(-1),
    certs: path.slice(0, -1).reverse(),
    checkDate: at,
    findIssuer: (certificate) => Promise.resolve(path.slice(path.indexOf(certificate) + 1).slice(0, 1)),
  }).verify();
  return result ? undefined : resultMessage || "its chain is not valid";
}
