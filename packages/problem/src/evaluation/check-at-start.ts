import type { GradientCheck } from "../api/gradient-check.ts";
import { ProblemError } from "../input/problem-error.ts";
import { toArray } from "../input/vectors.ts";
import { Caller, type GradientSink, Selection } from "./caller.ts";
import { findMismatches } from "./gradient-check.ts";
import { HEAP, Iterate } from "./iterate.ts";
import { openProblem } from "./open-problem.ts";
import type { Task } from "./pending.ts";
import type { Setup } from "./setup.ts";
import { absorbLinearRows, beginAtStart, guessSize, mayBeBound } from "./start.ts";

/** Checks the given gradients at the start, in memory that is linear in the problem's size. */
export function* checkAtStart(setup: Setup): Task<GradientCheck> {
  const { problem, box, asynchronous } = setup;
  yield* openProblem(setup);
  const caller = new Caller(problem, asynchronous);
  try {
    const at = yield* evaluateStart(setup, caller);
    const typical = at.x.map((value, j) => problem.scale?.[j] ?? guessSize(value, box.lower[j], box.upper[j]));
    const mismatches = yield* findMismatches(setup, caller, at, typical);
    const checked = caller.functions.filter((fn) => fn.gradient !== undefined).length;
    return { ok: mismatches.length === 0, x: toArray(at.x), checked, mismatches };
  } finally {
    caller.closed = true;
  }
}

/** The start within the bounds, as a solve would take it, with the values of all functions but the rows of A. */
function* evaluateStart(setup: Setup, caller: Caller): Task<Iterate> {
  const { n, rows } = setup.problem;
  const { functions } = caller;
  const start = new Iterate(HEAP, n, rows.length);
  const linear = Selection.of([...rows.keys()].filter((i) => mayBeBound(rows[i])));
  const discard: GradientSink = { receive: (_, gradient) => gradient.fill(0) };
  start.point = yield* absorbLinearRows(setup.box, caller, linear, start, beginAtStart(setup, start), discard);

  const called = [start.objectiveIndex, ...rows.keys()].filter((i) => functions[i].value !== undefined);
  yield caller.values(start.point, Selection.of(called), start.values);
  const failed = called.find((i) => !Number.isFinite(start.values[i]));
  if (failed === undefined) return start;
  throw new ProblemError(`${functions[failed].label} is ${start.values[failed]} at the point of the check`);
}
