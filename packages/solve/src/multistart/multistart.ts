import type { AsyncProblem, ProblemInput } from "@karush/problem";
import { runSync, type Solvable } from "@karush/problem/internal";
import type { SolveResult } from "../api.ts";
import { solveAsync, solveTask } from "../solve.ts";
import { MultistartRun, type Start } from "./run.ts";
import { asProblem, startingAt } from "./starting-at.ts";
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
export function multistart<Extra = unknown, const X0 extends ArrayLike<number> = ArrayLike<number>>(
  given: Solvable<Extra, ProblemInput<X0>>,
  options: MultistartOptions = {},
): MultistartResult<SolveResult & Extra> {
  const problem = asProblem(given as Solvable<Extra, AsyncProblem>);
  const run = new MultistartRun<SolveResult & Extra>(problem, options);
  while (run.hasMore) {
    const start = run.take();
    let answer: SolveResult & Extra;
    try {
      const settings = { ...run.solveOptions, maxSeconds: start.maxSeconds };
      answer = runSync(solveTask(startingAt(problem, start.x0), settings, false), "multistartAsync");
    } catch (error) {
      run.recordError(start, error);
      continue;
    }
    run.record(start, answer);
  }
  return run.result();
}

/** `multistart` for functions that may return promises. An abort ends the run, which returns what it has found. */
export async function multistartAsync<Extra = unknown, const X0 extends ArrayLike<number> = ArrayLike<number>>(
  given: Solvable<Extra, ProblemInput<X0, unknown>>,
  options: AsyncMultistartOptions = {},
): Promise<MultistartResult<SolveResult & Extra>> {
  const problem = asProblem(given as Solvable<Extra, AsyncProblem>);
  const run = new MultistartRun<SolveResult & Extra>(problem, options);
  await solveStarts(run, ({ x0, maxSeconds }) =>
    solveAsync(startingAt(problem, x0), { ...run.solveOptions, maxSeconds }),
  );
  return run.result();
}

/**
 * Solves the run's starts one after another, until there are none. Several such loops may share a run. A start that was
 * stopped before it began has no answer.
 */
export async function solveStarts<Answer extends SolveResult>(
  run: MultistartRun<Answer>,
  solveFrom: (start: Start) => Promise<Answer | undefined>,
): Promise<void> {
  for (let lastTurn = performance.now(); run.hasMore; ) {
    const start = run.take();
    await solveFrom(start).then(
      (answer) => answer && run.record(start, answer),
      (error) => run.recordError(start, error),
    );
    if (run.solveOptions.signal && performance.now() - lastTurn > TURN_INTERVAL) {
      await new Promise((resolve) => setTimeout(resolve));
      lastTurn = performance.now();
    }
  }
}
