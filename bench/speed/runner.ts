// Talks to an engine's process, so that a hang or a crash costs one job only.
import { type ChildProcess, fork } from "node:child_process";
import type { Size } from "./engine.ts";

export interface Job {
  path: string;
  page: Size;
  task: string;
  wantsResult?: boolean;
}

/** Empty if the job failed. */
export interface Answer {
  ms?: number;
  importMs?: number;
  peakMb?: number;
  result?: unknown;
}

const PATIENCE_MS = 30_000;

export class Runner {
  readonly name: string;
  #child: ChildProcess | undefined;

  constructor(name: string) {
    this.name = name;
  }

  async run(job: Job): Promise<Answer> {
    if (!this.#child) {
      await this.#answer(
        this.#child = fork(new URL("child.ts", import.meta.url), [this.name], {
          serialization: "advanced",
          stdio: ["ignore", "ignore", "ignore", "ipc"],
        }),
      );
      if (!this.#child) throw new Error(`The engine ${this.name} does not load`);
    }
    this.#child.send(job);
    return await this.#answer(this.#child);
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #answer(child: ChildProcess): Promise<Answer> {
    return new Promise((resolve) => {
      const settle = (answer: Answer) => {
        clearTimeout(timer);
        child.off("message", settle).off("exit", giveUp);
        resolve(answer);
      };
      const giveUp = () => {
        this.stop();
        settle({});
      };
      const timer = setTimeout(giveUp, PATIENCE_MS);
      child.on("message", settle).on("exit", giveUp);
    });
  }
}
