// Seeds for signatures: the CMS itself, and updates after a valid signature, which are compared with what it signed.
import { generateKeyPairSync, sign } from "node:crypto";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { u16, u8 } from "../../test/support/font-files.ts";
import { buildPdf, HELVETICA, stream } from "../../test/support/pdf.ts";
import { blankSignature, signedPdf, withSignature } from "../../test/support/signed-pdf.ts";
import { updated } from "../../test/support/updates.ts";
import { XMP } from "./document-seeds.ts";
import { mutate } from "./mutate.ts";
import { ofFile, type Seed } from "./seed.ts";

const der = (tag: number, ...parts: string[]) => {
  const body = parts.join("");
  return u8(tag) + (body.length < 128 ? u8(body.length) : u8(0x82) + u16(body.length)) + body;
};
const sequence = (...parts: string[]) => der(0x30, ...parts);
const pkcs = (...arcs: number[]) => der(6, u8(0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, ...arcs));
const ONE = der(2, u8(1)), TIME = der(0x17, "200101000000Z"), BLOCK = "\x5a".repeat(127) + "\x01";
const SHA_256 = sequence(der(6, u8(0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, 1))), RSA = sequence(pkcs(1, 11), der(5));
const NAME = sequence(der(0x31, sequence(der(6, u8(0x55, 4, 3)), der(0x0c, "Seed"))));
const KEY = sequence(sequence(pkcs(1, 1), der(5)), der(3, "\0", sequence(der(2, BLOCK), der(2, u8(1, 0, 1)))));
const ATTRIBUTES = [[3, pkcs(7, 1)], [4, der(4, "a".repeat(32))], [5, TIME]] as const;
const SIGNED = der(0xa0, ...ATTRIBUTES.map(([arc, value]) => sequence(pkcs(9, arc), der(0x31, value))));
const SIGNER = sequence(ONE, sequence(NAME, ONE), SHA_256, SIGNED, RSA, der(4, BLOCK));

function cmsOf(key: string, signer: string): string {
  const certificate = sequence(sequence(ONE, RSA, NAME, sequence(TIME, TIME), NAME, key), RSA, der(3, "\0", BLOCK));
  const content = sequence(ONE, der(0x31, SHA_256), sequence(pkcs(7, 1)), der(0xa0, certificate), der(0x31, signer));
  return sequence(pkcs(7, 2), der(0xa0, content));
}

/** Well formed, though its signature is not valid. */
const CMS = cmsOf(KEY, SIGNER);

export const SIGNATURES: Seed[] = [
  (random) => signedPdf(() => fromLatin1(mutate(CMS, random).slice(0, 5000))),
  ofFile(signedPdf(() => fromLatin1(CMS))),
];

const KEYS = generateKeyPairSync("rsa", { modulusLength: 2048 });

/** A valid signature without attributes, by a certificate that nobody vouches for. */
function validCms(covered: Uint8Array): Uint8Array {
  const key = toLatin1(KEYS.publicKey.export({ type: "spki", format: "der" }));
  const value = der(4, toLatin1(sign("sha256", covered, KEYS.privateKey)));
  return fromLatin1(cmsOf(key, sequence(ONE, sequence(NAME, ONE), SHA_256, RSA, value)));
}

const catalog = (fields = "", rest = "") =>
  `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [5 0 R 7 0 R ${fields}] >> /Metadata 8 0 R ${rest} >>`;
const page = (annotations = "") =>
  `<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Annots [5 0 R 7 0 R ${annotations}] /Resources << ${HELVETICA} >> >>`;
const field = (entries: string) => `<< /Subtype /Widget /P 3 0 R /Rect [9 9 60 30] ${entries} >>`;
const ORIGINAL = {
  1: catalog(),
  2: "<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 100 100] >>",
  3: page(),
  4: stream("", "BT /F1 9 Tf 9 80 Td (Pay 100) Tj ET 9 12 m 60 12 l S"),
  5: field("/FT /Sig /T (first) /V 6 0 R"),
  6: blankSignature(),
  7: field("/FT /Tx /T (amount) /V (100)"),
  8: stream("", XMP),
};
const SIGNED_FILE = withSignature(toLatin1(buildPdf(ORIGINAL)), validCms);
const LOOK = stream(`/BBox [0 0 51 21] /Resources << ${HELVETICA} >>`, "BT /F1 9 Tf 2 2 Td (900) Tj ET");
const UPDATES: Record<number, string>[] = [
  { 2: ORIGINAL[2], 3: ORIGINAL[3], 4: ORIGINAL[4] },
  { 7: field("/FT /Tx /T (amount) /V (900) /AP << /N 10 0 R >>"), 10: LOOK },
  { 1: catalog("", "/DSS << /Certs [10 0 R] >>"), 8: stream("", XMP.replace('"a"', '"b"')), 10: stream("", "abc") },
  {
    1: catalog("9 0 R"),
    3: page("9 0 R"),
    9: field("/FT /Sig /T (second) /V 11 0 R /AP << /N 10 0 R >>"),
    10: LOOK,
    11: blankSignature(),
  },
];

/** Mutates one object of an update, or its whole text. An update that has a signature of its own is then signed. */
export const SIGNED_UPDATES: Seed[] = UPDATES.map((objects) => (random) => {
  const number = random.pick(
    Object.keys(objects).map(Number).filter((number) => !objects[number].includes("ByteRange")),
  );
  const options = { packed: !random.below(3) };
  if (!random.below(4)) {
    return fromLatin1(
      toLatin1(SIGNED_FILE) + mutate(updated(SIGNED_FILE, objects, options).slice(SIGNED_FILE.length), random),
    );
  }
  const file = updated(SIGNED_FILE, { ...objects, [number]: mutate(objects[number], random) }, options);
  return 11 in objects ? withSignature(file, validCms) : fromLatin1(file);
});
