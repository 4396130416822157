// The page's side of the generator.

import type { Job, Outcome, Replies, Request } from "./protocol";

const TIME_LIMIT_SECONDS = 5;

/** The generator is downloaded and compiled once, for all workers. */
const compiled: Promise<WebAssembly.Module> = fetch("generator.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

/** Answers one request at a time in a worker. A new request cancels the one before it. */
export class Generator {
  private worker: Worker | null = null;
  /** The timer of the request that is being worked on, if there is one. */
  private timer: number | null = null;
  private requestCount = 0;

  /** Calls `receive` with the outcome, unless another request comes first. */
  ask<R extends Request>(request: R, receive: (outcome: Outcome<Replies[R["kind"]]>) => void): void {
    this.cancel();
    const number = this.requestCount;
    compiled.then(
      (module) => {
        if (number === this.requestCount) {
          this.start({ module, request }, receive);
        }
      },
      (cause: unknown) => receive({ error: `The generator could not be loaded (${String(cause)}).` }),
    );
  }

  /** Drops the request that has yet to be answered, if there is one. */
  cancel(): void {
    this.requestCount += 1;
    if (this.timer !== null) {
      this.stopWorker();
    }
  }

  private start<T>(job: Job, receive: (outcome: Outcome<T>) => void): void {
    const giveUp = (error: string): void => {
      this.stopWorker();
      receive({ error });
    };
    this.worker ??= new Worker("worker.js", { type: "module" });
    this.worker.onerror = (): void => giveUp("The generator's worker could not be started.");
    this.worker.onmessage = (event: MessageEvent<Outcome<T>>): void => {
      this.stopTimer();
      receive(event.data);
    };
    this.timer = setTimeout(() => {
      giveUp(`This was cancelled after ${TIME_LIMIT_SECONDS} seconds. The lexgen command has no such limit.`);
    }, 1000 * TIME_LIMIT_SECONDS);
    this.worker.postMessage(job);
  }

  /** WebAssembly cannot be interrupted, so the only way to cancel is to end the worker. */
  private stopWorker(): void {
    this.stopTimer();
    this.worker?.terminate();
    this.worker = null;
  }

  private stopTimer(): void {
    clearTimeout(this.timer ?? undefined);
    this.timer = null;
  }
}
