import type { Iterate, VectorSource } from "../evaluation/iterate.ts";
import type { Tolerances } from "../input/common-options.ts";
import type { Basis, Evidence, Sizes } from "./evidence.ts";
import { isBinding, isFeasible, isNearlyFeasible } from "./feasibility.ts";
import { isNegligible, isNothing, type Remainder, resolution, tendsToZero } from "./remainder.ts";

/** How good a point is, in rising order. */
export enum Grade {
  infeasible,
  feasible,
  acceptable,
  optimal,
}

/** A slope within this many times the tolerance, relative to f, bears out a model that sees nothing left to gain. */
export const FLAT = 100;

/** Rows that leave this share of the steepest slope so far have no true multipliers. */
const UNEXPLAINED = 0.01;

/** How well a point meets the KKT conditions. `assess` fills it in, so that an iteration allocates nothing. */
export class Assessment {
  grade: Grade = Grade.infeasible;
  /** The grade if the gradients are taken on trust. It is the higher with unproven differences, and the lower where the rows are only nearly met. */
  apparentGrade: Grade = Grade.infeasible;
  /** The bounds, then the rows; for the objective to minimise. Zero on whatever does not bind. */
  readonly multipliers: Float64Array;
  /** ∇L with those multipliers. */
  readonly residual: Float64Array;
  /** ‖∇f‖∞, ‖∇L‖∞ and ‖scale · ∇L‖∞ */
  gradientNorm: number = NaN;
  residualNorm: number = NaN;
  scaledResidual: number = NaN;
  basis: Basis = "guess";
  /** What is left, by the solver's prediction. */
  readonly remainder: Remainder = { gain: NaN, move: NaN, f: NaN, range: 0, noise: 0, variation: 0 };
  /** ‖∇L‖∞ / max(1, ‖∇f‖∞) */
  optimality: number = NaN;
  /** Σ |multiplier · distance from its bound|: by how much f may still move as the constraints settle. */
  complementarity = 0;
  /** The part of that from constraints that hold strictly. It exposes a tiny row that only seems to bind. */
  interiorComplementarity = 0;
  /** What the errors in the gradients can hide of ∇L. With huge multipliers they can cancel any ∇f. */
  residualError = 0;
  /** What a scaled slope is small or large against: the size of f, or the part of ∇f that the rows hold. */
  slopeUnit = 0;
  /** The largest share that an entry of ∇L has, of that size of f or of its own entry of ∇f. */
  relativeResidual = 0;
  /** A measure of progress, which proves nothing: the larger of `optimality` and its like in scaled units. */
  error: number = NaN;

  constructor(memory: VectorSource, n: number, m: number) {
    this.multipliers = memory.vector(n + m);
    this.residual = memory.vector(n);
  }
}

/** Success rests on what is left to gain. The slope, in the caller's units, only tells `optimal` from `acceptable`. */
export function gradeOf(feasible: boolean, optimality: number, negligible: boolean, tolerance: number): Grade {
  if (!feasible) return Grade.infeasible;
  if (!negligible) return Grade.feasible;
  return optimality <= tolerance ? Grade.optimal : Grade.acceptable;
}

/**
 * Grades a point. It drops any proposed multiplier that has the wrong sign or whose row does not bind, and finds those
 * of the bounds itself. `range` is how far f has varied so far.
 */
export function assess(evidence: Evidence, range: number, tolerances: Tolerances, out: Assessment): void {
  const { point, derivatives, sizes, prediction } = evidence;
  const { residual, remainder } = out;
  out.complementarity = 0;
  out.interiorComplementarity = 0;
  for (let j = 0; j < residual.length; j++) residual[j] = derivatives.gradient[j];
  subtractRows(evidence, out);
  subtractBounds(evidence, out);
  out.basis = prediction?.basis ?? "guess";
  // A guess may not know how far x can go towards the constraints that seem to hold it.
  remainder.gain = Math.max(prediction?.gain ?? Infinity, out.basis === "guess" ? out.interiorComplementarity : 0);
  remainder.variation = prediction?.variation ?? 0;
  remainder.move = prediction?.move ?? Infinity;
  remainder.noise = prediction?.noise ?? 0;
  remainder.f = point.f;
  remainder.range = range;
  measureResidual(evidence, out);

  const { tolerance, feasibilityTolerance } = tolerances;
  const isTrusted = out.basis === "hull" || isBorneOut(out, sizes, tolerance) || hasConverged(out, sizes, tolerance);
  const negligible =
    derivatives.failure < 0 && isTrusted && isNegligible(remainder, tolerance) && !isPassingZero(out, tolerance);
  const optimality = point.violation <= feasibilityTolerance ? out.optimality : Infinity;
  out.apparentGrade = gradeOf(isFeasible(point, sizes, tolerances), optimality, negligible, tolerance);
  const isUnproven = out.apparentGrade > Grade.feasible && out.basis === "guess" && derivatives.hasUnprovenDifferences;
  const isNear = out.apparentGrade === Grade.infeasible && isNearlyFeasible(point, sizes, tolerances);
  out.grade = isUnproven || isNear ? Grade.feasible : out.apparentGrade;
}

