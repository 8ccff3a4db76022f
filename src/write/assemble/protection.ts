// Chooses the encryption of the output. Tessera makes no new keys: it keeps those of an input.
import { NO_BYTES } from "../../base/bytes.ts";
import { PdfError } from "../../base/errors.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { PdfString } from "../../syntax/objects.ts";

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
