import type { LossFunction } from "../method/loss.ts";
import type { Directions } from "./directions.ts";

/** The midpoint rule over the normal distribution. */
const NORMAL = { step: 1e-2, end: 8 };

/** The variance of unit weight, E[ψ²] / E[ψ′]², for residuals that are known to be standard normal. */
export function normalVariance(loss: LossFunction): number {
  if (!loss.isRobust) return 1;
  let [total, spread, slope] = [0, 0, 0];
  for (let r = NORMAL.step / 2; r < NORMAL.end; r += NORMAL.step) {
    const density = Math.exp((-r * r) / 2);
    total += density;
    spread += density * loss.influence(r) ** 2;
    // E[ψ′] = E[rψ] for this distribution, which spares the sum a jump.
    slope += density * r * loss.influence(r);
  }
  return (spread * total) / slope ** 2;
}

/**
 * The least scale at which the residuals can show E[ψ′]. Within a smaller one lie only those that the fit has brought to
 * zero, as many as the rank. It shrinks as m^(−1/3), like Hall and Sheather's bandwidth for a median's error.
 */
function bandwidth(residuals: Float64Array, rank: number): number {
  const m = residuals.length;
  const median = residuals.map(Math.abs).sort()[(m + rank) >> 1];
  return 2 * median * Math.cbrt(rank / m);
}

/**
 * The variance of a residual of unit weight. For a robust loss it is Huber's estimate, with his correction for a small
 * sample, and for a plain one that is the sum of squares over the degrees of freedom.
 */
export function residualVariance(residuals: Float64Array, given: LossFunction, rank: number): number {
  const m = residuals.length;
  if (m <= rank) return NaN;
  const loss = given.isRobust ? given.withScaleOfAtLeast(bandwidth(residuals, rank)) : given;
  let [spread, mean, meanSquare] = [0, 0, 0];
  for (let i = 0; i < m; i++) {
    spread += loss.influence(residuals[i]) ** 2;
    mean += loss.curvature(residuals[i]);
    meanSquare += loss.curvature(residuals[i]) ** 2;
  }
  [mean, meanSquare] = [mean / m, meanSquare / m];
  const correction = 1 + (rank / m) * (meanSquare / mean ** 2 - 1);
  return mean > 0 ? (correction ** 2 * spread) / (m - rank) / mean ** 2 : NaN;
}

/** variance · Z(ZᵀJᵀJZ)⁻¹Zᵀ, where Z spans what the active constraints leave free. */
export function covarianceOf({ determined, isUndetermined }: Directions, variance: number): number[][] {
  const deviation = Math.sqrt(variance);
  return isUndetermined.map((_, j) =>
    isUndetermined.map((_, k) => {
      if (isUndetermined[j] || isUndetermined[k]) return j === k ? Infinity : NaN;
      return determined.reduce(
        (sum, v) => (v[j] === 0 || v[k] === 0 ? sum : sum + deviation * v[j] * (deviation * v[k])),
        0,
      );
    }),
  );
}
