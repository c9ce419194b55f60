import { Code, TERMINATIONS } from "@karush/problem/internal";
import { isFinish } from "@karush/report/internal";
import type { SolveResult } from "@karush/solve";
import { interruption } from "../io/interrupt.ts";
import { asFlag, rewordAdvice } from "../wording.ts";
import type { RecordedAnswer } from "./tasks.ts";

/** A timer of more than this would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Stops work that cannot watch the clock itself, such as a job in a queue: at the time limit, or at Ctrl-C. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #abort = (): void => this.#controller.abort();
  readonly #timer: NodeJS.Timeout | undefined;
  readonly signal: AbortSignal = this.#controller.signal;

  constructor(seconds: number = Infinity) {
    if (1000 * seconds <= LONGEST_TIMER_MS) this.#timer = setTimeout(this.#abort, Math.ceil(1000 * seconds));
    if (interruption.aborted) this.#abort();
    interruption.addEventListener("abort", this.#abort);
  }

  /** Stops whatever is still running. */
  close(): void {
    clearTimeout(this.#timer);
    interruption.removeEventListener("abort", this.#abort);
    this.#abort();
  }

  /** To the solver every abort is a stop by its caller, but this one may have been the time limit. */
  explain({ answer, events }: RecordedAnswer): RecordedAnswer {
    if (answer.termination.code !== Code.stopped || !this.signal.aborted || interruption.aborted)
      return { answer, events };
    return {
      answer: atTimeLimit(answer),
      events: events.map((event) =>
        isFinish(event) ? ({ ...event, result: atTimeLimit(event.result) } as typeof event) : event,
      ),
    };
  }
}

function atTimeLimit<R extends Pick<SolveResult, "status" | "termination">>(result: R): R {
  const [message, advice] = TERMINATIONS[Code.timeLimit];
  const termination = { ...result.termination, code: Code.timeLimit, message };
  if (result.status !== "stopped") return { ...result, termination };
  // The advice may begin with the most violated rows, which stay.
  const reworded = termination.advice.replace(TERMINATIONS[Code.stopped][1], rewordAdvice(advice, asFlag));
  return { ...result, status: "limit", termination: { ...termination, advice: reworded } };
}
