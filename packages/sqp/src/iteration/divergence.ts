import type { Box } from "../input/box.ts";
import type { Context } from "./context.ts";

/** The iterates have run away when x has grown by this factor while f fell, or when f has by the second. */
const RUNAWAY = { growth: 1e20, f: -1e100 };

/** Rounding may halt them sooner. Then it is enough that x and f have both grown by this factor. */
const HALTED_GROWTH = 1e12;

/** A bound this large stands for none. */
const NO_BOUND = 1e20;

/** As shares of a row's size: the miss that long steps leave, and the miss that rounding leaves. */
const MISS = { farOut: 1e-6, rounding: 1e-14 };

function isBarred(box: Box, j: number, heading: number): boolean {
  return Math.abs(heading > 0 ? box.upper[j] : box.lower[j]) < NO_BOUND;
}

/**
 * Whether f is falling without limit, with no bound ahead of the direction. `firstF` is f at the start, and `halted`
 * says that the steps have come to a stop.
 */
export function hasRunAway(
  { n, problem, box, current, scaling, qp }: Context,
  firstF: number,
  halted: boolean,
): boolean {
  const fall = firstF - current.f;
  if (!(fall > 0)) return false;
  let growth = 0;
  let leader = 0;
  for (let j = 0; j < n; j++) {
    if (Math.abs(current.x[j]) < HALTED_GROWTH) continue;
    const grown = Math.abs(current.x[j]) / Math.max(1, Math.abs(problem.x0[j]));
    if (grown <= growth) continue;
    growth = grown;
    leader = j;
  }
  if (current.f < RUNAWAY.f * Math.max(1, Math.abs(firstF))) {
    for (let j = 0; j < n; j++) if (qp.x[j] !== 0 && !isBarred(box, j, qp.x[j])) return true;
  }
  if (growth < HALTED_GROWTH || isBarred(box, leader, current.x[leader])) return false;
  return growth >= RUNAWAY.growth || (halted && fall >= HALTED_GROWTH * Math.max(Math.abs(firstF), scaling.firstSlope));
}

function missesWithin({ m, current, scaling, settings }: Context, share: number): boolean {
  for (let i = 0; i < m; i++) {
    if (current.misses[i] > settings.feasibilityTolerance && current.misses[i] > share * scaling.rows[i]) return false;
  }
  return true;
}

/** Whether each row is met relative to its size. Far out, none can be met within the tolerance in absolute terms. */
export function isFeasibleAtItsScale(context: Context): boolean {
  return missesWithin(context, MISS.farOut);
}

/** After the steps have stopped: whether they did so far out on a falling f, at a point that meets the rows there. */
export function hasHaltedFarOut(context: Context, firstF: number): boolean {
  return hasRunAway(context, firstF, true) && isFeasibleAtItsScale(context);
}

/** Whether the violation may be nothing but rounding, and so is no evidence of a conflict. */
export function isLostInRounding(context: Context): boolean {
  return context.current.violation > context.settings.feasibilityTolerance && missesWithin(context, MISS.rounding);
}
