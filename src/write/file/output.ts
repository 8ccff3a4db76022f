// The bytes of a file: objects, object streams and the cross-reference (ISO 32000-2, 7.5).
import { concatBytes, fromLatin1 } from "../../base/bytes.ts";
import { type Dict, Ref } from "../../syntax/objects.ts";
import type { Decryptor } from "../../syntax/security/standard.ts";
import { compress } from "./compress.ts";
import { newDict } from "./objects.ts";

export type Cipher = Pick<Decryptor, "encryptString" | "encryptStream">;

/** How a file is encrypted. */
export interface Encryption {
  readonly cipher: Cipher;
  readonly dict: Dict;
  /** With new passwords, an identifier that tells nothing of the content. */
  readonly id?: Uint8Array;
}

/** A byte offset and generation, or the number of an object stream and the place in it. */
type Location = readonly [type: 0 | 1 | 2, place: number, detail: number];

const OBJECTS_PER_STREAM = 200;
const BYTES_PER_STREAM = 256 * 1024;
const FREE_HEAD: Location = [0, 0, 65535];
const PNG_UP = 2;

export class Output {
  /** Bytes written and not yet taken. */
  waiting = 0;
  #offset: number;
  #size: number;
  #pieces: Uint8Array[] = [];
  #packed: { numbers: number[]; offsets: number[]; text: string } = { numbers: [], offsets: [], text: "" };
  readonly #locations = new Map<number, Location>();
  readonly #cipher: Cipher | undefined;

  /** Starts at byte `offset`, with `size` object numbers taken. */
  constructor(offset: number, size: number, cipher: Cipher | undefined) {
    this.#offset = offset;
    this.#size = size;
    this.#cipher = cipher;
  }

  newRef(): Ref {
    return new Ref(this.#size++, 0);
  }

  write(data: string | Uint8Array): void {
    this.#pieces.push(typeof data === "string" ? fromLatin1(data) : data);
    this.#offset += data.length;
    this.waiting += data.length;
  }

  /** A copy of what is waiting, so that no chunk is a view of the caller's input. */
  take(): Uint8Array {
    const bytes = concatBytes(this.#pieces);
    this.#pieces = [];
    this.waiting = 0;
    return bytes;
  }

  object(ref: Ref, text: string): void {
    this.#start(ref);
    this.write(`${text}\nendobj\n`);
  }

  /** `dict` is the text of a dictionary that is still open. */
  stream(ref: Ref, dict: string, data: Uint8Array): void {
    this.#start(ref);
    this.write(`${dict}/Length ${data.length}>>\nstream\n`);
    this.write(data);
    this.write("\nendstream\nendobj\n");
  }

  /** Puts an object into an object stream. */
  pack(ref: Ref, text: string): void {
    const packed = this.#packed;
    packed.numbers.push(ref.number);
    packed.offsets.push(packed.text.length);
    packed.text += `${text}\n`;
    if (packed.numbers.length >= OBJECTS_PER_STREAM || packed.text.length >= BYTES_PER_STREAM) this.#flushPacked();
  }

  /** Ends the file with a cross-reference table. `trailer` is the text of a dictionary that is still open. */
  endWithTable(trailer: string): void {
    const start = this.#offset, pad = (value: number, digits: number) => String(value).padStart(digits, "0");
    let text = "xref\n";
    for (const run of this.#runs()) {
      text += `${run[0]} ${run.length}\n`;
      for (const number of run) {
        const [type, offset, generation] = this.#locations.get(number)!;
        text += `${pad(offset, 10)} ${pad(generation, 5)} ${type ? "n" : "f"} \n`;
      }
    }
    this.write(`${text}trailer\n${trailer}/Size ${this.#size}>>\nstartxref\n${start}\n%%EOF\n`);
  }

  endWithStream(trailer: string): void {
    this.#flushPacked();
    const ref = this.newRef(), start = this.#offset;
    this.#locations.set(ref.number, [1, start, 0]);
    const runs = this.#runs(), width = Math.ceil(Math.log2(Math.max(start, this.#size) + 1) / 8), columns = width + 3;
    const rows = new Uint8Array(this.#locations.size * (columns + 1));
    let at = 0, above = new Uint8Array(columns), row = new Uint8Array(columns);
    for (const number of runs.flat()) {
      const [type, place, detail] = this.#locations.get(number)!;
      row[0] = type;
      for (let i = 0; i < width; i++) row[width - i] = Math.floor(place / 256 ** i) % 256;
      row.set([detail >> 8, detail & 255], width + 1);
      rows[at++] = PNG_UP;
      for (let i = 0; i < columns; i++) rows[at++] = row[i] - above[i];
      [above, row] = [row, above];
    }
    const index = runs.map((run) => `${run[0]} ${run.length}`).join(" ");
    const layout =
      `/W[1 ${width} 2]/Index[${index}]/Filter/FlateDecode/DecodeParms<</Predictor 12/Columns ${columns}>>`;
    this.stream(ref, `${trailer}/Type/XRef/Size ${this.#size}${layout}`, compress(rows));
    this.write(`startxref\n${start}\n%%EOF\n`);
  }

  #start({ number, generation }: Ref): void {
    this.#locations.set(number, [1, this.#offset, generation]);
    this.write(`${number} ${generation} obj\n`);
  }

  #flushPacked(): void {
    const { numbers, offsets, text } = this.#packed;
    if (!numbers.length) return;
    this.#packed = { numbers: [], offsets: [], text: "" };
    const ref = this.newRef(), index = numbers.map((number, i) => `${number} ${offsets[i]} `).join("");
    numbers.forEach((number, i) => this.#locations.set(number, [2, ref.number, i]));
    const data = compress(fromLatin1(index + text));
    const dict = `<</Type/ObjStm/N ${numbers.length}/First ${index.length}/Filter/FlateDecode`;
    this.stream(ref, dict, this.#cipher?.encryptStream(data, ref, newDict()) ?? data);
  }

  /** The numbers written, in unbroken runs. */
  #runs(): number[][] {
    const runs: number[][] = [];
    for (const number of [...this.#locations.set(0, FREE_HEAD).keys()].sort((a, b) => a - b)) {
      const run = runs.at(-1);
      if (run?.at(-1) === number - 1) run.push(number);
      else runs.push([number]);
    }
    return runs;
  }
}
