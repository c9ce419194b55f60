import type { Settings } from "@karush/problem";
import type { Box, CheckedProblem, Incumbent } from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";

/** Two values that differ by less than this share of the variable's size count as one. */
const SAME_POSITION = 1e-3;

interface Needs {
  problem: CheckedProblem;
  settings: Settings;
  box: Box;
  iterates: Pick<Iterates, "current">;
  scaling: Scaling;
  incumbent: Pick<Incumbent, "best">;
}

function isUnmoved({ box, problem, iterates: { current }, scaling }: Needs, j: number): boolean {
  return Math.abs(current.x[j] - box.project(j, problem.x0[j])) <= SAME_POSITION * scaling.variables[j];
}

/** Whether no bound holds variable j with any real force. */
function isFree({ box, scaling, settings, incumbent }: Needs, j: number): boolean {
  const force = Math.abs(incumbent.best.multipliers[j]) * scaling.variables[j];
  return force <= settings.tolerance * scaling.objectiveSize && box.lower[j] < box.upper[j];
}

/** Whether variable j is free but rests where it started or on a bound, so that its curvature may never have shown. */
export function isDormant(needs: Needs, j: number): boolean {
  const { box, iterates } = needs;
  const x = iterates.current.x[j];
  return (isUnmoved(needs, j) || x === box.lower[j] || x === box.upper[j]) && isFree(needs, j);
}

/** An earlier free variable that started equal to variable j and still is, or −1. */
export function twinOf(needs: Needs, j: number): number {
  const { problem, scaling } = needs;
  const { current } = needs.iterates;
  if (!isFree(needs, j)) return -1;
  for (let k = j - 1; k >= 0; k--) {
    const together = Math.abs(current.x[j] - current.x[k]) <= SAME_POSITION ** 2 * scaling.variables[j];
    if (together && problem.x0[j] === problem.x0[k] && isFree(needs, k)) return k;
  }
  return -1;
}

/** Whether symmetry or a flat start may have kept the steps from some variable. */
export function hasIdleVariables(needs: Needs): boolean {
  for (let j = 0; j < needs.problem.n; j++) if (isDormant(needs, j) || twinOf(needs, j) >= 0) return true;
  return false;
}
