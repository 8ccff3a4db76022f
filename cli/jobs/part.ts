// A part of a command's work. It writes and prints nothing, and gives a record of what it would have, so that names,
// order and messages are decided by the main thread as with a single job.
import { openPdf, type PdfDocument, type PdfWarning } from "../../mod.ts";
import type { Invocation } from "../arguments.ts";
import { images, render, text } from "../commands.ts";
import { type Input, sourceOf } from "../inputs.ts";
import type { Content } from "../replace-file.ts";
import { type Failure, Report } from "../report.ts";

const COMMANDS = { render, text, images };

/** An input, with only the pages of this part. */
export interface Part extends Input {
  /** The input's place among the inputs. */
  readonly index: number;
}

export type Event =
  | { kind: "result"; stem: string; extension: string; bytes: Uint8Array; page: number | undefined }
  | { kind: "warning"; warning: PdfWarning }
  | { kind: "failure"; failure: Failure };

/** Stands in for both the report and the output. */
class Recorder extends Report {
  readonly kind = "folder";
  readonly events: Event[] = [];
  #page: number | undefined;

  override attempt(step: () => Promise<unknown>, page?: number): Promise<void> {
    this.#page = page;
    return super.attempt(step, page);
  }

  override fail(failure: Failure): void {
    this.events.push({ kind: "failure", failure });
  }

  override warn(warning: PdfWarning): void {
    this.events.push({ kind: "warning", warning });
  }

  async write(stem: string, extension: string, content: Content): Promise<string> {
    const bytes = content instanceof Uint8Array ? content : new Uint8Array(await new Response(content).arrayBuffer());
    this.events.push({ kind: "result", stem, extension, bytes, page: this.#page });
    return stem;
  }
}

/** Does parts one at a time, and keeps a document open for its next part. */
export class PartRunner {
  readonly #invocation: Invocation;
  #open: { index: number; doc: PdfDocument } | undefined;
  #recorder: Recorder | undefined;

  constructor(invocation: Invocation) {
    this.#invocation = invocation;
  }

  async run(input: Part): Promise<Event[]> {
    const { command, values } = this.#invocation, recorder = this.#recorder = new Recorder(input.path, true);
    await recorder.attempt(async () => {
      const doc = await this.#documentOf(input);
      await COMMANDS[command as keyof typeof COMMANDS]({ doc, input, values, output: recorder, report: recorder });
    });
    return recorder.events;
  }

  close(): void {
    this.#open?.doc.close();
    this.#open = undefined;
  }

  async #documentOf(input: Part): Promise<PdfDocument> {
    if (this.#open?.index === input.index) return this.#open.doc;
    this.close();
    const { values: { password }, limits } = this.#invocation;
    const onWarning = (warning: PdfWarning) => this.#recorder!.warn(warning);
    this.#open = { index: input.index, doc: await openPdf(await sourceOf(input), { password, limits, onWarning }) };
    return this.#open.doc;
  }
}
