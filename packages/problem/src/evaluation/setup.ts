import { Box } from "../input/box.ts";
import type { CheckedProblem } from "../input/checked-problem.ts";
import type { CommonOptions, CommonSettings } from "../input/common-options.ts";
import { BlackBox } from "./black-box.ts";
import { Budget } from "./budget.ts";
import { Notices } from "./notices.ts";

/** What is settled before any function is called. `S` is the solver's settings. */
export interface Setup<S extends CommonSettings = CommonSettings> {
  problem: CheckedProblem;
  settings: S;
  box: Box;
  budget: Budget;
  blackBox: BlackBox | undefined;
  /** The start as the functions have seen it, if `openProblem` had to call them. */
  start: number[] | undefined;
  asynchronous: boolean;
  concurrency: number;
  /** Absent without an observer, so that `notices?.send(…)` does not even build its message. */
  notices: Notices | undefined;
}

/** Starts the clock of a solve whose input has been checked. `openProblem` comes next. */
export function setUp<S extends CommonSettings>(
  problem: CheckedProblem,
  settings: S,
  options: Pick<CommonOptions, "observer" | "signal" | "concurrency">,
  asynchronous: boolean,
): Setup<S> {
  const box = new Box(problem);
  const budget = new Budget(settings, options.observer !== undefined, options.signal);
  return {
    problem,
    settings,
    box,
    budget,
    blackBox: problem.evaluate && new BlackBox(problem, box, budget, asynchronous),
    start: undefined,
    asynchronous,
    concurrency: options.concurrency ?? 1,
    notices: options.observer && new Notices(options.observer),
  };
}
