import { Worker } from "node:worker_threads";
import type { Invocation } from "../arguments.ts";
import { type Event, type Part, PartRunner } from "./part.ts";

/** Worker threads, each started when a part finds none free. A thread that fails leaves its parts to the main one. */
export class Pool {
  readonly #threads: Thread[];
  readonly #idle: Thread[];
  readonly #waiting: ((thread: Thread) => void)[] = [];

  constructor(script: URL, invocation: Invocation, size: number) {
    this.#threads = Array.from({ length: size }, () => new Thread(script, invocation));
    this.#idle = [...this.#threads];
  }

  async run(part: Part): Promise<Event[]> {
    const thread = this.#idle.pop() ?? await new Promise<Thread>((resolve) => this.#waiting.push(resolve));
    const events = await thread.run(part), next = this.#waiting.shift();
    if (next) next(thread);
    else this.#idle.push(thread);
    return events;
  }

  /** Parts that have not ended never do. */
  async close(): Promise<void> {
    this.#waiting.length = 0;
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }
}

class Thread {
  readonly #script: URL;
  readonly #invocation: Invocation;
  #worker: Worker | undefined;
  /** Takes over from a worker that has failed. */
  #local: PartRunner | undefined;
  #answer: ((events?: Event[]) => void) | undefined;

  constructor(script: URL, invocation: Invocation) {
    this.#script = script;
    this.#invocation = invocation;
  }

  async run(part: Part): Promise<Event[]> {
    // An error loses its class and code on the way to a thread.
    if (part.fault) return await new PartRunner(this.#invocation).run(part);
    const events = this.#local ? undefined : await this.#ask(part).catch(() => undefined);
    return events ?? await (this.#local ??= new PartRunner(this.#invocation)).run(part);
  }

  async close(): Promise<void> {
    this.#answer = undefined;
    this.#local?.close();
    await this.#worker?.terminate();
  }

  #ask(part: Part): Promise<Event[] | undefined> {
    return new Promise((resolve) => {
      this.#answer = resolve;
      this.#worker ??= new Worker(this.#script, { workerData: { tesseraInvocation: this.#invocation } })
        .on("message", (events) => this.#answer?.(events)).on("error", () => this.#fail()).on(
          "exit",
          () => this.#fail(),
        );
      this.#worker.postMessage(part);
    });
  }

  #fail(): void {
    this.#local ??= new PartRunner(this.#invocation);
    this.#answer?.();
  }
}
