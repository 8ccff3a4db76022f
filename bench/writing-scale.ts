// Shows how the work of creating, stamping and merging grows, and what streaming a large file keeps in memory.
// Usage, after a build: node bench/writing-scale.ts
import process from "node:process";
import { openPdf } from "../dist/mod.js";
import { createPdf, editPdf, mergePdfs } from "../dist/write.js";

const MIB = 1024 * 1024;

async function timed<T>(name: string, work: () => Promise<T>): Promise<T> {
  const before = process.cpuUsage(), result = await work(), { user, system } = process.cpuUsage(before);
  console.log(`${name}: ${Math.round((user + system) / 1000)} ms of CPU`);
  return result;
}

function created(pages: number, label: string): Promise<Uint8Array> {
  const pdf = createPdf();
  for (let i = 1; i <= pages; i++) {
    const page = pdf.addPage();
    page.tag("P", {}, () => page.text(`${label} ${i}`, { x: 72, y: 72 }));
    page.link({ x: 0, y: 0, width: 9, height: 9 }, { page: 1 });
  }
  pdf.setOutline([{ title: label, target: { page: 1 } }]);
  return pdf.save();
}

/** A file of `count` images of 1 MiB that exists only as it is read. */
function largeSource(count: number) {
  const numbers = Array.from({ length: count }, (_, i) => 3 + 2 * i), pieces: [number, string][] = [];
  const offsets: number[] = [];
  let size = 0;
  const put = (text: string, gap = 0) => size = pieces[pieces.push([size, text]) - 1][0] + text.length + gap;
  const object = (text: string, gap = 0) => put(`${offsets.push(size)} 0 obj${text}`, gap);
  put("%PDF-1.7\n");
  object("<</Type/Catalog/Pages 2 0 R>>endobj\n");
  object(`<</Type/Pages/Count ${count}/MediaBox[0 0 9 9]/Kids[${numbers.map((n) => `${n} 0 R`).join(" ")}]>>endobj\n`);
  for (const n of numbers) {
    object(`<</Type/Page/Resources<</XObject<</X ${n + 1} 0 R>>>>>>endobj\n`);
    object(`<</Subtype/Image/Width ${n}/Filter/DCTDecode/Length ${MIB}>>stream\n`, MIB);
    put("\nendstream endobj\n");
  }
  const table = offsets.map((offset) => `${String(offset).padStart(10, "0")} 00000 n \n`).join("");
  put(`xref\n1 ${offsets.length}\n${table}trailer<</Root 1 0 R>>\nstartxref\n${size}\n%%EOF`);
  function read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length).fill(1);
    for (const [at, text] of pieces) {
      const from = Math.max(at, offset), to = Math.min(at + text.length, offset + length);
      for (let i = from; i < to; i++) bytes[i - offset] = text.charCodeAt(i - at);
    }
    return Promise.resolve(bytes);
  }
  return { size, read };
}

{
  using doc = await openPdf(largeSource(1024));
  const pdf = createPdf();
  await pdf.addPages(doc);
  let written = 0;
  for await (const chunk of pdf.stream()) written += chunk.length;
  const peak = process.resourceUsage().maxRSS / 1024;
  console.log(`stream ${Math.round(written / MIB)} MiB: the process peaked at ${Math.round(peak)} MiB`);
}

for (const count of [2000, 8000]) {
  const file = await timed(`create ${count} pages`, () => created(count, "Page"));
  await timed(`stamp ${count} pages`, async () => {
    using pdf = await editPdf(file);
    for (let i = 1; i <= count; i++) pdf.page(i).text("Copy", { x: 72, y: 144 });
    return await pdf.save();
  });
  const files = await Promise.all(Array.from({ length: count / 4 }, (_, i) => created(4, `File ${i}`)));
  await timed(`merge ${files.length} files`, () => mergePdfs(files));
  await timed(`merge ${files.length} blobs`, () => mergePdfs(files.map((bytes) => new Blob([bytes]))));
}
