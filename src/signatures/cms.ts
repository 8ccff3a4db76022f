// Signed data (RFC 5652) and timestamp tokens (RFC 3161).
import { type BaseBlock, fromBER, ObjectIdentifier, OctetString, UTCTime } from "asn1js";
import {
  type Attribute,
  Certificate,
  ContentInfo,
  getCrypto,
  IssuerAndSerialNumber,
  SignedData,
  type SignerInfo,
  TSTInfo,
} from "pkijs";
import { damaged, messageOf, unsupported } from "../base/errors.ts";
import { extensionOf } from "./certificates.ts";
import {
  algorithmFault,
  CONTENT_TYPE,
  HASHES_BY_ID,
  MESSAGE_DIGEST,
  SIGNING_TIME,
  structureFault,
} from "./cms-rules.ts";
import { HASH_NAMES, type HashName, type Message, messageOfBytes, sameBytes } from "./signed-bytes.ts";
import type { Check } from "./types.ts";

const TIMESTAMP_TOKEN = "1.2.840.113549.1.9.16.2.14";
const TIMESTAMP_INFO = "1.2.840.113549.1.9.16.1.4";
const SUBJECT_KEY_IDENTIFIER = "2.5.29.14";

/** What checking one signature finds, apart from trust. */
export interface Findings {
  readonly signer?: Certificate;
  readonly certificates: readonly Certificate[];
  readonly digestAlgorithm?: string;
  readonly digest: Check;
  readonly signature: Check;
  readonly signedAt?: Date;
  /** A timestamp token on the signature's value. */
  readonly token?: { readonly encoded: Uint8Array; readonly message: Message };
  /** The time that a timestamp token states. */
  readonly time?: Date;
}

export const NOTHING_FOUND: Findings = { certificates: [], digest: "unchecked", signature: "unchecked" };

const checkOf = (passed: boolean): Check => passed ? "valid" : "invalid";

/** Valid only if all are. */
export const allOf = (...checks: Check[]): Check =>
  checks.includes("invalid") ? "invalid" : checks.includes("unchecked") ? "unchecked" : "valid";

/** Runs checks, and collects the reasons for those that cannot be made. A limit, a failed source and an abort pass. */
export class Checker {
  readonly problems: string[] = [];
  /** What reading the message threw, which says nothing of the signature. */
  #readFailure: { error: unknown } | undefined;

  async attempt<T>(what: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (this.#readFailure) throw this.#readFailure.error;
      this.problems.push(`${what}: ${messageOf(error)}`);
    }
  }

  /** The same message, with failures that `attempt` lets through. */
  guard(message: Message): Message {
    const record = (error: unknown) => {
      this.#readFailure = { error };
      throw error;
    };
    return { digest: (hash) => message.digest(hash).catch(record), whole: () => message.whole().catch(record) };
  }

  /** adbe.pkcs7.detached and ETSI.CAdES.detached. Without a message, the signature is only described. */
  detached(encoded: Uint8Array, message: Message | undefined): Promise<Findings> {
    return this.#signedData(parseSignedData(encoded), message);
  }

