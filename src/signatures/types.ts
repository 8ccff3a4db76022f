import type { CallOptions } from "../document/core/options.ts";

/** The outcome of a check. `"unchecked"` means that it could not be made, and is no evidence either way. */
export type Check = "valid" | "invalid" | "unchecked";

/** Whether a certificate leads to one of the caller's roots. Without roots it is `"unchecked"`. */
export type Trust = "trusted" | "untrusted" | "unchecked";

/** What `readSignatures` accepts. */
export interface SignatureOptions extends CallOptions {
  /** The certificates to trust, each as DER bytes or as PEM text, which may hold several. There are no others. */
  roots?: readonly (Uint8Array | string)[];
  /** When certificates must be in force, unless a trusted timestamp says when the file was signed. Now by default. */
  at?: Date;
}

/** An X.509 certificate. */
export interface SignatureCertificate {
  /** The subject's common name. */
  readonly commonName: string | undefined;
  /** The subject, as in `"CN=Example, O=Example Ltd"`. */
  readonly subject: string;
  /** The issuer, in the same form. */
  readonly issuer: string;
  /** In hexadecimal. */
  readonly serialNumber: string;
  /** When it comes into force. */
  readonly notBefore: Date;
  /** When it expires. */
  readonly notAfter: Date;
  /** The certificate itself. */
  readonly der: Uint8Array;
}

/** An RFC 3161 timestamp. */
export interface Timestamp {
  /** The time that the authority states. It proves something only if `status` is valid and `trust` is trusted. */
  readonly time: Date;
  /** The authority's certificate. */
  readonly signer: SignatureCertificate | undefined;
  /** Whether that certificate's key made the timestamp, and for this signature or these bytes. */
  readonly status: Check;
  /** Whether that certificate is for timestamps and leads to a root. */
  readonly trust: Trust;
}

/** A signature, and what was found on checking it. */
export interface Signature {
  /**
   * The verdict. True only for an approval or a certification that is intact, trusted and free of problems, in a
   * document to which nothing has been added since but signatures, timestamps and validation data.
   */
  readonly accepted: boolean;
  /** The full name of its field; undefined for one that only the catalog's `Perms` holds. */
  readonly field: string | undefined;
  /** What it is for. */
  readonly kind: "approval" | "certification" | "timestamp" | "usage-rights";
  /** The encoding, such as `"adbe.pkcs7.detached"`. */
  readonly subFilter: string | undefined;
  /** The name that the signer typed. Nobody vouches for it. */
  readonly name: string | undefined;
  /** Why it was signed, by the signer's word. */
  readonly reason: string | undefined;
  /** Where it was signed, by the signer's word. */
  readonly location: string | undefined;
  /** How to reach the signer, by the signer's word. */
  readonly contact: string | undefined;
  /** When it was signed, by the signer's own clock. */
  readonly signedAt: Date | undefined;
  /** The signed parts of the file, as pairs of offset and length. */
  readonly byteRange: readonly number[];
  /** Whether the file ends elsewhere than the signed bytes do, as after any update, a later signature included. */
  readonly changedAfter: boolean;
  /**
   * The first change since signing that is more than a signature, a timestamp or validation data. It is looked for only
   * in an approval or a certification whose digest and signature are valid.
   */
  readonly alteration: string | undefined;
  /** The certificate that the signature names as its maker's. */
  readonly signer: SignatureCertificate | undefined;
  /** Every certificate that it carries. */
  readonly certificates: readonly SignatureCertificate[];
  /** Such as `"SHA-256"`; the object identifier of one that is not supported. */
  readonly digestAlgorithm: string | undefined;
  /** Whether `byteRange` leaves out nothing but the signature, and its bytes are those that were signed. */
  readonly digest: Check;
  /** Whether the key of `signer` made the signature. */
  readonly signature: Check;
  /** Whether `signer` may sign and leads to a root. It is checked only if the digest and the signature are valid. */
  readonly trust: Trust;
  /** Revocation is never checked. */
  readonly revocation: "unchecked";
  /** The timestamp on the signature; for a document timestamp, the signature itself. */
  readonly timestamp: Timestamp | undefined;
  /** Why checks failed or could not be made. */
  readonly problems: readonly string[];
}
