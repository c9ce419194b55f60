import type { Iterate } from "../evaluation/iterate.ts";
import type { Tolerances } from "../input/common-options.ts";
import { type Sizes, termSize } from "./evidence.ts";

/** A constraint binds when it is this near its bound, relative to max(1, |bound|). */
const BINDING = 1e-5;

/** As shares of a row's size: the violation that long steps leave, and the one that rounding leaves. */
const LEFT_BY = { longSteps: 1e-6, rounding: 1e-14 };

/** A row is as near its bound as can be told within this many standard deviations of its noise. */
export const ROW_NOISE_MARGIN = 4;

/** Beside its terms a row may miss by this many tolerances, since at a double root each digit takes several steps. */
export const OF_TERMS = 100;

/** Whether a constraint that is `gap` inside a bound counts as on it. */
export function isBinding(gap: number, bound: number, noise: number = 0): boolean {
  return gap <= BINDING * Math.max(1, Math.abs(bound)) + ROW_NOISE_MARGIN * noise && gap < Infinity;
}

/**
 * Whether a point meets the rows within tolerance: in the caller's units, and for tiny rows in their own. Where a
 * row's noise explains its violation, either will do.
 */
export function isNearlyFeasible(point: Iterate, sizes: Sizes, { feasibilityTolerance }: Tolerances): boolean {
  const { violation, violations, values } = point;
  if (violation === 0) return true;
  for (let i = 0; i < violations.length; i++) {
    const own = sizes.rowPeaks[i] > 0 ? sizes.rowPeaks[i] : 1;
    const size = isNoise(point, sizes, i) ? Math.max(1, sizes.firstRows?.[i] ?? 1) : Math.min(1, own);
    if (!(violations[i] <= feasibilityTolerance * Math.max(size, Math.abs(values[i])))) return false;
  }
  return true;
}

/** Whether it is nearly feasible, and each violation is also small beside the terms that the row has at this point. */
export function isFeasible(point: Iterate, sizes: Sizes, tolerances: Tolerances): boolean {
  const { x, violation, violations, values } = point;
  if (violation === 0) return true;
  if (!isNearlyFeasible(point, sizes, tolerances)) return false;
  const share = OF_TERMS * tolerances.feasibilityTolerance;
  for (let i = 0; i < violations.length; i++) {
    if (violations[i] <= share * termSize(0, sizes.rows[i]) || isNoise(point, sizes, i)) continue;
    // A row without a gradient has no units of its own.
    if (violations[i] > share * Math.max(sizes.termsOf(i, x) || 1, Math.abs(values[i]))) return false;
  }
  return true;
}

/** Even an exact row can come no nearer to its bound than the rounding of x allows. */
function isNoise({ violations }: Iterate, { rows, rowNoise }: Sizes, i: number): boolean {
  return violations[i] <= ROW_NOISE_MARGIN * rowNoise[i] + Number.EPSILON * rows[i];
}

/** Whether each row is met relative to its size. Far out, none can be met within the tolerance in absolute terms. */
export function isFeasibleAtItsScale(
  { violations }: Iterate,
  sizes: Pick<Sizes, "rows">,
  tolerances: Tolerances,
): boolean {
  return violations.every(
    (violation, i) => violation <= Math.max(tolerances.feasibilityTolerance, LEFT_BY.longSteps * sizes.rows[i]),
  );
}

/** Whether the violation may be nothing but rounding or noise, and so is no evidence of a conflict. */
export function isLostInRounding({ x, violations }: Iterate, sizes: Sizes): boolean {
  const roundingOf = (i: number): number =>
    LEFT_BY.rounding * sizes.termsOf(i, x) + ROW_NOISE_MARGIN * sizes.rowNoise[i];
  return violations.every((violation, i) => violation === 0 || violation <= roundingOf(i));
}
