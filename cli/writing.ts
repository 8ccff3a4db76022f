// What split, fill, redact and encrypt do with one open document.
import { readFile } from "node:fs/promises";
import { PdfError } from "../mod.ts";
import { messageOf } from "../src/base/errors.ts";
import { selectPages } from "../src/export/page-selection.ts";
import { createPdf, editPdf, type FieldValue, openFont, type PdfDraft, type SaveOptions } from "../src/write/mod.ts";
import { parseArea, parsePattern, parsePermissions, parseSetting, saveOptionsOf } from "./writing-arguments.ts";
import { needsFolder, type Task } from "./commands.ts";

export async function split({ doc, input, values, output, report }: Task): Promise<void> {
  const numbers = selectPages(input.pages, doc.pageCount), every = Number(values.every ?? 1);
  const padded = (number: number) => `${number}`.padStart(`${doc.pageCount}`.length, "0");
  if (output.kind !== "folder" && numbers.length > every) {
    throw needsFolder(`${Math.ceil(numbers.length / every)} files`);
  }
  for (let done = 0; done < numbers.length; done += every) {
    const pages = numbers.slice(done, done + every),
      range = [...new Set([pages[0], pages.at(-1)!])].map(padded).join("-");
    report.progress({ done, total: numbers.length });
    await report.attempt(async () => {
      const pdf = createPdf();
      await pdf.addPages(doc, { pages });
      report.outputs.push(
        await output.write(`${input.stem}-${range}`, "pdf", await pdf.save(saveOptionsOf(values))),
      );
    }, pages[0]);
  }
}

/** Changes the whole document, and writes it. */
async function rewrite(task: Task, change: (pdf: PdfDraft) => Promise<SaveOptions | void>): Promise<void> {
  const { doc, input, values, output, report } = task;
  if (input.pages) {
    throw new PdfError("invalid-argument", "This command takes whole files; select pages with merge first");
  }
  using pdf = await editPdf(doc, { onWarning: (warning) => report.warn(warning) });
  const options = { ...saveOptionsOf(values), ...await change(pdf) };
  report.outputs.push(await output.write(input.stem, "pdf", await pdf.save(options)));
}

export const fill = (task: Task): Promise<void> =>
  rewrite(task, async (pdf) => {
    const { values } = task,
      fonts = await Promise.all((values.font ?? []).map(async (path) => openFont(await readFile(path))));
    const font = fonts.length ? fonts : undefined;
    await pdf.setFields({ ...await valuesIn(values.values), ...await settingsOf(task) }, { font });
    const annotations = values["flatten-annotations"];
    if (values.flatten || annotations) await pdf.flatten({ font, annotations });
  });

async function valuesIn(path: string | undefined): Promise<Record<string, FieldValue>> {
  const text = path === undefined ? "{}" : await readFile(path, "utf8");
  try {
    const values: unknown = JSON.parse(text);
    if (typeof values !== "object" || !values || Array.isArray(values)) throw new Error("it holds something else");
    return values as Record<string, FieldValue>;
  } catch (error) {
    throw new PdfError("invalid-argument", `${path} must hold a JSON object of names and values: ${messageOf(error)}`);
  }
}

/** A check box takes the words true and false, and a list each value that is given for it. */
async function settingsOf({ doc, values }: Task): Promise<Record<string, FieldValue>> {
  const kinds = new Map(values.set && (await doc.fields()).map(({ name, kind }) => [name, kind]));
  const settings = new Map<string, FieldValue>();
  for (const [name, text] of (values.set ?? []).map(parseSetting)) {
    const kind = kinds.get(name), isFlag = kind === "checkbox" && /^(true|false)$/.test(text);
    settings.set(
      name,
      kind === "list" ? [...settings.get(name) as string[] ?? [], text] : isFlag ? text === "true" : text,
    );
  }
  return Object.fromEntries(settings);
}

export const redact = (task: Task): Promise<void> =>
  rewrite(task, async (pdf) => {
    const { values, report } = task, { text = [], pattern = [], area = [] } = values;
    const options = {
      ignoreCase: values["ignore-case"],
      ignoreAccents: values["ignore-accents"],
      wholeWords: values["whole-words"],
      fill: values.fill,
    };
    const { places, removed, unsearched } = await pdf.redact([
      ...text,
      ...pattern.map(parsePattern),
      ...area.map(parseArea),
    ], options);
    // A report may be logged, so it does not repeat the text.
    Object.assign(report, { places: places.map(({ page, bbox }) => ({ page, bbox })), removed, unsearched });
    for (const { message, page } of unsearched) report.warn({ code: "unsupported", message, page });
    if (!Object.values(removed).some(Boolean)) {
      report.warn({ code: "unsupported", message: "Nothing was found to remove" });
    }
  });

export const encrypt = (task: Task): Promise<void> =>
  rewrite(task, () => {
    const { values } = task, password = values["new-password"] ?? values.password?.[0];
    return Promise.resolve({
      password,
      ownerPassword: values["owner-password"],
      permissions: parsePermissions(values.deny ?? []),
    });
  });
