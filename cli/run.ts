import process from "node:process";
import manifest from "../deno.json" with { type: "json" };
import { openPdf, type PdfDocument, PdfError } from "../mod.ts";
import { type Invocation, NEEDED, parseCommandLine, UsageError } from "./arguments.ts";
import * as commands from "./commands.ts";
import { IMAGE_FORMATS, PDF_FORMATS, promisesAnother, TEXT_FORMATS } from "./formats.ts";
import { HELP } from "./help.ts";
import { type Input, inputsOf, sourceOf } from "./inputs.ts";
import { planOf } from "./jobs/plan.ts";
import { Output, print } from "./output.ts";
import { isBrokenPipe, printable, Report } from "./report.ts";
import { saveOptionsOf } from "./writing-arguments.ts";

/**
 * Runs the `tessera` command on this process's standard streams. It resolves to the exit status: 0 if all was done, 1
 * if a file or page failed, and 2 for a wrong command line.
 *
 * @example
 * ```ts
 * import { runCli } from "@tessera/pdf/cli";
 *
 * const status = await runCli(["render", "sample.pdf", "--pages", "1", "--output", "page.png"]);
 * ```
 */
export async function runCli(args: readonly string[]): Promise<number> {
  // `print` hears of a failed write through its callback; without a listener it would also end the process.
  if (!process.stdout.listenerCount("error")) process.stdout.on("error", () => {});
  try {
    const invocation = parseCommandLine(args);
    if (typeof invocation === "string") {
      await print(invocation === "help" ? HELP : `${manifest.version}\n`);
      return 0;
    }
    const reports = await run(invocation);
    if (invocation.values.json) await print(`${JSON.stringify(reports, null, 2)}\n`);
    return reports.every((report) => report.ok) ? 0 : 1;
  } catch (error) {
    // The reader, such as `head`, has all it wants.
    if (isBrokenPipe(error)) return 0;
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(`tessera: ${printable(error.message)}\nSee tessera --help.\n`);
    return 2;
  }
}

async function run(invocation: Invocation): Promise<Report[]> {
  const { command, files, values } = invocation, inputs = await inputsOf(files, values.pages);
  const single = command === "merge" || command in NEEDED && inputs.length === 1 && !inputs[0].inFolder;
  const output = new Output(values.output ?? (command === "text" ? "-" : "."), inputs, single);
  if (output.kind === "stdout" && command !== "text" && process.stdout.isTTY) {
    throw new UsageError("Standard output is a terminal; redirect it, or name a file");
  }
  if (output.kind === "file" && !invocation.statesFormat) checkExtension(invocation);
  if (command === "merge") return await merge(invocation, inputs, output);
  if (inputs.length > 1 && output.kind !== "folder" && !(command === "text" && output.kind === "stdout")) {
    throw new UsageError("With several files, --output must be a folder");
  }
  const writes = command === "split" || command === "fill" || command === "redact" || command === "encrypt";
  const perform = writes ? (await import("./writing.ts"))[command] : commands[command];
  const use: Use = async (doc, input, report) => {
    try {
      await perform({ doc, input, values, output, report });
    } finally {
      doc.close();
    }
  };
  const isShared = command === "text" || (command === "render" || command === "images") && output.kind === "folder";
  const plan = isShared && await planOf(invocation, inputs);
  const alone = (input: Input, report: Report) => withDocument(invocation, input, report, use);
  const reports = plan &&
    await (await import("./jobs/run-jobs.ts")).runJobs({ invocation, inputs, output, alone }, plan);
  return reports || await eachDocument(invocation, inputs, use);
}

function checkExtension({ command, values: { output = "" } }: Invocation): void {
  const formats = command === "text"
    ? TEXT_FORMATS
    : command === "render" || command === "images"
    ? IMAGE_FORMATS
    : PDF_FORMATS;
  if (!promisesAnother(output, formats)) return;
  const endings = Object.values(formats).map(([extension]) => `.${extension}`).join(", ");
  throw new UsageError(`${command} cannot write ${output}: it writes ${endings}`);
}

type Use = (doc: PdfDocument, input: Input, report: Report) => Promise<void>;

/** Opens each input and hands it over, going on past one that fails. */
async function eachDocument(invocation: Invocation, inputs: Input[], use: Use): Promise<Report[]> {
  const reports: Report[] = [];
  for (const input of inputs) {
    const turn = { number: reports.length + 1, total: inputs.length };
    const report = new Report(input.path, !!invocation.values.quiet, turn);
    reports.push(report);
    await withDocument(invocation, input, report, use);
  }
  return reports;
}

async function withDocument(
  { command, values, limits }: Invocation,
  input: Input,
  report: Report,
  use: Use,
): Promise<void> {
  const options = { password: values.password, limits, onWarning: report.warn.bind(report) };
  report.progress();
  await report.attempt(async () => {
    const doc = await openPdf(await sourceOf(input), options);
    // What follows may print to the same terminal.
    if (command === "info" || command === "text") report.clearProgress();
    await use(doc, input, report);
  });
  report.clearProgress();
}

/** Gives a report for each input, and a last one for the result. */
async function merge(invocation: Invocation, inputs: Input[], output: Output): Promise<Report[]> {
  const { createPdf } = await import("../src/write/mod.ts");
  const { decrypt, quiet, output: path = "" } = invocation.values, pdf = createPdf(), opened: PdfDocument[] = [];
  try {
    const reports = await eachDocument(invocation, inputs, async (doc, { pages }, report) => {
      opened.push(doc);
      report.progress({ done: 0, total: doc.pageCount });
      if (!decrypt && (await doc.metadata()).encryption) {
        throw new PdfError("invalid-argument", "The file is encrypted and the result would not be; pass --decrypt");
      }
      await pdf.addPages(doc, { pages });
    });
    const result = new Report(path, !!quiet);
    await result.attempt(async () => {
      if (!pdf.pageCount) throw new PdfError("invalid-argument", "There are no pages to write");
      result.outputs.push(await output.write("merged", "pdf", await pdf.save(saveOptionsOf(invocation.values))));
    });
    return [...reports, result];
  } finally {
    for (const doc of opened) doc.close();
  }
}
