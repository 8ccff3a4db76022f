// The file key of revisions 5 and 6 (ISO 32000-2, algorithms 2.A and 2.B).
import { sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { concatBytes, matchesAt, NO_BYTES, viewOf } from "../../base/bytes.ts";
import { damaged } from "../../base/errors.ts";
import type { Dict } from "../objects.ts";
import { unpadded } from "./aes.ts";
import type { KeyFinder } from "./md5-keys.ts";

export const LONGEST_PASSWORD = 127;
const LEAST_ROUNDS = 64;

export function hashPassword(
  revision: number,
  password: Uint8Array,
  salt: Uint8Array,
  userEntry: Uint8Array,
): Uint8Array {
  let hash: Uint8Array = sha256(concatBytes([password, salt, userEntry]));
  if (revision < 6) return hash;
  for (let round = 1;; round++) {
    const repeated = concatBytes(new Array(64).fill(concatBytes([password, hash, userEntry])));
    const mixed = unpadded(hash.subarray(0, 16), hash.subarray(16, 32)).encrypt(repeated);
    // 256 is 1 modulo 3, so the sum of the bytes has the remainder of the 128-bit number.
    const choice = mixed.subarray(0, 16).reduce((sum, byte) => sum + byte) % 3;
    hash = [sha256, sha384, sha512][choice](mixed);
    if (round >= LEAST_ROUNDS && mixed[mixed.length - 1] <= round - 32) return hash.subarray(0, 32);
  }
}

export function shaKeyFinder(encrypt: Dict, revision: number): KeyFinder {
  return (password, role) => {
    const name = role === "user" ? "U" : "O";
    const entry = encrypt.bytes(name) ?? NO_BYTES;
    const userEntry = role === "user" ? NO_BYTES : (encrypt.bytes("U") ?? NO_BYTES).subarray(0, 48);
    const hashWithSaltAt = (offset: number) =>
      hashPassword(revision, password.subarray(0, LONGEST_PASSWORD), entry.subarray(offset, offset + 8), userEntry);
    const wrapped = encrypt.bytes(`${name}E`) ?? NO_BYTES;
    const unwrap = () => unpadded(hashWithSaltAt(40), new Uint8Array(16)).decrypt(wrapped.subarray(0, 32));
    // Hashing is most of the time that a small file takes, and a user's password is mostly right. A key that opens Perms
    // proves it, with one hash for two.
    const likely = role === "user" && wrapped.length >= 32 ? unwrap() : undefined;
    if (likely && opensPermissions(likely, encrypt)) return likely;
    if (!hashWithSaltAt(32).every((byte, i) => byte === entry[i])) return;
    if (wrapped.length < 32) throw damaged(`The encryption dictionary has no 32-byte ${name}E entry`);
    return likely ?? unwrap();
  };
}

/** Algorithm 13. A wrong key has to meet seven bytes by chance. */
function opensPermissions(key: Uint8Array, encrypt: Dict): boolean {
  const perms = encrypt.bytes("Perms") ?? NO_BYTES;
  if (perms.length < 16) return false;
  const plain = unpadded(key, new Uint8Array(16)).decrypt(perms.subarray(0, 16));
  return matchesAt(plain, 9, "adb") && viewOf(plain).getInt32(0, true) === ((encrypt.number("P") ?? 0) | 0);
}
