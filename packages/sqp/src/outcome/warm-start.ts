import { ProblemError, type WarmStartState } from "@karush/problem";
import { describe, finiteVector, refuse, toArray } from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Scaling } from "../scaling/scaling.ts";
import type { ActiveSet } from "../step/active-set.ts";
import type { Hessian } from "../step/hessian.ts";
import type { Merit } from "../step/merit.ts";

/** Callers store states, so a change of format takes a new version, and `checkState` must migrate the old ones. */
const VERSION = 1;

/** Version 1. All is in the caller's units, for the objective to minimise. */
export type State = {
  version: number;
  variables: number;
  rows: number;
  /** J, row by row, where JJᵀ is the inverse of the Lagrangian's Hessian. Empty when nothing was learnt of it. */
  factor: number[];
  /** The penalty weight of each row. */
  weights: number[];
  /** The active bounds (numbered from 0) and rows (from `variables`): i if at its lower side, −1 − i if at its upper. */
  active: number[];
  /** The largest scaled slope of the objective that was seen, against which a tiny objective is judged. */
  slope: number;
};

/** The parts that a state is taken from, and put back into. */
interface Learnt {
  qp: Pick<QpSequence, "hessian">;
  hessian: Pick<Hessian, "isGuess" | "load">;
  merit: Pick<Merit, "weights">;
  activeSet: Pick<ActiveSet, "entries" | "count">;
  scaling: Pick<Scaling, "objectivePeak">;
}

/** What the solve has learnt, in a form that survives JSON. */
export function saveState({ qp, hessian, merit, activeSet, scaling }: Learnt): State {
  const J = qp.hessian;
  const n = J.order;
  const m = merit.weights.length;
  const { entries, count } = activeSet;
  const factor: number[] = new Array(hessian.isGuess ? 0 : n * n);
  let sum = 0;
  for (let i = 0, k = 0; k < factor.length; i++) {
    for (let j = 0; j < n; j++, k++) {
      factor[k] = J.get(i, j) + 0;
      sum += factor[k];
    }
  }
  const active: number[] = new Array(count);
  for (let k = 0; k < count; k++) active[k] = entries[k];
  const weights = toArray(merit.weights);
  // JSON has no NaN or Infinity.
  for (let i = 0; i < m; i++) if (!Number.isFinite(weights[i])) weights[i] = 0;
  const slope = Number.isFinite(scaling.objectivePeak) ? scaling.objectivePeak : 0;
  return {
    version: VERSION,
    variables: n,
    rows: m,
    factor: Number.isFinite(sum) ? factor : [],
    weights,
    active,
    slope,
  };
}

/** Checks all that does not depend on the number of rows, which a black box tells only when it is called. */
export function checkState(given: WarmStartState, n: number): State {
  const { version, variables, rows, factor, weights, active, slope } = given;
  if (version !== VERSION) {
    throw new ProblemError(
      `warmStart has format version ${describe(version)}, but this release reads version ${VERSION}`,
    );
  }
  if (variables !== n) {
    throw new ProblemError(`warmStart is for a problem with ${describe(variables)} variables, but x0 has ${n}`);
  }
  if (typeof rows !== "number") refuse("warmStart.rows", "a number", rows);
  if (typeof slope !== "number" || !(slope >= 0)) refuse("warmStart.slope", "a number from 0 up", slope);
  const isEntry = (entry: number): boolean => Number.isInteger(entry) && (entry < 0 ? -1 - entry : entry) < n + rows;
  if (!Array.isArray(active) || active.length > n || !active.every(isEntry)) {
    refuse("warmStart.active", "a list of the problem's constraints", active);
  }
  const factorLength = Array.isArray(factor) && factor.length === 0 ? 0 : n * n;
  return {
    version,
    variables,
    rows,
    factor: finiteVector("warmStart.factor", factor, factorLength, "the problem needs"),
    weights: finiteVector("warmStart.weights", weights, rows, "the problem needs"),
    active,
    slope,
  };
}

/** The rest of `checkState`, once the number of rows is known. */
export function checkStateRows(state: State, m: number): void {
  if (state.rows === m) return;
  throw new ProblemError(`warmStart is for a problem with ${state.rows} constraints, but this one has ${m}`);
}

/** Call after the Hessian's first guess is in place. */
export function loadState({ hessian, merit, activeSet, scaling }: Learnt, state: State): void {
  const { factor, active } = state;
  if (factor.length > 0) hessian.load(factor);
  merit.weights.set(state.weights);
  activeSet.entries.set(active);
  activeSet.count = active.length;
  scaling.objectivePeak = Math.max(scaling.objectivePeak, state.slope);
}
