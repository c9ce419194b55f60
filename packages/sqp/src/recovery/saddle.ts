import type { Task } from "../evaluation/pending.ts";
import type { Iteration } from "../iteration/iteration.ts";
import type { Nudge } from "./nudge.ts";

/** How far to look: far enough for curvature to show above the tolerance, and near enough to be local. */
const REACH = 0.01;

/** The Lagrangian must fall by this share of the objective's size, which the gradient's error cannot explain. */
const REAL_FALL = 1e-7;

/**
 * Whether variable j is just where it started, with no bound holding it. A symmetry that keeps its slope at zero
 * hides its curvature from the iteration, which may then end on a saddle.
 */
function isDormant({ context, finalCheck }: Iteration, j: number): boolean {
  const { box, current, problem } = context;
  const isFree = finalCheck.incumbent.best.multipliers[j] === 0 && box.lower[j] < box.upper[j];
  return isFree && current.x[j] === box.project(j, problem.x0[j]);
}

/** Whether a stationary point deserves a look around. */
export function mayBeSaddle(iteration: Iteration): boolean {
  const { n, problem, scaling } = iteration.context;
  if (problem.objective.linear && scaling.objectivePeak === 0) return false;
  for (let j = 0; j < n; j++) if (isDormant(iteration, j)) return true;
  return false;
}

/** Looks for a way down from a stationary point. Returns true if it has moved, and the iteration should go on. */
export function* leaveSaddle(iteration: Iteration, nudge: Nudge): Task<boolean> {
  const { context, journal, finalCheck } = iteration;
  // A stationary start has shown no curvature at all, so the iteration itself is the probe.
  const moved = journal.history.length === 0 ? yield* nudge.apply(REACH) : yield* probeDormant(iteration, nudge);
  if (!moved) return false;
  context.notices?.send("recovery", "the point may be a saddle, so x is moved a little");
  finalCheck.incumbent.defended = true;
  iteration.hessian.restart();
  return true;
}

/** Moves the dormant variables, if that lowers the Lagrangian. */
function* probeDormant(iteration: Iteration, nudge: Nudge): Task<boolean> {
  const { context, workingSet, merit, finalCheck } = iteration;
  const { n, m, current, trial, evaluator, scaling, settings } = context;
  const { multipliers } = finalCheck.incumbent.best;
  if (!nudge.place(REACH, (j) => isDormant(iteration, j))) return false;
  yield evaluator.evaluate(trial);
  if (trial.failure >= 0 || trial.infeasibility > settings.maxViolation) return false;
  let fall = current.f - trial.f;
  for (let i = 0; i < m; i++) {
    // The Lagrangian knows nothing of a row without a multiplier, which may yet block the way.
    if (multipliers[n + i] === 0 && trial.misses[i] > current.misses[i] + settings.feasibilityTolerance) return false;
    fall += multipliers[n + i] * (trial.values[i] - current.values[i]);
  }
  return fall > REAL_FALL * scaling.objectiveSize + 100 * merit.noise && (yield* workingSet.moveOrStay());
}
