import { printable } from "@karush/report/internal";
import { canShowStatus, showStatus } from "./terminal.ts";

/** Work that ends sooner shows nothing. */
const PATIENCE_MS = 1000;
const REDRAW_MS = 100;

/** One line at the foot of the terminal that shows how long work is going. */
export class LiveLine {
  readonly #timer: NodeJS.Timeout;

  /** There is none unless standard error is a terminal. */
  static open(name: string, describe: () => string): LiveLine | undefined {
    return canShowStatus() ? new LiveLine(printable(name), describe) : undefined;
  }

  private constructor(name: string, describe: () => string) {
    const began = Date.now();
    this.#timer = setInterval(() => {
      const elapsed = Date.now() - began;
      if (elapsed >= PATIENCE_MS) showStatus(`${name}: ${(elapsed / 1000).toFixed(1)} s, ${describe()} (Ctrl-C stops)`);
    }, REDRAW_MS).unref();
  }

  close(): void {
    clearInterval(this.#timer);
    showStatus("");
  }
}
