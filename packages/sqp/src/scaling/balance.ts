import type { Box, CheckedProblem, Selection, Task } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "./scaling.ts";

/** A variable is in other units than the rest when it counts this many times more, or less, in all its functions. */
const IMBALANCE = 1e4;

/** An imbalance greater still comes from a flat spot of the function, and says nothing of units. */
const FLAT = 1e9;

/** An objective below this may be at a zero of high order, where all its slopes are out of proportion. */
const ZERO_OBJECTIVE = 1e-6;

/** A start is of its variable's true size when doubling it would change f by this share. */
const TELLING_SHARE = 1e-3;

/** A larger size is put to the test by a step of this share of it. */
const TEST_STEP = 0.01;

/** The least and the greatest of a variable's sensitivities, each relative to the usual one in its function. */
interface Range {
  least: number;
  most: number;
}

interface Needs {
  problem: CheckedProblem;
  box: Box;
  iterates: Iterates;
  derivatives: Derivatives;
  scaling: Scaling;
}

/** Whether any variable starts at or near zero, and so gives no hint of its size. */
export function needsBalance(needs: Needs): boolean {
  for (let j = 0; j < needs.problem.n; j++) if (isUnsized(needs, j)) return true;
  return false;
}

function isUnsized({ problem, iterates, scaling }: Needs, j: number): boolean {
  return problem.scale === undefined && Math.abs(iterates.current.x[j]) * IMBALANCE < scaling.variables[j];
}

/** Corrects the sizes that the first gradients, of f and of `rows`, show to be far off. Returns whether any were. */
export function* balanceVariables(needs: Needs, rows: Selection): Task<boolean> {
  const { problem, scaling } = needs;
  const ranges = sensitivityRanges(needs, rows);
  let changed = false;
  for (let j = 0; j < problem.n; j++) {
    const guess = scaling.variables[j];
    const size = isUnsized(needs, j) ? trueSize(needs, j, ranges[j]) : guess;
    if (size === guess || (size > guess && !(yield* isLinearOver(needs, j, TEST_STEP * size)))) continue;
    scaling.resize(j, size);
    changed = true;
  }
  return changed;
}

/** A small slope may also mean that a variable is nearly stationary; then its slope soon ceases to describe it. */
function* isLinearOver(needs: Needs, j: number, length: number): Task<boolean> {
  const { problem, box, iterates, derivatives } = needs;
  const { current, trial } = iterates;
  const m = problem.rows.length;
  const step = current.x[j] + length <= box.upper[j] ? length : -length;
  trial.x.set(current.x);
  trial.x[j] = box.project(j, current.x[j] + step);
  yield iterates.evaluateTrial();
  if (trial.failure >= 0) return false;
  for (let i = 0; i <= m; i++) {
    if (!derivatives.has(i)) continue;
    const slope = i === m ? problem.sense * derivatives.gradient[j] : derivatives.get(i, j);
    const surprise = Math.abs(trial.values[i] - current.values[i] - slope * step);
    const usual = Math.max(usualSensitivity(needs, i) || 0, Math.abs(current.values[i]));
    if (usual > 0 && surprise > TEST_STEP * usual) return false;
  }
  return true;
}

function trueSize(
  { iterates: { current }, derivatives, scaling, box }: Needs,
  j: number,
  { least, most }: Range,
): number {
  const guess = scaling.variables[j];
  const start = Math.abs(current.x[j]);
  const f = Math.abs(current.f);
  if (f > ZERO_OBJECTIVE && Math.abs(derivatives.gradient[j]) * start > TELLING_SHARE * f) return start;
  if (most === 0) return guess;
  if (least > IMBALANCE && (least < FLAT || f > ZERO_OBJECTIVE)) return Math.max(start, guess / least);
  const isLarge = start === 0 && most < 1 / IMBALANCE && most > 1 / FLAT;
  return isLarge ? Math.max(guess, Math.min(guess / most, box.upper[j] - box.lower[j])) : guess;
}

function sensitivityRanges(needs: Needs, { indices, count }: Selection): Range[] {
  const { problem, derivatives, scaling } = needs;
  const { n } = problem;
  const ranges: Range[] = [];
  for (let j = 0; j < n; j++) ranges.push({ least: Infinity, most: 0 });
  for (let k = 0; k <= count; k++) {
    const i = k < count ? indices[k] : problem.rows.length;
    const usual = usualSensitivity(needs, i);
    for (let j = 0; j < n; j++) {
      const relative = (Math.abs(derivatives.get(i, j)) * scaling.variables[j]) / usual;
      if (!(relative > 0)) continue;
      ranges[j].least = Math.min(ranges[j].least, relative);
      ranges[j].most = Math.max(ranges[j].most, relative);
    }
  }
  return ranges;
}

/** The median of a function's nonzero scaled slopes and its value, which breaks the tie between two variables. */
function usualSensitivity({ problem, iterates, derivatives, scaling }: Needs, i: number): number {
  const { n } = problem;
  const { current } = iterates;
  const sizes: number[] = [];
  let least = Infinity;
  let most = 0;
  for (let j = 0; j <= n; j++) {
    const size = Math.abs(j < n ? derivatives.get(i, j) * scaling.variables[j] : current.values[i]);
    if (size === 0) continue;
    sizes.push(size);
    least = Math.min(least, size);
    most = Math.max(most, size);
  }
  if (sizes.length < 2) return NaN;
  // In a function without outliers any entry will do, which saves the sort.
  if (most < IMBALANCE * least) return most;
  sizes.sort((a, b) => a - b);
  const above = sizes[sizes.length >> 1];
  const below = sizes[(sizes.length - 1) >> 1];
  return Math.abs(Math.log(below)) < Math.abs(Math.log(above)) ? below : above;
}
