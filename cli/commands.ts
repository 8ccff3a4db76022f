// What each command that reads does with one open document.
import process from "node:process";
import { type PdfDocument, PdfError, type PdfPage, type Progress } from "../mod.ts";
import { EXPORT_FORMATS, exportDocument, type ExportFormat } from "../src/export/mod.ts";
import { selectPages } from "../src/export/page-selection.ts";
import type { Values } from "./arguments.ts";
import { formatOf, IMAGE_FORMATS } from "./formats.ts";
import type { Input } from "./inputs.ts";
import { exportOptionsOf, imageOptionsOf, layersOf } from "./library-options.ts";
import { type Output, print } from "./output.ts";
import { printable, type Report } from "./report.ts";

export interface Task {
  doc: PdfDocument;
  input: Input;
  values: Values;
  output: Pick<Output, "kind" | "write">;
  report: Report;
}

/** Visits the selected pages, and goes on past one that fails. */
async function eachPage({ doc, input, report }: Task, visit: (page: PdfPage, stem: string) => Promise<void>) {
  const numbers = selectPages(input.pages, doc.pageCount), digits = `${doc.pageCount}`.length;
  for (const [done, number] of numbers.entries()) {
    report.progress({ done, total: numbers.length });
    const stem = `${input.stem}-${`${number}`.padStart(digits, "0")}`;
    await report.attempt(async () => await visit(await doc.page(number), stem), number);
  }
}

export const needsFolder = (results: string): PdfError =>
  new PdfError("invalid-argument", `--output must be a folder to hold ${results}; or select fewer --pages`);

export async function render(task: Task): Promise<void> {
  const { doc, input, values, output, report } = task, count = selectPages(input.pages, doc.pageCount).length;
  if (output.kind !== "folder" && count > 1) throw needsFolder(`${count} pages`);
  const options = imageOptionsOf(values);
  await eachPage(task, async (page, stem) => {
    report.outputs.push(await output.write(stem, options.format === "png" ? "png" : "jpg", page.toImage(options)));
  });
}

export async function text(task: Task): Promise<void> {
  const { doc, input, values, output, report } = task, format = values.format as ExportFormat;
  // An export passes over a missing page with a warning, and the exit status has to say more.
  for (const number of selectPages(input.pages, doc.pageCount)) await report.attempt(() => doc.page(number), number);
  const stream = exportDocument(doc, format, {
    ...exportOptionsOf(values),
    pages: input.pages,
    onProgress: (progress: Progress) => sharesTerminal(output) || report.progress(progress),
  });
  await deliverText(task, stream);
}

const sharesTerminal = ({ kind }: Task["output"]): boolean => kind === "stdout" && process.stdout.isTTY;

export async function deliverText(task: Omit<Task, "doc">, stream: ReadableStream<Uint8Array>): Promise<void> {
  const { input, values, output, report } = task;
  if (output.kind !== "stdout") {
    report.outputs.push(
      await output.write(input.stem, EXPORT_FORMATS[values.format as ExportFormat].extension, stream),
    );
  } else if (values.json) {
    Object.assign(report, { text: await new Response(stream).text() });
  } else {
    const decoder = new TextDecoder();
    let last = "\n";
    for await (const chunk of stream) {
      const part = decoder.decode(chunk, { stream: true });
      await print(sharesTerminal(output) ? part.replace(/[^\t\n\f\r]+/g, printable) : part);
      last = part.at(-1) ?? last;
    }
    // The next file, or the prompt, starts on a line of its own.
    if (last !== "\n") await print("\n");
  }
}

export async function images(task: Task): Promise<void> {
  const { values, output, report } = task, seen = new Set<number>();
  const promised = output.kind === "file" ? formatOf(values.output!, IMAGE_FORMATS) : undefined;
  await eachPage(task, async (page, stem) => {
    let count = 0;
    for (const image of await page.images({ layers: layersOf(values) })) {
      if (image.object !== undefined && seen.has(image.object)) continue;
      if (image.object !== undefined) seen.add(image.object);
      if (output.kind !== "folder" && report.outputs.length) throw needsFolder("more than the first image");
      // A stored JPEG is kept only where it looks the same without the PDF around it.
      const standsAlone = promised !== "png" && image.filters.includes("DCTDecode") && !image.mask && !image.colorKey &&
        !image.decode &&
        ["DeviceGray", "DeviceRGB", "ICCBased"].includes(image.colorSpace?.family ?? "") &&
        image.colorSpace?.components !== 4;
      const name = `${stem}-${++count}`;
      await report.attempt(async () => {
        if (promised === "jpeg" && !standsAlone) {
          throw new PdfError("invalid-argument", "The image is not stored as a plain JPEG; name a .png file");
        }
        const bytes = await (standsAlone ? image.raw() : image.png());
        report.outputs.push(await output.write(name, standsAlone ? "jpg" : "png", bytes));
      }, page.number);
    }
  });
}

export async function info({ doc, values, report }: Task): Promise<void> {
  const { pageCount, version } = doc, metadata = await doc.metadata();
  let firstPage: { width: number; height: number; paperSize?: string } | undefined;
  if (pageCount) {
    await report.attempt(async () => {
      const page = await doc.page(1);
      firstPage = { width: page.width, height: page.height, paperSize: await page.paperSize() };
    }, 1);
  }
  if (values.json) return void Object.assign(report, { pageCount, version, firstPage, metadata });
  const size = firstPage && [firstPage.width, firstPage.height].map((side) => +side.toFixed(2)).join(" x ");
  const rows = {
    File: report.file,
    Pages: pageCount,
    "Page size": size && `${size} pt${firstPage?.paperSize ? ` (${firstPage.paperSize})` : ""}`,
    Version: version,
    Title: metadata.title,
    Author: metadata.author,
    Subject: metadata.subject,
    Keywords: metadata.keywords,
    Creator: metadata.creator,
    Producer: metadata.producer,
    Created: metadata.created?.toJSON(),
    Modified: metadata.modified?.toJSON(),
    Language: metadata.language,
    Form: metadata.form,
    Tagged: metadata.tagged ? "yes" : "no",
    Encrypted: metadata.encryption ? "yes" : "no",
  };
  const lines = Object.entries(rows).filter(([, value]) => value !== undefined);
  await print(`${lines.map(([name, value]) => `${`${name}:`.padEnd(11)}${printable(`${value}`)}\n`).join("")}\n`);
}
