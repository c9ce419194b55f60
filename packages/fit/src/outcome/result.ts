import {
  applySignRule,
  creditRowsForBounds,
  Grade,
  gradeOf,
  groupMultipliers,
  HEAP,
  Iterate,
  isFeasible,
  isSuccess,
  type Sizes,
  statusOf,
  variableName,
} from "@karush/problem/internal";
import type { FitResult } from "../api/result.ts";
import type { Point } from "../evaluation/point.ts";
import type { Setup } from "../input/setup.ts";
import { zeros } from "../vectors.ts";
import { explainFit } from "./advice.ts";
import { covarianceOf, normalVariance, residualVariance } from "./covariance.ts";
import type { Finding, Outcome } from "./finding.ts";
import { isConverged } from "./verdict.ts";

/** The point as the shared verdict takes it. */
function iterateOf({ problem: { n, rows } }: Setup, point: Point): Iterate {
  const iterate = new Iterate(HEAP, n, rows.length);
  iterate.values.set([...point.rows, point.f]);
  iterate.summarise({ lower: rows.map((row) => row.lower), upper: rows.map((row) => row.upper) }, 1);
  return iterate;
}

/** The fit's own units, as the shared test of feasibility takes them. */
function sizesOf({ sizes, precision }: Setup, { rowSizes, spread }: Finding): Sizes {
  const rows = Float64Array.from(rowSizes);
  return {
    variables: Float64Array.from(sizes),
    rows,
    rowPeaks: rows,
    termsOf: (i) => rows[i],
    rowNoise: rows.map((size) => precision * size),
    objectivePeak: spread,
    firstSlope: spread,
    objectiveSize: spread,
  };
}

function gradeOfFinding(setup: Setup, finding: Finding, iterate: Iterate): Grade {
  const { settings } = setup;
  const feasible = iterate.violation === 0 || isFeasible(iterate, sizesOf(setup, finding), settings);
  return gradeOf(feasible, optimalityOf(finding), isConverged(finding, settings), settings.tolerance);
}

/** ‖∇L‖∞ / max(1, ‖∇f‖∞) */
function optimalityOf({ gradient, lagrangianGradient, multipliers }: Finding): number {
  const residual = lagrangianGradient.map((half, j) => Math.abs(2 * half - multipliers[j]));
  return Math.max(...residual) / Math.max(1, ...gradient.map((half) => Math.abs(2 * half)));
}

function multipliersOf({ problem, box, residuals }: Setup, finding: Finding | undefined): FitResult["multipliers"] {
  const flat = finding?.multipliers.slice() ?? zeros(problem.n + problem.rows.length);
  creditRowsForBounds(flat, problem, box);
  // Differences cannot move a fixed variable, so its slope is unknown.
  for (let j = 0; j < problem.n; j++) if (box.lower[j] === box.upper[j] && !residuals.hasJacobian) flat[j] = NaN;
  return groupMultipliers(applySignRule(flat, 1), problem);
}

/** The result of a fit. It shares no memory with the solver. */
export function buildResult(setup: Setup, outcome: Outcome): FitResult {
  const { n, problem, budget, loss, box } = setup;
  const { code, point, finding, iterations } = outcome;
  const iterate = point && iterateOf(setup, point);
  const grade = finding && iterate ? gradeOfFinding(setup, finding, iterate) : Grade.infeasible;
  const status = statusOf(grade, { code, infeasible: false });
  const success = isSuccess(status);

  const rank = finding?.directions.determined.length ?? NaN;
  let covariance = zeros(n).map(() => zeros(n).fill(NaN));
  if (finding && success) {
    const variance = setup.fit.absoluteSigma
      ? normalVariance(loss)
      : residualVariance(finding.point.residuals, loss, rank);
    covariance = covarianceOf(finding.directions, variance);
  }
  return {
    status,
    success,
    x: point?.x.slice() ?? problem.x0.map((value, j) => box.project(j, value)),
    f: point?.f ?? NaN,
    standardErrors: covariance.map((row, j) => Math.sqrt(row[j])),
    covariance,
    rank,
    degreesOfFreedom: (point?.residuals.length ?? NaN) - rank,
    undetermined: finding?.directions.isUndetermined.flatMap((is, j) => (is ? variableName(problem, j) : [])) ?? [],
    residuals: point ? setup.residuals.unweighted(point.residuals) : [],
    violation: iterate?.violation ?? NaN,
    optimality: finding ? optimalityOf(finding) : NaN,
    multipliers: multipliersOf(setup, finding),
    termination: explainFit(setup, outcome, success),
    iterations,
    evaluations: { values: budget.points, gradients: budget.gradientPoints },
  };
}
