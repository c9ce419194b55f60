import { dot, maxNorm, scale } from "../../kernels/vectors.ts";
import type { Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { KktSystem } from "../newton/kkt-system.ts";
import type { Regularisation } from "../newton/regularisation.ts";
import { irregular } from "../start/nudge.ts";

type Regularised = Pick<Regularisation, "delta" | "epsilon">;

/** δ is divided by each of these for as long as the factor stays convex, and it stays above `LEAST_DELTA`. */
const DIVISORS = [1e4, 10, 2];
const LEAST_DELTA = 1e-16;

const INVERSE_STEPS = 8;

/** The steps that are tried, as shares of the size of x. */
const REACHES = [0.3, -0.3, 0.03, -0.03, 0.003, -0.003];

/** Leaves the factor for about the least δ that is convex, with which inverse iteration is quickest. */
function tighten(system: KktSystem, { delta, epsilon }: Regularised): boolean {
  for (const divisor of DIVISORS) {
    while (delta / divisor > LEAST_DELTA && system.factor(delta / divisor, epsilon) === "convex") delta /= divisor;
  }
  return system.factor(delta, epsilon) === "convex";
}

/** The direction along the active constraints in which the Lagrangian curves up the least, by inverse iteration. */
function leastCurved(iterate: PrimalDual, system: KktSystem): Float64Array | undefined {
  const { memory, m } = iterate.form;
  const direction = iterate.newDirection();
  const guess = memory.vectorOf(direction.v.map((_, j) => irregular(j + 1)));
  const noResidual = memory.vector(m);
  for (let k = 0; k < INVERSE_STEPS; k++) {
    if (!(system.solve(guess, noResidual, direction) && maxNorm(direction.v) > 0)) return undefined;
    scale(1 / maxNorm(direction.v), direction.v, guess);
  }
  return guess;
}

/**
 * At a stationary point whose factor needed δ > 0: moves to a point where the Lagrangian is lower by more than
 * `negligible`, if the direction of least curvature leads to one.
 */
export function leaveSaddle(
  iterate: PrimalDual,
  system: KktSystem,
  regularised: Regularised,
  negligible: number,
): boolean {
  const direction = tighten(system, regularised) ? leastCurved(iterate, system) : undefined;
  if (direction === undefined) return false;
  const { barrier, point, y } = iterate;
  const lagrangian = ({ f, residual, slacks }: Point): number => f + dot(y, residual) + dot(y, slacks);
  const size = Math.max(1, maxNorm(point.x));
  for (const reach of REACHES) {
    const step = direction.map((entry) => reach * size * entry);
    if (!iterate.tryStep(barrier.longestStep(point, step, 0.5), step)) continue;
    if (lagrangian(iterate.trial) < lagrangian(point) - negligible && iterate.acceptTrial()) return true;
  }
  return false;
}
