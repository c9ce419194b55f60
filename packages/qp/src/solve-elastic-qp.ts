import type { ElasticQpOptions, QpProblem } from "./api/problem.ts";
import type { ElasticQpResult, QpStatus } from "./api/result.ts";
import { checkLength, isList } from "./input/arrays.ts";
import { readOptions } from "./input/options.ts";
import { measure } from "./input/program.ts";
import { describe, QpError } from "./input/qp-error.ts";
import { Budget } from "./solver/budget.ts";
import { resultOf } from "./solver/outcome.ts";
import { ProximalSolver } from "./solver/proximal-solver.ts";

/** The penalty rises by this factor at a time… */
const PENALTY_FACTOR = 10;
/** …to at most this multiple of the objective's own slope, where half the digits of the objective are left. */
const PENALTY_RANGE = 1e8;
/** A sum of slacks within this share of the least is the least. */
const SLACK_TOLERANCE = 1e-7;

function readPenalty(penalty: unknown, prices: Float64Array): void {
  const perRow = isList(penalty);
  if (perRow) checkLength("penalty", penalty, prices.length, "the number of rows of A is");
  for (let i = 0; i < (perRow ? prices.length : Math.max(1, prices.length)); i++) {
    const price = perRow ? penalty[i] : penalty;
    if (typeof price !== "number" || !(price > 0 && price < Infinity)) {
      throw new QpError(`penalty${perRow ? `[${i}]` : ""} is ${describe(price)}; it must be positive and finite`);
    }
    prices[i] = price;
  }
}

/** Misses within the tolerance are rounding, and count as none. */
function slacksOf({ program, iterate }: ProximalSolver): number[] {
  return Array.from({ length: program.m }, (_, row) => {
    const i = program.n + row;
    const miss = Math.max(program.lower[i] - iterate.values[i], iterate.values[i] - program.upper[i]);
    return miss > iterate.allowedMiss[i] ? miss : 0;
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
function raisePenalty(solver: ProximalSolver, prices: Float64Array, solve: () => QpStatus): QpStatus {
  const totalSlack = (): number => slacksOf(solver).reduce((sum, slack) => sum + slack, 0);
  const first = firstPenalty(solver);
  const last = first * PENALTY_RANGE;
  prices.fill(last);
  const least = solve() === "optimal" ? totalSlack() : 0;
  for (let penalty = first; ; penalty *= PENALTY_FACTOR) {
    prices.fill(penalty);
    const status = solve();
    // The products may fall short of `last` by rounding.
    if (status === "limit" || penalty * 2 > last) return status;
    if (status === "optimal" && totalSlack() <= least * (1 + SLACK_TOLERANCE)) return status;
  }
}

/**
 * Solves a QP whose rows may be missed, at a price: minimises ½xᵀHx + cᵀx + Σ penaltyᵢ·slackᵢ. The bounds on x still
 * hold, so there is always a point, and the status is never `infeasible`.
 *
 * @throws {QpError} for a malformed problem or option.
 * @example
 * const { x, slacks } = solveElasticQp({ H: [[1]], c: [0], A: [[1]], lowerA: [3], upper: [2] }); // [2], [1]
 */
export function solveElasticQp(problem: QpProblem, options?: ElasticQpOptions): ElasticQpResult {
  const settings = readOptions(options, "penalty");
  const solver = ProximalSolver.borrow(measure(problem));
  try {
    const { n, m } = solver.program;
    const prices = solver.engine.constraints.price.subarray(n);
    solver.program.read(problem);
    if (options?.penalty !== undefined) readPenalty(options.penalty, prices);
    const budget = new Budget(settings, n + m);
    const solve = (): QpStatus => solver.solve(settings.tolerance, budget);

    let status = solve();
    const needsSlack = status === "infeasible" || status === "failed";
    if (needsSlack && prices[0] === Infinity) status = raisePenalty(solver, prices, solve);
    const result = resultOf(solver, status, budget.steps);
    const charged = prices[0] === Infinity ? result.multipliers.A : Array.from(prices);
    const penalty = charged.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
    return { ...result, slacks: slacksOf(solver), penalty };
  } finally {
    solver.release();
  }
}