  /** adbe.pkcs7.sha1, whose signed content is the SHA-1 digest of the message. */
  async enveloped(encoded: Uint8Array, message: Message | undefined): Promise<Findings> {
    const data = parseSignedData(encoded), content = contentOf(data);
    const findings = await this.#signedData(data, messageOfBytes(content));
    return {
      ...findings,
      digestAlgorithm: "SHA-1",
      digest: allOf(findings.digest, await this.#matches(message, "SHA-1", content)),
    };
  }

  /** A timestamp token, whose signed content holds a digest of the message. */
  async timestamp(encoded: Uint8Array, message: Message | undefined): Promise<Findings> {
    const data = parseSignedData(encoded), content = contentOf(data);
    if (data.encapContentInfo.eContentType !== TIMESTAMP_INFO) throw damaged("It is not a timestamp token");
    const { messageImprint: { hashAlgorithm: { algorithmId }, hashedMessage }, genTime } = TSTInfo.fromBER(content);
    const findings = await this.#signedData(data, messageOfBytes(content)), hash = this.#hashOf(algorithmId);
    const imprint = await this.#matches(message, hash, hashedMessage.valueBlock.valueHexView);
    return {
      ...findings,
      digestAlgorithm: hash ?? algorithmId,
      digest: allOf(findings.digest, imprint),
      time: genTime,
    };
  }

  /** adbe.x509.rsa_sha1: a bare RSA signature, which does not say what hash it used. */
  async bare(encoded: Uint8Array, chain: readonly Uint8Array[], message: Message | undefined): Promise<Findings> {
    const certificates = chain.map((der) => Certificate.fromBER(new Uint8Array(der))), [signer] = certificates;
    const { result: value } = fromBER(new Uint8Array(encoded));
    if (!signer || !(value instanceof OctetString)) throw damaged("It has no certificate or no value");
    if (!message) return { ...NOTHING_FOUND, signer, certificates };
    const key = signer.subjectPublicKeyInfo, bytes = await message.whole();
    for (const hash of HASH_NAMES) {
      if (!await getCrypto(true).verifyWithPublicKey(bytes, value, key, key.algorithm, hash)) continue;
      return { signer, certificates, digestAlgorithm: hash, digest: "valid", signature: "valid" };
    }
    return { signer, certificates, digest: "invalid", signature: "invalid" };
  }

  async #signedData(data: SignedData, message: Message | undefined): Promise<Findings> {
    const [info] = data.signerInfos, attributes = info.signedAttrs?.attributes;
    const certificates = data.certificates?.filter((item) => item instanceof Certificate) ?? [];
    const signer = certificates.find((certificate) => names(info, certificate));
    if (!signer) this.problems.push("The signer's certificate is not included");
    const hash = this.#hashOf(info.digestAlgorithm.algorithmId);
    const signed = attributes ? messageOfBytes(new Uint8Array(info.signedAttrs!.encodedValue)) : message;
    const fault = structureFault(data);
    if (fault) this.problems.push(`The signature breaks RFC 5652: ${fault}`);
    const signature = fault ? "invalid" : await this.#madeBy(signer, info, hash, signed);

    const stated = valueOf(attributes, MESSAGE_DIGEST), type = valueOf(attributes, CONTENT_TYPE);
    const otherType = type instanceof ObjectIdentifier && type.getValue() !== data.encapContentInfo.eContentType;
    const digest = !attributes
      ? signature
      : stated instanceof OctetString && !otherType
      ? await this.#matches(message, hash, stated.valueBlock.valueHexView)
      : "invalid";
    const time = valueOf(attributes, SIGNING_TIME), token = valueOf(info.unsignedAttrs?.attributes, TIMESTAMP_TOKEN);
    return {
      signer,
      certificates,
      digestAlgorithm: hash ?? info.digestAlgorithm.algorithmId,
      digest,
      signature,
      signedAt: time instanceof UTCTime ? time.toDate() : undefined,
      token: token &&
        { encoded: token.valueBeforeDecodeView, message: messageOfBytes(info.signature.valueBlock.valueHexView) },
    };
  }

  async #madeBy(
    signer: Certificate | undefined,
    { signature, signatureAlgorithm }: SignerInfo,
    hash: HashName | undefined,
    signed: Message | undefined,
  ): Promise<Check> {
    if (!signer || !hash || !signed) return "unchecked";
    const key = signer.subjectPublicKeyInfo;
    return await this.attempt("The signature cannot be checked", async () => {
      const fault = algorithmFault(signatureAlgorithm, key, hash);
      if (fault) throw unsupported(fault);
      const bytes = await signed.whole();
      return checkOf(await getCrypto(true).verifyWithPublicKey(bytes, signature, key, signatureAlgorithm, hash));
    }) ?? "unchecked";
  }

  #hashOf(id: string): HashName | undefined {
    if (!HASHES_BY_ID.has(id)) this.problems.push(`The digest algorithm ${id} is not supported`);
    return HASHES_BY_ID.get(id);
  }

  async #matches(message: Message | undefined, hash: HashName | undefined, expected: Uint8Array): Promise<Check> {
    return message && hash ? checkOf(sameBytes(await message.digest(hash), expected)) : "unchecked";
  }
}

/** Whether only zeros follow the encoded value (ISO 32000-2, 12.8.3.3). Nothing signs what stands there. */
export function isPaddedWithZeros(encoded: Uint8Array): boolean {
  return encoded.subarray(fromBER(new Uint8Array(encoded)).offset).every((byte) => !byte);
}

function parseSignedData(encoded: Uint8Array): SignedData {
  const { contentType, content } = ContentInfo.fromBER(new Uint8Array(encoded));
  if (contentType !== ContentInfo.SIGNED_DATA) throw damaged(`Its type is ${contentType}, and not signed data`);
  const data = new SignedData({ schema: content });
  if (data.signerInfos.length !== 1) throw damaged(`It has ${data.signerInfos.length} signers, where a PDF allows one`);
  return data;
}

function contentOf({ encapContentInfo: { eContent } }: SignedData): Uint8Array<ArrayBuffer> {
  if (!eContent) throw damaged("It has no signed content");
  return new Uint8Array(eContent.getValue());
}

function valueOf(attributes: readonly Attribute[] | undefined, type: string): BaseBlock | undefined {
  return attributes?.find((attribute) => attribute.type === type)?.values?.[0];
}

function names({ sid }: SignerInfo, certificate: Certificate): boolean {
  if (sid instanceof IssuerAndSerialNumber) {
    return certificate.issuer.isEqual(sid.issuer) && certificate.serialNumber.isEqual(sid.serialNumber);
  }
  const own = extensionOf<OctetString>(certificate, SUBJECT_KEY_IDENTIFIER)?.valueBlock.valueHexView;
  const wanted = (sid.idBlock.isConstructed ? sid.valueBlock.value[0] : sid).valueBlock.valueHexView;
  return !!own && sameBytes(own, wanted);
}
