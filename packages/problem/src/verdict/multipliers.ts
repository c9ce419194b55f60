import type { Multipliers } from "../api/result.ts";
import type { Box } from "../input/box.ts";
import type { CheckedProblem } from "../input/checked-problem.ts";

/**
 * In place: from multipliers for the objective to minimise, to the derivatives of the caller's optimal f with respect
 * to each active bound. `sense` is −1 for maximising.
 */
export function applySignRule(multipliers: number[], sense: number): number[] {
  // Adding 0 turns −0 into 0.
  for (let i = 0; i < multipliers.length; i++) multipliers[i] = sense * multipliers[i] + 0;
  return multipliers;
}

/** In place: a bound that came from a row is that row's, and so is its multiplier. */
export function creditRowsForBounds(multipliers: number[], { n, rows }: CheckedProblem, box: Box): void {
  for (const { row, variable, coefficient, lower, upper } of box.rows) {
    const multiplier = multipliers[variable];
    if (!(multiplier > 0 ? lower === box.lower[variable] : multiplier < 0 && upper === box.upper[variable])) continue;
    multipliers[n + rows.indexOf(row)] = multiplier / coefficient;
    multipliers[variable] = 0;
  }
}

/** The multipliers of the bounds and then the rows, in the groups of the problem. */
export function groupMultipliers(flat: number[], { n, rows }: CheckedProblem): Multipliers {
  const groups: Multipliers = { equalities: [], inequalities: [], constraints: [], A: [], bounds: flat.slice(0, n) };
  for (let i = 0; i < rows.length; i++) {
    const { group } = rows[i];
    if (group !== "objective") groups[group].push(flat[n + i]);
  }
  return groups;
}
