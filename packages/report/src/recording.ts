import type { InteriorStep, NoticeEvent } from "@karush/problem";
import type { AnyFinish, AnyStart } from "./events.ts";

/** What is kept of one method's work on a problem. */
export interface Attempt {
  start: AnyStart;
  /** Of SQP's steps, and already text, which is far smaller than the details themselves. */
  details: string[];
  /** SQP's own history comes with its result. */
  history: InteriorStep[];
}

/** What is kept of one solve, in which `solve` may try one method after another. */
export interface Recording {
  date: Date;
  cpuAtStart: number;
  cpuSeconds?: number;
  attempts: Attempt[];
  notices: NoticeEvent[];
  finish?: AnyFinish;
}

/** The attempt whose result was returned, which need not be the last. */
export function decisiveAttempt(attempts: readonly Attempt[], finish: AnyFinish): Attempt {
  const type = finish.type === "finish" ? "start" : "interior-start";
  return attempts.findLast(({ start }) => start.type === type) ?? attempts[0];
}
