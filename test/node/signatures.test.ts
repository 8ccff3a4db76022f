// Signatures and certificates made by OpenSSL, and one made by Poppler's pdfsig.
import { fromBER } from "asn1js";
import { Attribute, ContentInfo, SignedAndUnsignedAttributes, SignedData } from "pkijs";
import { beforeAll, expect, test } from "vitest";
import { concatBytes, fromLatin1 } from "../../src/base/bytes.ts";
import { editPdf } from "../../src/write/mod.ts";
import { AUTHORITY, END_USER, testAuthority } from "../support/authority.ts";
import { onePage } from "../support/pdf.ts";
import { edited, hexOf, signedPdf } from "../support/signed-pdf.ts";

const { run, read, write, certify, cms, timestamp, check } = testAuthority();
const inDays = (days) => new Date(Date.now() + days * 86_400_000);

beforeAll(() => {
  certify("lookalike", undefined, AUTHORITY, { subject: "root" });
  certify("middle", "root", ["basicConstraints=critical,CA:true,pathlen:0", "keyUsage=keyCertSign"]);
  certify("deep", "middle", AUTHORITY);
  certify("rsa", "middle", END_USER, { key: "rsa:2048", days: 2 });
  certify("under-deep", "deep", END_USER);
  certify("under-user", "ec", END_USER);
  certify("cipher", "root", ["keyUsage=keyAgreement"]);
  write("chain.pem", ["middle", "deep"].map((name) => read(`${name}.pem`)).join(""));
});

const GOOD = { digest: "valid", signature: "valid", trust: "trusted", changedAfter: false, problems: [] };

test.each([
  ["RSA", cms("rsa"), {}],
  ["RSA-PSS", cms("rsa", "-certfile chain.pem -keyopt rsa_padding_mode:pss"), {}],
  ["ECDSA with SHA-384 and a key identifier", cms("ec", "-md sha384 -keyid"), {}],
  ["no signed attributes", cms("ec", "-noattr"), {}],
  ["a range that covers the brackets", cms("ec"), { coverBrackets: true }],
  ["CAdES", cms("ec", "-cades"), { subFilter: "ETSI.CAdES.detached" }],
  ["an enveloped digest", (bytes) => cms("ec", "-nodetach")(run("openssl sha1 -binary", bytes)), {
    subFilter: "adbe.pkcs7.sha1",
  }],
  ["a document timestamp", timestamp, { subFilter: "ETSI.RFC3161" }],
])("%s verifies, and fails after one changed byte", async (_, sign, options) => {
  const file = signedPdf(sign, options);
  expect(await check(file)).toMatchObject({ ...GOOD, accepted: sign !== timestamp });
  expect(await check(edited(file, "Pay 100", "Pay 900"))).toMatchObject({
    accepted: false,
    digest: "invalid",
    trust: "unchecked",
  });
});

test("a bare RSA signature verifies, and fails after one changed byte", async () => {
  const chain = ["rsa", "middle"].map((name) => `<${hexOf(run(`openssl x509 -in ${name}.pem -outform DER`))}>`);
  const sign = (bytes) => concatBytes([Uint8Array.of(4, 0x82, 1, 0), run("openssl sha256 -sign rsa.key", bytes)]);
  const file = signedPdf(sign, { subFilter: "adbe.x509.rsa_sha1", entries: `/Cert [${chain.join(" ")}]` });
  expect(await check(file)).toMatchObject({ ...GOOD, digestAlgorithm: "SHA-256" });
  expect(await check(edited(file, "Pay 100", "Pay 900"))).toMatchObject({ signature: "invalid" });
});

test("a file signed by pdfsig verifies, and fails after one changed byte", async () => {
  run("certutil -N -d sql:. --empty-password");
  // RSA, because pdfsig often fails on ECDSA, whose signatures vary in length.
  certify("own", "root", END_USER, { key: "rsa:2048" });
  run("openssl pkcs12 -export -in own.pem -inkey own.key -name own -out own.p12 -passout pass:x");
  run("pk12util -i own.p12 -d sql:. -W x");
  write("in.pdf", onePage("0 0 9 9 re f"));
  run("pdfsig -nssdir sql:. -add-signature -nick own in.pdf out.pdf");
  const file = read("out.pdf");
  expect(await check(file)).toMatchObject({
    ...GOOD,
    signer: { subject: "CN=own, O=Test", issuer: "CN=root, O=Test" },
  });
  run("pdfsig -nssdir sql:. -add-signature -nick own out.pdf twice.pdf");
  expect(await check(read("twice.pdf"))).toMatchObject({ accepted: true, changedAfter: true });
  expect(await check(edited(file, "9 9 re", "9 8 re"))).toMatchObject({ digest: "invalid" });
});

