import type { ElasticQpOptions, QpInput } from "./api/problem.ts";
import type { ElasticQpResult, QpStatus } from "./api/result.ts";
import { checkLength, isList } from "./input/arrays.ts";
import { describe } from "./input/describe.ts";
import { readOptions } from "./input/options.ts";
import { measure } from "./input/program.ts";
import { QpError } from "./input/qp-error.ts";
import { Budget } from "./solver/budget.ts";
import { resultOf } from "./solver/outcome.ts";
import { ProximalSolver } from "./solver/proximal-solver.ts";

/** The penalty rises by this factor at a time… */
const PENALTY_FACTOR = 10;
/** …to at most this multiple of the objective's own slope, where half the digits of the objective are left. */
const PENALTY_RANGE = 1e8;
/** A sum of slacks within this share of the least is the least. */
const SLACK_TOLERANCE = 1e-7;

function readPenalty(penalty: unknown, penalties: Float64Array): void {
  const perRow = isList(penalty);
  if (perRow) checkLength("penalty", penalty, penalties.length, "the number of rows of A is");
  for (let i = 0; i < (perRow ? penalties.length : Math.max(1, penalties.length)); i++) {
    const entry = perRow ? penalty[i] : penalty;
    if (typeof entry !== "number" || !(entry > 0 && entry < Infinity)) {
      throw new QpError(`penalty${perRow ? `[${i}]` : ""} is ${describe(entry)}; it must be positive and finite`);
    }
    penalties[i] = entry;
  }
}

/** Violations within the tolerance are rounding, and count as none. */
function slacksOf({ program, iterate }: ProximalSolver): number[] {
  return Array.from({ length: program.m }, (_, row) => {
    const i = program.n + row;
    const violation = Math.max(program.lower[i] - iterate.values[i], iterate.values[i] - program.upper[i]);
    return violation > iterate.allowedViolation[i] ? violation : 0;
  });
}

/** A power of ten at which a unit of slack in the longest row weighs about as much as the objective. */
function firstPenalty({ program, scaling }: ProximalSolver): number {
  const slope = Math.max(scaling.slopeOf(program.c), scaling.curvature() * scaling.typicalSize()) || 1;
  const longestRow = scaling.units.subarray(program.n).reduce((most, unit) => Math.max(most, unit));
  return 10 ** Math.round(Math.log10(slope / longestRow));
}

/**
 * Finds the least sum of slacks with a very large penalty, then returns to the first penalty that also reaches it,
 * since a larger one changes nothing but the rounding errors.
 */
function raisePenalty(solver: ProximalSolver, penalties: Float64Array, solve: () => QpStatus): QpStatus {
  const totalSlack = (): number => slacksOf(solver).reduce((sum, slack) => sum + slack, 0);
  const first = firstPenalty(solver);
  const last = first * PENALTY_RANGE;
  penalties.fill(last);
  const least = solve() === "optimal" ? totalSlack() : 0;
  for (let penalty = first; ; penalty *= PENALTY_FACTOR) {
    penalties.fill(penalty);
    const status = solve();
    // The products may fall short of `last` by rounding.
    if (status === "limit" || penalty * 2 > last) return status;
    if (status === "optimal" && totalSlack() <= least * (1 + SLACK_TOLERANCE)) return status;
  }
}

/**
 * Solves a QP whose rows may be violated, at a cost: minimises ½xᵀHx + cᵀx + Σ penaltyᵢ·slackᵢ. The bounds on x still
 * hold, so there is always a point, and the status is never `infeasible`.
 *
 * @throws {QpError} for a malformed problem or option.
 * @example
 * const { x, slacks } = solveElasticQp({ H: [[1]], c: [0], A: [[1]], lowerA: [3], upper: [2] }); // [2], [1]
 */
export function solveElasticQp(problem: QpInput, options?: ElasticQpOptions): ElasticQpResult {
  const settings = readOptions(options, "penalty");
  const solver = ProximalSolver.borrow(measure(problem));
  try {
    const { n, m } = solver.program;
    const penalties = solver.engine.constraints.penalties.subarray(n);
    solver.program.read(problem);
    if (options?.penalty !== undefined) readPenalty(options.penalty, penalties);
    const budget = new Budget(settings, n + m);
    const solve = (): QpStatus => solver.solve(settings.tolerance, budget);

    let status = solve();
    const needsSlack = status === "infeasible" || status === "failed";
    if (needsSlack && penalties[0] === Infinity) status = raisePenalty(solver, penalties, solve);
    const result = resultOf(solver, status, budget.steps);
    const charged = penalties[0] === Infinity ? result.multipliers.A : Array.from(penalties);
    const penalty = charged.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    return { ...result, slacks: slacksOf(solver), penalty };
  } finally {
    solver.release();
  }
}
