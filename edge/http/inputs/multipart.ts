// One field of a multipart/form-data body (RFC 7578), as it arrives. `formData()` would hold the file in memory twice.
import { concat, utf8 } from "../../bytes.ts";
import { invalid } from "../problem.ts";

const LONGEST_HEAD = 16 * 1024;
const NAMES_FILE = /^content-disposition:[^\r\n]*?;\s*name=("file"|file)\s*(;|$)/im;

export async function* fileField(body: AsyncIterable<Uint8Array>, type: string): AsyncGenerator<Uint8Array, void> {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]{1,70})"|([^\s;"]{1,70}))/i.exec(type) ?? [];
  if (!quoted && !bare) throw invalid("The multipart Content-Type has no boundary");
  const delimiter = utf8(`\r\n--${quoted ?? bare}`), pieces = body[Symbol.asyncIterator]();
  // The first delimiter has no line end before it.
  let pending: Uint8Array = utf8("\r\n");

  /** The bytes before `mark`, which is then passed over. */
  async function* until(mark: Uint8Array, otherwise: string): AsyncGenerator<Uint8Array, void> {
    for (;;) {
      const at = find(pending, mark), end = at < 0 ? Math.max(0, pending.length - mark.length + 1) : at;
      if (end) yield pending.subarray(0, end);
      pending = pending.subarray(at < 0 ? end : end + mark.length);
      if (at >= 0) return;
      const { done, value } = await pieces.next();
      if (done) throw invalid(otherwise);
      pending = concat([pending, value]);
    }
  }

  try {
    const missing = "The form has no field `file`";
    for (let head = ""; !NAMES_FILE.test(head);) {
      for await (const _ of until(delimiter, missing)) continue;
      head = "";
      for await (const piece of until(utf8("\r\n\r\n"), missing)) {
        if (head.length + piece.length > LONGEST_HEAD) throw invalid("The headers of a form's field are too long");
        head += new TextDecoder().decode(piece);
      }
    }
    yield* until(delimiter, "The form is cut off inside its field `file`");
  } finally {
    await pieces.return?.();
  }
}

function find(bytes: Uint8Array, mark: Uint8Array): number {
  for (let at = 0; (at = bytes.indexOf(mark[0], at)) >= 0; at++) {
    let same = 1;
    while (same < mark.length && bytes[at + same] === mark[same]) same++;
    if (same === mark.length) return at;
  }
  return -1;
}