test.each(["128 --use-aes=n", "256"])("a signature verifies in a file encrypted with %s", async (method) => {
  const prepare = (file) => {
    write("in.pdf", file);
    return run(`qpdf --allow-weak-crypto --encrypt  owner ${method} -- in.pdf -`);
  };
  const file = signedPdf(cms("ec"), { prepare });
  expect(await check(file)).toMatchObject({ ...GOOD, accepted: true, reason: "Agreed" });
  expect(await check(concatBytes([file, fromLatin1("\n")]))).toMatchObject({ accepted: true, reason: "Agreed" });
});

test("a changed signature value is invalid though the digest holds", async () => {
  const sign = (bytes) => cms("rsa")(bytes).map((byte, i, { length }) => i === length - 1 ? byte ^ 1 : byte);
  expect(await check(signedPdf(sign))).toMatchObject({ digest: "valid", signature: "invalid", trust: "unchecked" });
});

test("an update shows, and a range that leaves out more than the signature is invalid", async () => {
  const updated = concatBytes([signedPdf(cms("ec")), fromLatin1("% more\n")]);
  expect(await check(updated)).toMatchObject({ ...GOOD, changedAfter: true });
  expect(await check(signedPdf(cms("ec"), { widen: 17 }))).toMatchObject({
    digest: "invalid",
    problems: [expect.stringMatching(/leaves out/)],
  });
});

test.each([
  ["a root of the same name", cms("ec"), "lookalike", 0, /any of the roots/],
  ["a root that the file brings", cms("ec", "-certfile root.pem"), "lookalike", 0, /any of the roots/],
  ["a missing link", cms("rsa", "-md sha256"), "root", 0, /any of the roots/],
  ["an expired certificate", cms("rsa"), "root", 3, /not in force/],
  ["too long a chain", cms("under-deep"), "root", 0, /this long/],
  ["an issuer that is no authority", cms("under-user", "-certfile ec.pem"), "root", 0, /not a CA/],
  ["a key that is not for signing", cms("cipher"), "root", 0, /not for signing/],
])("there is no trust with %s", async (_, sign, root, days, problem) => {
  const { problems, ...found } = await check(signedPdf(sign), { roots: [read(`${root}.pem`)], at: inDays(days) });
  expect(found).toMatchObject({ accepted: false, signature: "valid", trust: "untrusted" });
  expect(problems.join()).toMatch(problem);
});

/** Signs, and adds a timestamp on what `pick` makes of the signature's value. */
const stamped = (pick) => (bytes) => {
  const content = ContentInfo.fromBER(cms("rsa")(bytes)), data = new SignedData({ schema: content.content });
  const [info] = data.signerInfos, token = timestamp(pick(info.signature.valueBlock.valueHexView));
  const attributes = [new Attribute({ type: "1.2.840.113549.1.9.16.2.14", values: [fromBER(token).result] })];
  info.unsignedAttrs = new SignedAndUnsignedAttributes({ type: 1, attributes });
  content.content = data.toSchema();
  return new Uint8Array(content.toSchema().toBER());
};

test("only its own trusted timestamp lets a signature outlive its certificate", async () => {
  const later = { roots: [read("root.pem")], at: inDays(3) };
  const found = await check(signedPdf(stamped((value) => value)), later);
  expect(found).toMatchObject({
    ...GOOD,
    timestamp: { status: "valid", trust: "trusted", signer: { commonName: "clock" } },
  });
  expect(await check(signedPdf(stamped((value) => value.subarray(1))), later))
    .toMatchObject({ trust: "untrusted", timestamp: { status: "invalid", trust: "unchecked" } });
});

test("an unsupported digest is unchecked", async () => {
  expect(await check(signedPdf(cms("rsa", "-md sha224")))).toMatchObject({
    digest: "unchecked",
    signature: "unchecked",
  });
});

test("a signature stays valid after an incremental save, and not after a full one", async () => {
  using pdf = await editPdf(signedPdf(cms("ec")));
  pdf.page(1).text("Seen", { x: 5, y: 20 });
  const updated = await check(await pdf.save({ incremental: true }));
  expect(updated).toMatchObject({ accepted: false, digest: "valid", signature: "valid", changedAfter: true });
  expect((await check(await pdf.save())).digest).not.toBe("valid");
});