/** Newton's steps reach a true minimum to the last digits. In a curved valley each sees a little left, for ever. */
function hasConverged(assessment: Assessment, sizes: Sizes, tolerance: number): boolean {
  if (assessment.basis !== "curvature" || isDegenerate(assessment, sizes)) return false;
  return isNegligible({ ...assessment.remainder, move: Infinity }, tolerance);
}

/** After a steep enough start any f is nothing beside its range. One that x would still move for needs a slight slope. */
function isPassingZero({ optimality, remainder }: Assessment, tolerance: number): boolean {
  const isMoving = remainder.move > tolerance / FLAT && remainder.gain > resolution(remainder);
  return isMoving && tendsToZero(remainder) && optimality > FLAT * tolerance;
}

/** Whether the gradient agrees with a model whose curvature is only a guess. If not, that must be measured. */
function isBorneOut(assessment: Assessment, { objectivePeak }: Sizes, tolerance: number): boolean {
  const { optimality, relativeResidual, residualError, slopeUnit, remainder, basis } = assessment;
  const flat = FLAT * tolerance;
  if (basis === "guess" && !(optimality <= flat)) return false;
  // Curvature that bends down may lead from a slight slope to a great gain.
  if (relativeResidual <= (basis === "indefinite" ? tolerance : flat) && residualError <= flat * slopeUnit) return true;
  // An f that tends to 0 has no size to hold a slope against.
  // But after a steep start or a runaway any f is nothing beside its range, so only noise excuses a steep slope.
  const isAtZero =
    isNothing({ f: remainder.f, range: remainder.range, move: Infinity }, tolerance) &&
    (optimality <= flat || Math.abs(remainder.f) <= resolution(remainder));
  return (tendsToZero(remainder) || isAtZero) && (basis !== "guess" || residualError <= flat * objectivePeak);
}

/**
 * Whether the rows leave much of a steep gradient unexplained. Their multipliers then grow without limit, and with them
 * a curvature that makes any gain look small.
 */
export function isDegenerate(
  { multipliers, residual, scaledResidual }: Readonly<Assessment>,
  { objectivePeak }: Sizes,
): boolean {
  return (
    scaledResidual > UNEXPLAINED * objectivePeak && multipliers.some((value, i) => i >= residual.length && value !== 0)
  );
}

/** The same for a point whose gradients are not known, which can be feasible at best. */
export function assessValues(
  point: Iterate,
  sizes: Sizes,
  range: number,
  tolerances: Tolerances,
  out: Assessment,
): void {
  out.grade = isNearlyFeasible(point, sizes, tolerances) ? Grade.feasible : Grade.infeasible;
  out.apparentGrade = out.grade;
  out.basis = "guess";
  out.multipliers.fill(0);
  out.gradientNorm = NaN;
  out.residualNorm = NaN;
  out.scaledResidual = NaN;
  out.optimality = NaN;
  out.error = NaN;
  Object.assign(out.remainder, { gain: NaN, move: NaN, f: point.f, range, noise: 0 });
}

function subtractRows({ point, derivatives, multipliers, rowBounds, sizes }: Evidence, out: Assessment): void {
  const { values, violations } = point;
  const n = point.x.length;
  // A constant objective needs no multipliers; a solver has some only to reach the constraints.
  const isConstant = sizes.objectivePeak === 0;
  out.residualError = isConstant ? 0 : derivatives.errorOf(violations.length, 0);
  for (let i = 0; i < violations.length; i++) {
    const proposed = multipliers[n + i];
    out.multipliers[n + i] = 0;
    if (proposed === 0 || isConstant) continue;
    const bound = proposed > 0 ? rowBounds.lower[i] : rowBounds.upper[i];
    const gap = proposed > 0 ? values[i] - bound : bound - values[i];
    if (!isBinding(gap, bound, sizes.rowNoise[i])) continue;
    out.multipliers[n + i] = proposed;
    out.residualError += Math.abs(proposed) * derivatives.errorOf(i, sizes.rows[i]);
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
  let relativeResidual = 0;
  let slope = 0;
  const size = Math.min(Math.abs(out.remainder.f), Math.max(out.remainder.range, sizes.objectivePeak));
  for (let j = 0; j < residual.length; j++) {
    const scaled = Math.abs(residual[j]) * sizes.variables[j];
    const own = Math.abs(gradient[j]) * sizes.variables[j];
    gradientNorm = Math.max(gradientNorm, Math.abs(gradient[j]));
    residualNorm = Math.max(residualNorm, Math.abs(residual[j]));
    scaledResidual = Math.max(scaledResidual, scaled);
    // A steep slope against a constraint must not excuse the other variables.
    if (scaled > 0) relativeResidual = Math.max(relativeResidual, scaled / Math.max(size, own));
    if (multipliers[j] === 0) slope = Math.max(slope, own);
  }
  out.relativeResidual = relativeResidual;
  out.gradientNorm = gradientNorm;
  out.residualNorm = residualNorm;
  out.scaledResidual = scaledResidual;
  out.optimality = residualNorm / Math.max(1, gradientNorm);
  out.slopeUnit = Math.max(size, slope);
  out.error = Math.max(out.optimality, scaledResidual / Math.max(sizes.objectiveSize, slope));
}
