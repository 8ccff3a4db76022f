// What the content streams of one save share.
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { Face, FaceUse } from "../fonts/face.ts";
import type { Extensions } from "./resource-names.ts";

export class Session {
  /** The documents that content was taken from. */
  readonly sources: Set<DocumentCore> = new Set();
  readonly extensions: Extensions = new Map();
  readonly #uses = new Map<Face, FaceUse>();

  use(face: Face): FaceUse {
    return this.#uses.get(face) ?? this.#uses.set(face, face.use()).get(face)!;
  }

  finishFonts(): void {
    for (const use of this.#uses.values()) use.finish();
  }
}
