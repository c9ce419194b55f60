import type { Iterate } from "../evaluation/iterate.ts";
import type { Tolerances } from "../input/common-options.ts";
import type { Sizes } from "./evidence.ts";

/** A constraint binds when it is this near its bound, relative to max(1, |bound|). */
const BINDING = 1e-5;

/** As shares of a row's size: the violation that long steps leave, and the one that rounding leaves. */
const LEFT_BY = { longSteps: 1e-6, rounding: 1e-14 };

/** Whether a constraint that is `gap` inside a bound counts as on it. */
export function isBinding(gap: number, bound: number): boolean {
  return gap <= BINDING * Math.max(1, Math.abs(bound)) && gap < Infinity;
}

/** Whether a point meets the rows within tolerance: in the caller's units, and for tiny rows in their own. */
export function isFeasible(point: Iterate, { rowPeaks }: Sizes, { feasibilityTolerance }: Tolerances): boolean {
  const { violation, violations, values } = point;
  if (violation === 0) return true;
  if (!(violation <= feasibilityTolerance)) return false;
  for (let i = 0; i < violations.length; i++) {
    const size = Math.max(rowPeaks[i] > 0 ? rowPeaks[i] : 1, Math.abs(values[i]));
    if (violations[i] > feasibilityTolerance * size) return false;
  }
  return true;
}

function isWithin(share: number, { violations }: Iterate, sizes: Sizes, tolerances: Tolerances): boolean {
  for (let i = 0; i < violations.length; i++) {
    if (violations[i] > tolerances.feasibilityTolerance && violations[i] > share * sizes.rows[i]) return false;
  }
  return true;
}

/** Whether each row is met relative to its size. Far out, none can be met within the tolerance in absolute terms. */
export function isFeasibleAtItsScale(point: Iterate, sizes: Sizes, tolerances: Tolerances): boolean {
  return isWithin(LEFT_BY.longSteps, point, sizes, tolerances);
}

/** Whether the violation may be nothing but rounding, and so is no evidence of a conflict. */
export function isLostInRounding(point: Iterate, sizes: Sizes, tolerances: Tolerances): boolean {
  return point.violation > tolerances.feasibilityTolerance && isWithin(LEFT_BY.rounding, point, sizes, tolerances);
}
