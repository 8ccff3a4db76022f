// New passwords: AES-256 by revision 6 of the standard security handler (ISO 32000-2, algorithms 8, 9 and 10).
import { concatBytes, fromLatin1, NO_BYTES, viewOf } from "../../base/bytes.ts";
import { encrypt, unpadded } from "../../syntax/security/aes.ts";
import { encodingsOf } from "../../syntax/security/passwords.ts";
import { hashPassword, LONGEST_PASSWORD } from "../../syntax/security/sha-keys.ts";
import { PdfString } from "../../syntax/objects.ts";
import { newDict } from "./objects.ts";
import type { Encryption } from "./output.ts";

const REVISION = 6;
const KEY_BYTES = 32, BLOCK_BYTES = 16, SALT_BYTES = 8;

const random = (length: number): Uint8Array => crypto.getRandomValues(new Uint8Array(length));

const prepared = (password: string): Uint8Array => encodingsOf(password, REVISION)[0];

/** Whether SASLprep, which the standard asks for and some readers leave out, changes a password. */
export const changesWhenPrepared = (password: string): boolean =>
  new TextDecoder("utf-8", { ignoreBOM: true }).decode(prepared(password)) !== password;

/** Without an owner's password, one is chosen that nobody knows. `flags` is the P entry. */
export function newEncryption(password: string, ownerPassword: string | undefined, flags: number): Encryption {
  const key = random(KEY_BYTES), noVector = new Uint8Array(BLOCK_BYTES);
  const encoded = (text: string) => prepared(text).subarray(0, LONGEST_PASSWORD);

  /** The entry that checks a password, and the file's key under it. */
  function entriesFor(secret: Uint8Array, userEntry: Uint8Array): [PdfString, PdfString] {
    const checkSalt = random(SALT_BYTES), keySalt = random(SALT_BYTES);
    const hash = (salt: Uint8Array) => hashPassword(REVISION, secret, salt, userEntry);
    const wrapped = unpadded(hash(keySalt), noVector).encrypt(key);
    return [new PdfString(concatBytes([hash(checkSalt), checkSalt, keySalt])), new PdfString(wrapped)];
  }

  const [U, UE] = entriesFor(encoded(password), NO_BYTES);
  const [O, OE] = entriesFor(ownerPassword ? encoded(ownerPassword) : random(KEY_BYTES), U.bytes);
  // The flags as 64 bits, "T" for encrypted metadata, and a mark by which readers know that the key is right.
  const perms = concatBytes([new Uint8Array(8).fill(255), fromLatin1("Tadb"), random(4)]);
  viewOf(perms).setInt32(0, flags, true);
  const crypt = (bytes: Uint8Array) => encrypt(key, random(BLOCK_BYTES), bytes);
  return {
    cipher: { encryptString: crypt, encryptStream: crypt },
    id: random(BLOCK_BYTES),
    dict: newDict({
      Filter: "Standard",
      V: 5,
      R: REVISION,
      Length: 8 * KEY_BYTES,
      CF: newDict({ StdCF: newDict({ CFM: "AESV3", AuthEvent: "DocOpen", Length: KEY_BYTES }) }),
      StmF: "StdCF",
      StrF: "StdCF",
      P: flags,
      U,
      UE,
      O,
      OE,
      Perms: new PdfString(unpadded(key, noVector).encrypt(perms)),
    }),
  };
}
