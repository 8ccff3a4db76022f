// Signed data and chains of certificates that break a rule. OpenSSL judges each too.
import { fromBER, ObjectIdentifier, OctetString } from "asn1js";
import { AlgorithmIdentifier, Attribute, ContentInfo, SignedAndUnsignedAttributes, SignedData } from "pkijs";
import { expect, test } from "vitest";
import { concatBytes } from "../../src/base/bytes.ts";
import { AUTHORITY, END_USER, testAuthority } from "../support/authority.ts";
import { signedPdf } from "../support/signed-pdf.ts";

const { run, read, write, certify, cms, check } = testAuthority();
const TYPE = "1.2.840.113549.1.9.3", DIGEST = "1.2.840.113549.1.9.4", TIME = "1.2.840.113549.1.9.5";
certify("rsa", "root", END_USER, { key: "rsa:2048" });

/** Our verdict and OpenSSL's. */
async function verdicts(sign, root = "root") {
  const file = signedPdf((bytes) => {
    write("content", bytes);
    write("signature", sign(bytes));
    return read("signature");
  });
  const ours = await check(file, { roots: [read(`${root}.pem`)] });
  try {
    run(`openssl cms -verify -binary -inform DER -in signature -content content -CAfile ${root}.pem -purpose any`);
    return { ours, theirs: true };
  } catch {
    return { ours, theirs: false };
  }
}

/** Signs, changes the result, and signs its attributes anew, so that only the change is wrong. */
const changed = (change) => (bytes) => {
  const outer = ContentInfo.fromBER(cms("rsa")(bytes)), data = new SignedData({ schema: outer.content });
  const [info] = data.signerInfos, { attributes } = info.signedAttrs;
  change({ outer, data, info, attributes, at: (id) => attributes.findIndex(({ type }) => type === id) });
  const encoded = (attribute) => Buffer.from(attribute.toSchema().toBER());
  attributes.sort((a, b) => Buffer.compare(encoded(a), encoded(b)));
  const signed = new Uint8Array(info.signedAttrs.toSchema().toBER()).with(0, 0x31);
  info.signature = new OctetString({ valueHex: run("openssl sha256 -sign rsa.key", signed) });
  outer.content = data.toSchema();
  return new Uint8Array(outer.toSchema().toBER());
};
const algorithm = (algorithmId) => new AlgorithmIdentifier({ algorithmId });
const unsigned = (attribute) => new SignedAndUnsignedAttributes({ type: 1, attributes: [attribute] });
const otherDigest = () => new OctetString({ valueHex: new Uint8Array(32).fill(255) });

test.each([
  ["nothing changed", () => {}],
  ["RSA named with its hash", ({ info }) => info.signatureAlgorithm = algorithm("1.2.840.113549.1.1.11")],
  ["a further digest algorithm", ({ data }) => data.digestAlgorithms.push(algorithm("2.16.840.1.101.3.4.2.3"))],
  ["no signing time", ({ attributes, at }) => attributes.splice(at(TIME), 1)],
  ["an unknown unsigned attribute", ({ info }) => {
    info.unsignedAttrs = unsigned(new Attribute({ type: "1.2.3", values: [otherDigest()] }));
  }],
])("signed data with %s is accepted", async (_, change) => {
  expect(await verdicts(changed(change))).toMatchObject({ ours: { accepted: true }, theirs: true });
});

test.each([
  ["another digest algorithm", /not among/, ({ data }) => data.digestAlgorithms = [algorithm("1.3.14.3.2.26")]],
  ["no digest algorithm", /not among/, ({ data }) => data.digestAlgorithms = []],
  ["another outer type", /not signed data/, ({ outer }) => outer.contentType = ContentInfo.DATA],
  ["an unknown signature algorithm", /1\.2\.3\.4/, ({ info }) => info.signatureAlgorithm = algorithm("1.2.3.4")],
  ["another key's algorithm", /10045/, ({ info }) => info.signatureAlgorithm = algorithm("1.2.840.10045.4.3.2")],
  ["no content type", /no content-type/, ({ attributes, at }) => attributes.splice(at(TYPE), 1)],
  ["no message digest", /no message-digest/, ({ attributes, at }) => attributes.splice(at(DIGEST), 1)],
  ["two message digests", /single message-digest/, ({ attributes }) => {
    attributes.push(new Attribute({ type: DIGEST, values: [otherDigest()] }));
  }],
  ["two values of the digest", /single message-digest/, ({ attributes, at }) => {
    attributes[at(DIGEST)].values.push(otherDigest());
  }],
  ["two content types", /single content-type/, ({ attributes }) => {
    attributes.push(new Attribute({ type: TYPE, values: [new ObjectIdentifier({ value: ContentInfo.SIGNED_DATA })] }));
  }],
  ["two signing times", /single signing-time/, ({ attributes, at }) => attributes.push(attributes[at(TIME)])],
  ["an unsigned digest", /unsigned message-digest/, ({ info, attributes, at }) => {
    info.unsignedAttrs = unsigned(attributes[at(DIGEST)]);
  }],
])("signed data with %s is not valid", async (_, problem, change) => {
  const { ours, theirs } = await verdicts(changed(change));
  expect([ours.signature === "valid", ours.accepted, theirs]).toEqual([false, false, false]);
  expect(ours.problems.join()).toMatch(problem);
});

