// Files encrypted by qpdf.
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { HELVETICA, onePage, stream } from "../support/pdf.ts";

const folder = mkdtempSync(join(tmpdir(), "encryption-"));
afterAll(() => rmSync(folder, { recursive: true }));

const PLAIN = onePage("BT /F1 9 Tf 9 9 Td (Secret) Tj ET", {
  resources: HELVETICA,
  trailer: "/Info 5 0 R",
  catalog: "/Metadata 6 0 R",
  objects: { 5: "<< /Title (Hidden) >>", 6: stream("/Type /Metadata /Subtype /XML", "<packet/>") },
});

function encrypt(user, owner, method, ...options) {
  writeFileSync(join(folder, "in.pdf"), PLAIN);
  const args = [
    "--allow-weak-crypto",
    ...options,
    "--encrypt",
    user,
    owner,
    ...method.split(" "),
    "--",
    "in.pdf",
    "out.pdf",
  ];
  execFileSync("qpdf", args, { cwd: folder });
  return readFileSync(join(folder, "out.pdf"));
}

async function contentsOf(file, password) {
  using doc = await openPdf(file, { password });
  const { title, xmp, encryption } = await doc.metadata();
  return { text: await (await doc.page(1)).text(), title, xml: xmp.xml, ...encryption };
}

describe.each([
  [2, "40"],
  [3, "128 --use-aes=n"],
  [4, "128 --force-V4 --use-aes=n"],
  [4, "128 --use-aes=y"],
  [4, "128 --use-aes=y --cleartext-metadata"],
  [5, "256 --force-R5"],
  [6, "256"],
  [6, "256 --cleartext-metadata"],
])("revision %d, %s", (revision, method) => {
  const opened = (owner) => ({ text: "Secret", title: "Hidden", xml: "<packet/>", revision, owner });

  test("opens for the user, for the owner, and from a list", async () => {
    const file = encrypt("user", "owner", method);
    expect(await contentsOf(file, "user")).toEqual(opened(false));
    expect(await contentsOf(file, "owner")).toEqual(opened(true));
    expect(await contentsOf(file, ["no", "user"])).toEqual(opened(false));
    await expect(openPdf(file)).rejects.toMatchObject({ code: "password-required" });
    await expect(openPdf(file, { password: ["no", "User"] })).rejects.toMatchObject({ code: "wrong-password" });
  });

  test("opens without a password if the user's is empty, object streams included", async () => {
    expect(await contentsOf(encrypt("", "owner", method, "--object-streams=generate"))).toEqual(opened(false));
  });

  test("takes passwords outside ASCII, however they are composed", async () => {
    const owner = revision < 5 ? "€œ" : "пароль密码";
    const file = encrypt("pässe", owner, method);
    expect(await contentsOf(file, "pa\u0308sse")).toEqual(opened(false));
    expect(await contentsOf(file, owner)).toEqual(opened(true));
  });
});

test.each([
  ["40 --print=n --annotate=n", ["print", "printHighQuality", "annotate", "fillForms"]],
  ["256 --print=low --extract=n", ["printHighQuality", "copy"]],
  ["256 --modify=form", ["modify", "annotate"]],
])("%s forbids %s", async (method, forbidden) => {
  const { permissions } = await (await openPdf(encrypt("", "owner", method))).metadata();
  expect(Object.keys(permissions).filter((name) => !permissions[name])).toEqual(forbidden);
});

test.each(["/Perms <00", "/Other <00"])("a password is judged by its hash if Perms reads %s", async (changed) => {
  const text = encrypt("user", "owner", "256").toString("latin1");
  const at = text.indexOf("/Perms <"), start = text.slice(at, at + 10) === changed ? "/Perms <01" : changed;
  expect(at).toBeGreaterThan(0);
  const file = Buffer.from(text.slice(0, at) + start + text.slice(at + 10), "latin1");
  expect(await contentsOf(file, "user")).toMatchObject({ text: "Secret", owner: false });
  await expect(openPdf(file, { password: "User" })).rejects.toMatchObject({ code: "wrong-password" });
});
