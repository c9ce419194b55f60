import { ProblemError } from "@karush/problem";
import { isFinish, isStart } from "@karush/report/internal";
import { type AsyncSolveOptions, type SolveEvent, type SolveResult, solveAsync } from "@karush/solve";
import { withoutGradients } from "../problems/adapt.ts";
import { asInfeasible } from "../problems/crossed-bounds.ts";
import type { LoadedProblem } from "../problems/load.ts";
import { mergeOptions, type SolverFlags } from "../solver-options.ts";
import { rewordAdvice, rewordRefusal, type Spelling } from "../wording.ts";

export type Observer = NonNullable<AsyncSolveOptions["observer"]>;

/** Who watches a solve, what may stop it, and how its user writes options. */
export interface Audience {
  observers: readonly (Observer | undefined)[];
  signal: AbortSignal;
  spell: Spelling;
}

/** One solve, on whichever thread: under the module's options and the flags, and told in the user's words. */
export async function solveProblem(
  { problem, name, options: own = {}, onFinish, conflict }: LoadedProblem,
  flags: SolverFlags,
  { observers, signal, spell }: Audience,
): Promise<SolveResult> {
  const reworded = <R extends Pick<SolveResult, "termination" | "violation">>(result: R): R =>
    conflict
      ? asInfeasible(result, conflict)
      : { ...result, termination: { ...result.termination, advice: rewordAdvice(result.termination.advice, spell) } };
  const retold = (event: SolveEvent): SolveEvent => {
    if (isStart(event)) return { ...event, name };
    return isFinish(event) ? ({ ...event, result: reworded(event.result) } as SolveEvent) : event;
  };
  // Such code may have been written for SQP's steps, history and state, when there was no other method.
  const expectsSqp = Boolean(onFinish ?? own.onIteration ?? own.observer);
  const options: AsyncSolveOptions = {
    ...mergeOptions(own, flags),
    method: flags.method ?? own.method ?? (expectsSqp ? "sqp" : "auto"),
    ...(conflict && { maxIterations: 0 }),
    observer: together(retold, [own.observer, ...observers]),
    signal: own.signal ? AbortSignal.any([own.signal, signal]) : signal,
  };
  try {
    return reworded(await solveAsync(flags.ignoreGradients ? withoutGradients(problem) : problem, options));
  } catch (error) {
    throw inUsersWords(error, flags, spell);
  }
}

/** The error, naming the flag or the keyword where it refuses one. */
export function inUsersWords(error: unknown, flags: object, spell: Spelling): unknown {
  if (error instanceof ProblemError) error.message = rewordRefusal(error.message, flags, spell);
  return error;
}

/** One observer for several, who get each event as `retold`. None when nobody watches, so no event is built. */
function together(
  retold: (event: SolveEvent) => SolveEvent,
  candidates: readonly (Observer | undefined)[],
): Observer | undefined {
  const observers = candidates.filter((observer) => observer !== undefined);
  if (observers.length === 0) return undefined;
  const observeAll = (event: SolveEvent): void => {
    for (const observe of observers) observe(retold(event));
  };
  return Object.assign(observeAll, { details: observers.some((observer) => observer.details) });
}
