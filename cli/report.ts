// What became of each file: told on standard error as it happens, and kept for --json.
import process from "node:process";
import { PdfError, type PdfWarning, type Progress } from "../mod.ts";
import { messageOf } from "../src/base/errors.ts";

const CLEAR_LINE = "\r\x1b[K";

/** A PDF's text must not reach a terminal as control codes. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

export const isBrokenPipe = (error: unknown): boolean => (error as { code?: unknown } | null)?.code === "EPIPE";

export interface Failure {
  code: string;
  message: string;
  page?: number;
}

export class Report {
  readonly file: string;
  ok = true;
  readonly outputs: string[] = [];
  readonly errors: Failure[] = [];
  readonly warnings: PdfWarning[] = [];
  readonly #quiet: boolean;
  readonly #turn: string;
  #showsProgress = false;

  /** `turn` is the file's place among all those of the run. */
  constructor(file: string, quiet: boolean, turn?: { number: number; total: number }) {
    this.#turn = turn && turn.total > 1 ? `file ${turn.number} of ${turn.total}, ` : "";
    this.file = file;
    this.#quiet = quiet;
  }

  /** Runs one step. Its failure is recorded, and the command goes on. */
  async attempt(step: () => Promise<unknown>, page?: number): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (isBrokenPipe(error)) throw error;
      const isSystem = error instanceof Error && "syscall" in error;
      const code = error instanceof PdfError ? error.code : isSystem ? "io" : "internal";
      this.fail({ code, message: messageOf(error), page });
    }
  }

  fail(failure: Failure): void {
    this.ok = false;
    this.errors.push(failure);
    this.#tell(`${failure.message} (${failure.code})`, failure.page);
  }

  warn(warning: PdfWarning): void {
    this.warnings.push(warning);
    if (!this.#quiet) this.#tell(`warning: ${warning.message}`, warning.page);
  }

  /** With no count of pages, it tells only of the file. */
  progress(pages?: Progress): void {
    if (this.#quiet || !process.stderr.isTTY) return;
    const count = pages ? `: ${pages.done} of ${pages.total} pages` : "";
    // A line that wraps could not be cleared.
    const room = Math.max(10, (process.stderr.columns || 80) - this.#turn.length - count.length - 1);
    process.stderr.write(`${CLEAR_LINE}${this.#turn}${printable(this.file).slice(-room)}${count}`);
    this.#showsProgress = true;
  }

  clearProgress(): void {
    if (this.#showsProgress) process.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }

  #tell(message: string, page: number | undefined): void {
    this.clearProgress();
    process.stderr.write(`${printable(`tessera: ${this.file}: ${page ? `page ${page}: ` : ""}${message}`)}\n`);
  }
}
