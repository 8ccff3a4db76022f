// Chooses the encryption of the output: new passwords, or else those of an input.
import { NO_BYTES } from "../../base/bytes.ts";
import type { PdfWarning } from "../../base/context.ts";
import { invalidArgument, PdfError } from "../../base/errors.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { Permissions } from "../../inspect/metadata.ts";
import { PdfString } from "../../syntax/objects.ts";
import { object, oneOf, optionalString } from "../arguments.ts";
import type { Encryption } from "../file/output.ts";
import type { SaveOptions } from "../types.ts";

/** The bits of P (ISO 32000-2, table 22), counted from 1. */
export const PERMISSION_BITS: Readonly<Record<keyof Permissions, number>> = {
  print: 3,
  modify: 4,
  copy: 5,
  annotate: 6,
  fillForms: 9,
  accessibility: 10,
  assemble: 11,
  printHighQuality: 12,
};
/** The two lowest bits must be 0. */
const ALL_PERMITTED = ~3;
/** Each of these is granted by the other too, so it cannot be denied alone. */
const IMPLIED_BY = { fillForms: "annotate", assemble: "modify" } as const;

/** The encryption that the options ask for, if any. */
export async function askedEncryption(options: SaveOptions, warnings: PdfWarning[]): Promise<Encryption | undefined> {
  // A misspelt option would leave the file open to all.
  for (const key of Object.keys(options).filter((key) => /passw|^encrypt/i.test(key))) {
    oneOf("option", key, ["password", "ownerPassword"]);
  }
  const { permissions } = options, password = optionalString("password", options.password);
  const ownerPassword = optionalString("ownerPassword", options.ownerPassword);
  if (password === undefined && ownerPassword === undefined && permissions === undefined) return undefined;
  if (!password && !ownerPassword) {
    throw invalidArgument("Encrypting needs a `password` or `ownerPassword` that is not empty");
  }
  const flags = permissions === undefined ? ALL_PERMITTED : flagsOf(object("permissions", permissions));
  if (flags !== ALL_PERMITTED && password === ownerPassword) {
    throw invalidArgument("`permissions` would bind nobody, since `password` and `ownerPassword` are the same");
  }
  const { changesWhenPrepared, newEncryption } = await import("../file/encryption.ts");
  if ([password, ownerPassword].some((text) => text && changesWhenPrepared(text))) {
    const message = "A password has characters that the standard replaces, such as a ligature or a separate accent. " +
      "Some readers will accept only its normal form (NFKC).";
    warnings.push({ code: "unsupported", message });
  }
  return newEncryption(password ?? "", ownerPassword || (flags === ALL_PERMITTED ? password : undefined), flags);
}

function flagsOf(permissions: Partial<Permissions>): number {
  const names = Object.keys(PERMISSION_BITS) as (keyof Permissions)[];
  const denied = new Set(names.filter((name) => !oneOf(name, permissions[name] ?? true, [true, false])));
  for (const name of Object.keys(permissions)) oneOf("permission", name, names);
  for (const [name, wider] of Object.entries(IMPLIED_BY)) {
    if (!denied.has(name as keyof Permissions)) continue;
    if (permissions[wider]) throw invalidArgument(`The permission \`${wider}\` includes \`${name}\`, which is denied`);
    denied.add(wider);
  }
  if (denied.has("print")) denied.add("printHighQuality");
  return [...denied].reduce((flags, name) => flags & ~(1 << PERMISSION_BITS[name] - 1), ALL_PERMITTED);
}

export const encryptionOf = ({ file }: DocumentCore): Encryption => ({
  cipher: file.decryptor!,
  dict: file.trailer.dict("Encrypt")!,
});

/** The first encrypted document that needs a password to open, or else the first encrypted one. */
export async function strictestOf(docs: readonly DocumentCore[]): Promise<DocumentCore | undefined> {
  const encrypted = docs.filter((doc) => doc.file.decryptor);
  if (encrypted.length > 1) { for (const doc of encrypted) if (await needsPassword(doc)) return doc; }
  return encrypted[0];
}

async function needsPassword({ file: { trailer } }: DocumentCore): Promise<boolean> {
  const { unlock } = await import("../../syntax/security/standard.ts"), id = trailer.array("ID")?.[0];
  try {
    await unlock(trailer.dict("Encrypt")!, id instanceof PdfString ? id.bytes : NO_BYTES, []);
    return false;
  } catch (error) {
    if (error instanceof PdfError && error.code === "password-required") return true;
    throw error;
  }
}
