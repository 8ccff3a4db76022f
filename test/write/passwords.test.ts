import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { editPdf, mergePdfs } from "../../src/write/mod.ts";
import { edited, expectRefusal, read, richPdf, texts } from "./helpers.ts";

const locked = (options) => edited(richPdf(""), (pdf) => pdf.setMetadata({ title: "Hidden" }), options);
const described = (bytes, password) => read(bytes, (_, doc) => doc.metadata(), { password });

test("each password opens the file in its role, and nothing else does", async () => {
  const options = { password: "üser", ownerPassword: "owner", permissions: { copy: false, fillForms: false } };
  const file = await locked(options), { encryption, permissions, title } = await described(file, "u\u0308ser");
  expect([encryption, title]).toEqual([{ revision: 6, owner: false }, "Hidden"]);
  expect(Object.keys(permissions).filter((name) => !permissions[name])).toEqual(["copy", "annotate", "fillForms"]);
  expect((await described(file, "owner")).encryption.owner).toBe(true);
  await expectRefusal(() => openPdf(file), /password/, "password-required");
  await expectRefusal(() => openPdf(file, { password: "other" }), /password/, "wrong-password");
  expect(toLatin1(file)).not.toContain("Hidden");
  const salt = (bytes) => /\/U\(([^]{32})/.exec(toLatin1(bytes))[1];
  expect(salt(await locked(options))).not.toEqual(salt(file));
});

test("permissions bind the user even if no owner's password is given, and bind all if there is only that", async () => {
  const permissions = { print: false };
  expect((await described(locked({ password: "a", permissions }), "a")).encryption.owner).toBe(false);
  expect(await described(locked({ ownerPassword: "a", permissions }))).toMatchObject({ permissions });
});

test("redaction keeps a file's encryption, and a new password replaces it", async () => {
  using pdf = await editPdf(await locked({ password: "old" }), { password: "old" });
  await pdf.redact("one");
  await pdf.redact("three");
  await expectRefusal(async () => openPdf(await pdf.save()), /password/, "password-required");
  expect((await texts(pdf.save(), { password: "old" }))[1]).toBe("two");
  await expectRefusal(
    async () => openPdf(await pdf.save({ password: "new" }), { password: "old" }),
    /password/,
    "wrong-password",
  );
});

test("an encrypted file that had to be repaired is saved under the same password", async () => {
  const damaged = fromLatin1(toLatin1(await locked({ password: "old" })).replace(/startxref\s+\d+/, "startxref 1"));
  using pdf = await editPdf(damaged, { password: "old" });
  expect((await described(await pdf.save(), "old")).title).toBe("Hidden");
});

test.each([
  [{ password: "" }, /not empty/],
  [{ permissions: { copy: false } }, /needs a `password`/],
  [{ userPassword: "a" }, /one of password, ownerPassword/],
  [{ password: "a", permissions: { printing: false } }, /one of print,/],
  [{ password: "a", permissions: { annotate: true, fillForms: false } }, /`annotate` includes `fillForms`/],
  [{ password: "a", ownerPassword: "a", permissions: { copy: false } }, /bind nobody/],
  [{ password: "a", incremental: true }, /new password/],
  [{ password: "a", pdfa: "2b" }, /forbids encryption/],
])("%j is refused", (options, message) => expectRefusal(() => locked(options), message));

test("mergePdfs does not pass over a request to encrypt", () =>
  expectRefusal(() => mergePdfs([richPdf("")], { ownerPassword: "a" }), /sets no passwords/));

test.each([["päss密", 0], ["pa\u0308ss", 1], ["ﬁ²", 1]])(
  "the password %s warns only if readers that skip SASLprep would refuse it",
  async (password, count) => {
    using pdf = await editPdf(richPdf(""));
    await pdf.save({ password });
    expect(pdf.warnings.filter(({ message }) => message.includes("NFKC"))).toHaveLength(count);
  },
);
