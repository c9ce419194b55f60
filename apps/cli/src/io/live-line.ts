import { formatNumber, printable, ROUGH } from "@karush/report/internal";
import type { Step } from "@karush/sqp";

/** A solve that ends sooner shows nothing. */
const PATIENCE_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line at the foot of the terminal that shows how a long solve is going. */
export class LiveLine {
  readonly #name: string;
  readonly #began = Date.now();
  readonly #timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  #step: Step | undefined;
  #shown = false;

  static isPossible(): boolean {
    return process.stderr.isTTY && process.env.TERM !== "dumb";
  }

  constructor(name: string) {
    this.#name = printable(name);
  }

  update(step: Step): void {
    this.#step = step;
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#shown) process.stderr.write(ERASE_LINE);
  }

  #draw(): void {
    const elapsed = Date.now() - this.#began;
    if (elapsed < PATIENCE_MS) return;
    const step = this.#step;
    const state = step
      ? `step ${step.iteration}, f = ${formatNumber(step.f)}, violation ${formatNumber(step.violation, ROUGH)}`
      : "first step";
    const line = `${this.#name}: ${(elapsed / 1000).toFixed(1)} s, ${state} (Ctrl-C stops)`;
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || Infinity) - 1));
    this.#shown = true;
  }
}
