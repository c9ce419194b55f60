import type { Iterate, VectorSource } from "../evaluation/iterate.ts";
import type { Tolerances } from "../input/common-options.ts";
import type { Evidence, Sizes } from "./evidence.ts";
import { isBinding, isFeasible } from "./feasibility.ts";

/** How good a point is, in rising order. */
export const Grade = { infeasible: 0, feasible: 1, acceptable: 2, optimal: 3 } as const;
/** One of those grades. */
export type Grade = (typeof Grade)[keyof typeof Grade];

/** `acceptable` allows this many times the tolerance. */
const ACCEPTABLE_FACTOR = 100;

/** In scaled units, a slope this far below the steepest that was seen is of order one at most. */
const PEAK_SHARE = 1e-8;

/** How well a point meets the KKT conditions. `assess` fills it in, so that an iteration allocates nothing. */
export class Assessment {
  grade: Grade = Grade.infeasible;
  /** The grade if the gradients are taken on trust. It is the higher only with unproven differences. */
  apparentGrade: Grade = Grade.infeasible;
  /** The bounds, then the rows; for the objective to minimise. Zero on whatever does not bind. */
  readonly multipliers: Float64Array;
  /** ∇L with those multipliers. */
  readonly residual: Float64Array;
  /** ‖∇f‖∞, ‖∇L‖∞ and ‖scale · ∇L‖∞ */
  gradientNorm: number = NaN;
  residualNorm: number = NaN;
  scaledResidual: number = NaN;
  /** ‖∇L‖∞ / max(1, ‖∇f‖∞) */
  optimality: number = NaN;
  /** Σ |multiplier · distance from its bound|: by how much f may still move as the constraints settle. */
  complementarity = 0;
  /** The part of that from constraints that hold strictly. It exposes a tiny row that only seems to bind. */
  interiorComplementarity = 0;
  /** What the errors in the rows' gradients can hide of ∇L. With huge multipliers they can cancel any ∇f. */
  residualError = 0;
  /** What the tolerance applies to: the largest of `optimality` and, in scaled units, ∇L and the last two. */
  error: number = NaN;

  constructor(memory: VectorSource, n: number, m: number) {
    this.multipliers = memory.vector(n + m);
    this.residual = memory.vector(n);
  }
}

/**
 * Grades a point by the KKT conditions, from its values and gradients alone. It drops any proposed multiplier that has
 * the wrong sign or whose row does not bind, and finds those of the bounds itself.
 */
export function assess(evidence: Evidence, tolerances: Tolerances, out: Assessment): void {
  const { derivatives } = evidence;
  const { residual } = out;
  out.complementarity = 0;
  out.interiorComplementarity = 0;
  for (let j = 0; j < residual.length; j++) residual[j] = derivatives.gradient[j];
  subtractRows(evidence, out);
  subtractBounds(evidence, out);
  measureResidual(evidence, out);
  out.apparentGrade = gradeOf(evidence, out.error, tolerances);
  const isUnproven = out.apparentGrade > Grade.feasible && derivatives.hasUnprovenDifferences;
  out.grade = isUnproven ? Grade.feasible : out.apparentGrade;
}

/** The same for a point whose gradients are not known, which can be feasible at best. */
export function assessValues(point: Iterate, sizes: Sizes, tolerances: Tolerances, out: Assessment): void {
  out.grade = isFeasible(point, sizes, tolerances) ? Grade.feasible : Grade.infeasible;
  out.apparentGrade = out.grade;
  out.multipliers.fill(0);
  out.gradientNorm = NaN;
  out.residualNorm = NaN;
  out.scaledResidual = NaN;
  out.optimality = NaN;
  out.error = NaN;
}

function subtractRows({ point, derivatives, multipliers, rowBounds, sizes }: Evidence, out: Assessment): void {
  const { values, violations } = point;
  const n = point.x.length;
  // A constant objective needs no multipliers; a solver has some only to reach the constraints.
  const isConstant = sizes.objectivePeak === 0;
  out.residualError = 0;
  for (let i = 0; i < violations.length; i++) {
    const proposed = multipliers[n + i];
    out.multipliers[n + i] = 0;
    if (proposed === 0 || isConstant) continue;
    const bound = proposed > 0 ? rowBounds.lower[i] : rowBounds.upper[i];
    const gap = proposed > 0 ? values[i] - bound : bound - values[i];
    if (!isBinding(gap, bound)) continue;
    out.multipliers[n + i] = proposed;
    // The error of a difference does not vanish with the gradient.
    const size = Math.max(sizes.rows[i], derivatives.hasDifferences ? Math.min(sizes.rowPeaks[i], 1) : 0);
    out.residualError += Math.abs(proposed) * size * derivatives.precision;
    out.complementarity += Math.abs(proposed * gap);
    if (violations[i] === 0) out.interiorComplementarity += Math.abs(proposed * gap);
  }
  derivatives.addRows(-1, out.multipliers, out.residual);
}

function subtractBounds({ point: { x }, bounds }: Evidence, out: Assessment): void {
  const { residual, multipliers } = out;
  for (let j = 0; j < x.length; j++) {
    const bound = residual[j] > 0 ? bounds.lower[j] : bounds.upper[j];
    const gap = Math.abs(x[j] - bound);
    multipliers[j] = 0;
    if (!isBinding(gap, bound)) continue;
    multipliers[j] = residual[j];
    out.complementarity += Math.abs(residual[j] * gap);
    out.interiorComplementarity += Math.abs(residual[j] * gap);
    residual[j] = 0;
  }
}

function measureResidual({ derivatives: { gradient }, sizes }: Evidence, out: Assessment): void {
  const { residual, multipliers } = out;
  let gradientNorm = 0;
  let residualNorm = 0;
  let scaledResidual = 0;
  let unit = Math.max(sizes.objectiveSize, PEAK_SHARE * sizes.objectivePeak);
  for (let j = 0; j < residual.length; j++) {
    gradientNorm = Math.max(gradientNorm, Math.abs(gradient[j]));
    residualNorm = Math.max(residualNorm, Math.abs(residual[j]));
    scaledResidual = Math.max(scaledResidual, Math.abs(residual[j]) * sizes.variables[j]);
    // A steep slope against a bound must not excuse the other variables.
    if (multipliers[j] === 0) unit = Math.max(unit, Math.abs(gradient[j]) * sizes.variables[j]);
  }
  out.gradientNorm = gradientNorm;
  out.residualNorm = residualNorm;
  out.scaledResidual = scaledResidual;
  out.optimality = residualNorm / Math.max(1, gradientNorm);
  out.error = Math.max(out.optimality, Math.max(scaledResidual, out.interiorComplementarity, out.residualError) / unit);
}

function gradeOf({ point, derivatives, sizes }: Evidence, error: number, tolerances: Tolerances): Grade {
  if (!isFeasible(point, sizes, tolerances)) return Grade.infeasible;
  if (derivatives.failure >= 0 || !(error <= ACCEPTABLE_FACTOR * tolerances.tolerance)) return Grade.feasible;
  return error <= tolerances.tolerance ? Grade.optimal : Grade.acceptable;
}