test("only zeros may follow the signed data, whose length may be indefinite", async () => {
  const trailed = (bytes) => concatBytes([cms("ec")(bytes), Uint8Array.of(0, 0, 7)]);
  expect(await check(signedPdf(trailed))).toMatchObject({
    digest: "invalid",
    problems: [expect.stringMatching(/zeros/)],
  });
  const indefinite = (bytes) => {
    const { result } = fromBER(cms("ec")(bytes));
    result.lenBlock.isIndefiniteForm = true;
    return new Uint8Array(result.toBER());
  };
  expect(await verdicts(indefinite)).toMatchObject({ ours: { accepted: true }, theirs: true });
});

const mail = (...hosts) => hosts.map((host) => `permitted;email:${host}`).join();

// The constraints of a root and of two authorities below it, then the signer's names.
test.each([
  [true, ["", "permitted;dirName:test", ""], {}],
  [false, ["", "permitted;dirName:test", ""], { organisation: "Other" }],
  [false, ["", "permitted;dirName:test", "permitted;dirName:other"], { organisation: "Other" }],
  [false, ["permitted;dirName:test", "", ""], { organisation: "Other" }],
  [false, ["", "excluded;dirName:other", ""], { organisation: "Other" }],
  [true, ["", mail("a.test", "b.test"), mail("b.test")], { names: "email:x@B.test" }],
  [false, ["", mail("a.test"), mail("b.test")], { names: "email:x@b.test" }],
  [false, ["", mail("a.test"), ""], { names: "email:x@a.test,email:x@b.test" }],
  [false, ["", mail("a.test"), ""], { names: "email:x@a.test", subject: "s/emailAddress=x@b.test" }],
  [false, ["", mail("a.test"), ""], { names: "email:x@in.a.test" }],
  [true, ["", mail(".a.test"), ""], { names: "email:x@in.a.test,DNS:b.test" }],
  [false, ["", mail("x@a.test"), ""], { names: "email:y@a.test" }],
  [true, ["", mail("a.test"), ""], {}],
  [false, ["", "permitted;dirName:test", ""], { names: "dirName:other" }],
  [true, ["", "permitted;DNS:a.test", ""], { names: "DNS:in.a.test,DNS:a.test" }],
  [false, ["", "permitted;DNS:a.test", ""], { names: "DNS:a.test,DNS:nota.test" }],
  [false, ["", "", "excluded;DNS:a.test"], { names: "DNS:b.test,DNS:in.a.test" }],
  [true, ["", "permitted;URI:.a.test", ""], { names: "URI:https://in.a.test:8/b" }],
  [false, ["", "permitted;URI:.a.test", ""], { names: "URI:https://b.test/in.a.test" }],
  [true, ["", "permitted;IP:192.0.2.0/255.255.255.0", ""], { names: "IP:192.0.2.7" }],
  [false, ["", "permitted;IP:192.0.2.0/255.255.255.0", ""], { names: "IP:192.0.2.7,IP:198.51.100.7" }],
  [false, ["", "permitted;RID:1.2.3", ""], { names: "RID:1.2.4" }],
])("trust is %s under %j for %j", async (trusted, constraints, { names, ...subject }) => {
  const chain = ["top", "upper", "lower"];
  for (const [i, name] of chain.entries()) {
    certify(name, chain[i - 1], [
      ...AUTHORITY,
      ...constraints[i] ? [`nameConstraints=critical,${constraints[i]}`] : [],
    ]);
  }
  certify("signer", "lower", [...END_USER, ...names ? [`subjectAltName=${names}`] : []], subject);
  write("links.pem", read("upper.pem") + read("lower.pem"));
  const { ours, theirs } = await verdicts(cms("signer", "-certfile links.pem"), "top");
  expect([ours.trust, theirs]).toEqual([trusted ? "trusted" : "untrusted", trusted]);
});
