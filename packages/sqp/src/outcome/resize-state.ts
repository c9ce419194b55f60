import type { WarmStartState } from "@karush/problem";
import { checkState, checkStateRows, type State } from "./warm-start.ts";

export interface Size {
  variables: number;
  rows: number;
}

/** The state of a problem for one that has further variables and rows after its own, or that lacks its last ones. */
export function resizeState(given: WarmStartState, from: Size, { variables, rows }: Size): State {
  const state = checkState(given, from.variables);
  checkStateRows(state, from.rows);
  const n = from.variables;
  // A part of J is no factor of the same part of JJᵀ, so a smaller problem starts from a fresh guess.
  const size = variables >= n && state.factor.length > 0 ? variables : 0;
  const factor = Array.from({ length: size * size }, (_, k) => {
    const [i, j] = [Math.floor(k / size), k % size];
    return i < n && j < n ? state.factor[i * n + j] : Number(i === j);
  });
  const active = state.active.flatMap((entry) => {
    const index = entry < 0 ? -1 - entry : entry;
    if (index < n ? index >= variables : index - n >= rows) return [];
    const moved = index < n ? index : index - n + variables;
    return entry < 0 ? -1 - moved : moved;
  });
  const weights = Array.from({ length: rows }, (_, i) => state.weights[i] ?? 0);
  return { ...state, variables, rows, factor, weights, active: active.slice(0, variables) };
}
