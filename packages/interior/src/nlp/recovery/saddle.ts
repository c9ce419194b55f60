import { dot, maxNorm, scale } from "../../kernels/vectors.ts";
import type { Direction, Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { KktSystem } from "../newton/kkt-system.ts";
import { irregular } from "../start/nudge.ts";

/** Inverse iteration has this many steps to find a direction of negative curvature. */
const INVERSE_STEPS = 20;

/** A curvature counts as negative below this share of −δ. */
const NEGATIVE = 0.01;

/** The steps that are tried, as shares of the size of x. */
const REACHES = [0.3, -0.3, 0.03, -0.03, 0.003, -0.003];

/** A direction along the active constraints in which the Lagrangian curves down, if the factor with δ reveals one. */
function findNegativeCurvature(iterate: PrimalDual, system: KktSystem, delta: number): Direction | undefined {
  const direction = iterate.newDirection();
  const { memory, m } = iterate.form;
  const guess = memory.vectorOf(direction.v.map((_, j) => irregular(j + 1)));
  const noResidual = memory.vector(m);
  for (let k = 0; k < INVERSE_STEPS && system.solve(guess, noResidual, direction); k++) {
    const { v } = direction;
    // (H + Σ + δ)·v = −guess along the rows, which gives v's curvature without a product with H.
    const curvature = -dot(guess, v) / dot(v, v) - delta;
    if (Number.isNaN(curvature)) break;
    scale(1 / maxNorm(v), v);
    if (curvature < -NEGATIVE * delta) return direction;
    guess.set(v);
  }
  return undefined;
}

/**
 * At a stationary point whose factor needed δ > 0: moves to a point where the Lagrangian is lower by more than
 * `negligible`, if negative curvature leads to one.
 */
export function leaveSaddle(iterate: PrimalDual, system: KktSystem, delta: number, negligible: number): boolean {
  const direction = findNegativeCurvature(iterate, system, delta);
  if (direction === undefined) return false;
  const { barrier, point, y } = iterate;
  const lagrangian = ({ f, residual }: Point): number => f + dot(y, residual);
  const size = Math.max(1, maxNorm(point.x));
  for (const reach of REACHES) {
    const step = direction.v.map((entry) => reach * size * entry);
    if (!iterate.tryStep(barrier.longestStep(point, step, 0.5), step)) continue;
    if (lagrangian(iterate.trial) < lagrangian(point) - negligible && iterate.acceptTrial()) return true;
  }
  return false;
}
