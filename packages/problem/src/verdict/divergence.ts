import type { Iterate } from "../evaluation/iterate.ts";
import type { Bounds } from "../input/bounds.ts";

/** The iterates have run away when x has grown by this factor while f fell, or when f has by the second. */
const RUNAWAY = { growth: 1e20, f: -1e100 };

/** Rounding may halt them sooner. Then it is enough that x and f have both grown by this factor. */
const HALTED_GROWTH = 1e12;

/** A bound this large stands for none. */
const NO_BOUND = 1e20;

/** Where the iterates began, and what they cannot pass. */
export interface Origin {
  x0: ArrayLike<number>;
  /** f at the start, and its first scaled slope that was not zero. */
  f: number;
  slope: number;
  bounds: Bounds;
  /** Rows were found in the way, so a fall in f proves nothing by its size. */
  hasRowsAhead?: boolean;
}

function isBarred({ lower, upper }: Bounds, j: number, heading: number): boolean {
  return Math.abs(heading > 0 ? upper[j] : lower[j]) < NO_BOUND;
}

/** Whether x is so far out that a look ahead along a straight line would say nothing of the rows. */
export function isFarOut(x: Float64Array): boolean {
  return x.some((value) => Math.abs(value) >= HALTED_GROWTH);
}

/** Whether f is falling without limit, with no bound ahead of the direction. `halted`: the steps have come to a stop. */
export function hasRunAway({ x, f }: Iterate, direction: Float64Array, origin: Origin, halted: boolean): boolean {
  const { x0, bounds } = origin;
  const fall = origin.f - f;
  if (!(fall > 0)) return false;
  let growth = 0;
  let leader = 0;
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(x[j]) < HALTED_GROWTH) continue;
    const grown = Math.abs(x[j]) / Math.max(1, Math.abs(x0[j]));
    if (grown <= growth) continue;
    growth = grown;
    leader = j;
  }
  if (!origin.hasRowsAhead && f < RUNAWAY.f * Math.max(1, Math.abs(origin.f))) {
    for (let j = 0; j < x.length; j++) if (direction[j] !== 0 && !isBarred(bounds, j, direction[j])) return true;
  }
  if (growth < HALTED_GROWTH || isBarred(bounds, leader, x[leader])) return false;
  return growth >= RUNAWAY.growth || (halted && fall >= HALTED_GROWTH * Math.max(Math.abs(origin.f), origin.slope));
}
