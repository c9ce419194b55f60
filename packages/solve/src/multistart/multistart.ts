import type { AsyncProblem, Problem } from "@karush/problem";
import { PROBLEM_NAMES } from "@karush/problem/internal";
import { type LocalResult, solveLocally, solveLocallyAsync } from "./local.ts";
import { MultistartRun, type Start } from "./run.ts";
import type { AsyncMultistartOptions, MultistartOptions, MultistartResult } from "./types.ts";

/** A quick solve never lets the event loop turn, so a series of them must, this often (in ms), to hear of an abort. */
const TURN_INTERVAL = 25;

/**
 * Solves from many starts, and returns the best answer and each distinct minimum. The first start is x0. The others
 * fill the bounds evenly, and spread around x0 at several scales where bounds are absent or huge.
 *
 * @example
 * const wavy = { x0: [3], lower: [-10], upper: [10], objective: ([x]) => x * x - 10 * Math.cos(2 * x) };
 * const { best, minima } = multistart(wavy, { starts: 50 }); // best.x ≈ [0]
 */
export function multistart(problem: Problem, options: MultistartOptions = {}): MultistartResult {
  const run = new MultistartRun(problem, options);
  while (run.hasMore) {
    const start = run.take();
    let answer: LocalResult;
    try {
      answer = solveLocally(startingAt(problem, start.x0), { ...run.localOptions, maxSeconds: start.maxSeconds });
    } catch (error) {
      run.recordError(start, error);
      continue;
    }
    run.record(start, answer);
  }
  return run.result();
}

/** `multistart` for functions that may return promises. An abort ends the run, which returns what it has found. */
export async function multistartAsync(
  problem: AsyncProblem,
  options: AsyncMultistartOptions = {},
): Promise<MultistartResult> {
  const run = new MultistartRun(problem, options);
  await solveStarts(run, ({ x0, maxSeconds }) =>
    solveLocallyAsync(startingAt(problem, x0), { ...run.localOptions, maxSeconds }),
  );
  return run.result();
}

/**
 * Solves the run's starts one after another, until there are none. Several such loops may share a run. A start that was
 * stopped before it began has no answer.
 */
export async function solveStarts<Answer extends LocalResult>(
  run: MultistartRun<Answer>,
  solveFrom: (start: Start) => Promise<Answer | undefined>,
): Promise<void> {
  for (let lastTurn = performance.now(); run.hasMore; ) {
    const start = run.take();
    await solveFrom(start).then(
      (answer) => answer && run.record(start, answer),
      (error) => run.recordError(start, error),
    );
    if (run.localOptions.signal && performance.now() - lastTurn > TURN_INTERVAL) {
      await new Promise((resolve) => setTimeout(resolve));
      lastTurn = performance.now();
    }
  }
}

/** The problem with another start. A copy would lose what an instance of a class inherits or keeps private. */
export function startingAt<P extends AsyncProblem>(problem: P, x0: number[]): P {
  const copy: Record<string, unknown> = { ...(problem as object) };
  for (const name of PROBLEM_NAMES.known) if (name in problem) copy[name] = Reflect.get(problem, name);
  if (typeof problem.evaluate === "function") copy.evaluate = problem.evaluate.bind(problem);
  return Object.assign(copy, { x0 }) as unknown as P;
}
