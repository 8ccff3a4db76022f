// Incremental updates, written as readable text.
import { toLatin1 } from "../../src/base/bytes.ts";
import { stream } from "./pdf.ts";

const SIZE = 200;

/**
 * A file's text with `{ number: text }` appended; null frees an object. `packed` puts the cross-reference in a stream,
 * and in an object stream all that may go there. `unlisted` is text that the cross-reference knows nothing of.
 */
export function updated(file, objects, { packed = false, trailer = "/Root 1 0 R", unlisted = "" } = {}) {
  let text = typeof file === "string" ? file : toLatin1(file), index = "", inner = "", count = 0;
  const previous = text.match(/(?<=startxref\s+)\d+/g).at(-1), entries = new Map();
  const container = SIZE - 2 * text.match(/%%EOF/g).length;
  const put = (number, body) => {
    entries.set(Number(number), [1, text.length, 0]);
    text += `${number} 0 obj\n${body}\nendobj\n`;
  };
  for (const [number, body] of Object.entries(objects)) {
    if (body === null) entries.set(Number(number), [0, 0, 1]);
    else if (!packed || /endstream|ByteRange/.test(body)) put(number, body);
    else {
      entries.set(Number(number), [2, container, count++]);
      index += `${number} ${inner.length} `;
      inner += `${body}\n`;
    }
  }
  if (count) put(container, stream(`/Type /ObjStm /N ${count} /First ${index.length}`, index + inner));
  text += unlisted;
  const start = text.length, own = `/Size ${SIZE} /Prev ${previous} ${trailer}`;
  const rows = [...entries].sort(([a], [b]) => a - b), padded = (n, width) => String(n).padStart(width, "0");
  if (packed) {
    const data = Uint8Array.from(rows.flatMap(([, [type, at, i]]) => [type, at >> 16, at >> 8, at, i]));
    const ranges = rows.map(([number]) => `${number} 1`).join(" ");
    put(container + 1, stream(`/Type /XRef /W [1 3 1] /Index [${ranges}] ${own}`, data));
  } else {
    const table = rows.map(([n, [type, at, i]]) => `${n} 1\n${padded(at, 10)} ${padded(i, 5)} ${type ? "n" : "f"} \n`);
    text += `xref\n0 1\n0000000000 65535 f \n${table.join("")}trailer\n<< ${own} >>\n`;
  }
  return `${text}startxref\n${start}\n%%EOF\n`;
}
