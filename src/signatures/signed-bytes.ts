// The bytes that a signature covers (ISO 32000-2, 12.8.1), and their digests.
import { sha1 } from "@noble/hashes/legacy.js";
import { sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { concatBytes, matchesAt, toLatin1 } from "../base/bytes.ts";
import type { Job } from "../base/context.ts";
import type { PdfFile } from "../syntax/file.ts";
import { Lexer } from "../syntax/lexer.ts";
import { type Dict, PdfString } from "../syntax/objects.ts";

const HASHES = { "SHA-1": sha1, "SHA-256": sha256, "SHA-384": sha384, "SHA-512": sha512 };
const PIECE = 1 << 20;

export type HashName = keyof typeof HASHES;

export const HASH_NAMES = Object.keys(HASHES) as HashName[];

/** Something that is signed. */
export interface Message {
  digest(hash: HashName): Promise<Uint8Array>;
  /** For the few signatures that are made on the bytes themselves, since Web Crypto takes no digest. */
  whole(): Promise<Uint8Array<ArrayBuffer>>;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

/** Where the signed bytes end. */
export const endOf = (byteRange: readonly number[]): number => (byteRange.at(-2) ?? 0) + (byteRange.at(-1) ?? 0);

/** Whether it is two ranges from the start of the file, with a gap between them. */
export const isSound = (byteRange: readonly number[]): boolean =>
  byteRange.length === 4 && byteRange.every((n) => Number.isInteger(n) && n >= 0) && byteRange[0] === 0 &&
  byteRange[2] > byteRange[1];

export function messageOfBytes(bytes: Uint8Array): Message {
  return {
    digest: (hash) => Promise.resolve(HASHES[hash](bytes)),
    whole: () => Promise.resolve(new Uint8Array(bytes)),
  };
}

/** Reads the ranges piece by piece, so that a large file is never in memory. */
export function messageOfRanges({ store, context }: PdfFile, byteRange: readonly number[], job: Job): Message {
  async function read(take: (piece: Uint8Array) => unknown): Promise<void> {
    for (let i = 0; i < byteRange.length; i += 2) {
      for (let at = byteRange[i], end = at + byteRange[i + 1]; at < end; at += PIECE) {
        take(
          await context.run(() => {
            const piece = store.bytes(at, Math.min(end, at + PIECE));
            context.spend(piece.length);
            return piece;
          }, job),
        );
      }
    }
  }
  return {
    async digest(name) {
      const hash = HASHES[name].create();
      await read((piece) => hash.update(piece));
      return hash.digest();
    },
    async whole() {
      context.check("inputBytes", byteRange[1] + byteRange[3], "A signature without signed attributes");
      const pieces: Uint8Array[] = [];
      await read((piece) => pieces.push(piece));
      return concatBytes(pieces);
    },
  };
}

/** The signature's Contents if they are all that the byte range leaves out; otherwise what is wrong. */
export function excludedContents(file: PdfFile, signature: Dict, byteRange: readonly number[]): Uint8Array | string {
  if (!isSound(byteRange)) return "The byte range is not two ranges from the start of the file";
  const [, gapStart, gapEnd, rest] = byteRange;
  if (gapEnd + rest > file.store.size) return "The byte range runs past the end of the file";
  file.context.checkBuffer(gapEnd - gapStart, "A signature");
  file.context.spend(gapEnd - gapStart);
  // Some signers cover the string's brackets too.
  const brackets = matchesAt(file.store.bytes(gapStart, gapStart + 1), 0, "<") ? 0 : 1;
  const gap = file.store.bytes(gapStart - brackets, gapEnd + brackets), stated = signature.bytes("Contents");
  const written = /^<[\s\da-fA-F]*>$/.test(toLatin1(gap)) ? new Lexer(gap, 0, file).readObject() : undefined;
  if (written instanceof PdfString && stated) {
    // Contents are never encrypted, but were read like any other string.
    const { bytes } = written, { decryptor } = file;
    if (sameBytes(bytes, stated) || decryptor && !signature.ref) return bytes;
    if (decryptor && sameBytes(decryptor.string(bytes, signature.ref!), stated)) return bytes;
  }
  return "The byte range leaves out something other than the signature";
}
