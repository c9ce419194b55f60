import type { Answer, Message, Request, Source, Update } from "./messages.ts";

/** The page's end of a worker. It serves one request at a time: a new one cancels the last. */
export class SolverClient {
  private worker: Worker | undefined;
  private settle: ((answer: Answer | undefined) => void) | undefined;

  /** Resolves to nothing if the request is cancelled. */
  ask(type: "check" | "solve", source: Source, onUpdate?: (update: Update) => void): Promise<Answer | undefined> {
    this.cancel();
    this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if ("update" in data) return onUpdate?.(data.update);
      // A script may have left timers running, or changed the globals.
      if (source.format === "js") this.discardWorker();
      this.answer(data.answer);
    };
    this.worker.onerror = ({ message }) => {
      this.discardWorker();
      this.answer({ type: "failure", message: message || "the solver could not be loaded" });
    };
    this.post({ type, source });
    return new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  /** Asks the solve to end with its best point. It hears this only between two evaluations. */
  stop(): void {
    this.post({ type: "stop" });
  }

  /** Ends the request at once, without an answer. An idle worker is kept, since its code is already optimised. */
  cancel(): void {
    if (!this.settle) return;
    this.discardWorker();
    this.answer(undefined);
  }

  private post(request: Request): void {
    this.worker?.postMessage(request);
  }

  private answer(answer: Answer | undefined): void {
    this.settle?.(answer);
    this.settle = undefined;
  }

  private discardWorker(): void {
    if (!this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
  }
}
