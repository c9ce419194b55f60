import type { ModelFunction, ModelProblem } from "@karush/model";
import { solveQp } from "@karush/qp";

/** The most that a bound or row may be missed by, over max(1, |bound|). */
const FEASIBLE = 1e-6;
/** How far f may be above the best known value, over max(|best|, SMALLEST_BEST). */
const NEAR_BEST = 1e-5;
const SMALLEST_BEST = 0.01;
/** The largest KKT residual, over max(1, ‖∇f‖∞). */
const STATIONARY = 1e-5;
/** A side this close, over max(1, |bound|), may have a multiplier. */
const BINDING = 1e-4;
/** A claim of success is false when it misses those tests by this factor. */
const LENIENCE = 100;

/** What a point is worth, whatever the solver said of it. */
export interface Verdict {
  solved: boolean;
  falseSuccess: boolean;
}

/** One finite side of a bound or row. `gap` is positive inside it, and `normal` points inward. */
interface Side {
  gap: number;
  size: number;
  normal(): number[];
}

const largest = (vector: readonly number[]): number => vector.reduce((most, v) => Math.max(most, Math.abs(v)), 0);

function gradientOf(fn: ModelFunction, x: number[], sign: number): number[] {
  const out = new Float64Array(x.length);
  fn.gradient(x, out);
  return Array.from(out, (entry) => sign * entry);
}

function sidesAt({ lower, upper, constraints }: ModelProblem, x: number[]): Side[] {
  const bounds = x.map((_, j): ModelProblem["constraints"][number] => ({
    lower: lower[j],
    upper: upper[j],
    linear: true,
    value: (at) => at[j],
    gradient: (_at, out) => out.set([1], j),
  }));
  return [...bounds, ...constraints].flatMap((row) => {
    const side = (bound: number, sign: number): Side[] => {
      if (!Number.isFinite(bound)) return [];
      const normal = (): number[] => gradientOf(row, x, sign);
      return [{ gap: sign * (row.value(x) - bound), size: Math.max(1, Math.abs(bound)), normal }];
    };
    return [...side(row.lower, 1), ...side(row.upper, -1)];
  });
}

/**
 * ‖∇f − Σ λᵢaᵢ‖∞ / max(1, ‖∇f‖∞), for the best λ ≥ 0 on the binding sides. A QP proposes λ, but the residual is computed
 * here, so a fault in that solver cannot pass a bad point.
 */
function kktResidual(problem: ModelProblem, x: number[], sides: Side[]): number {
  const gradient = gradientOf(problem.objective, x, problem.maximize ? -1 : 1);
  if (!gradient.every(Number.isFinite)) return Infinity;
  const size = Math.max(1, largest(gradient));
  const c = gradient.map((entry) => entry / size);
  const A = sides.flatMap((side) => {
    const normal = side.normal();
    const length = Math.hypot(...normal);
    const binds = side.gap <= BINDING * side.size || side.gap <= FEASIBLE * Math.max(1, length);
    return binds && length > 0 && length < Infinity ? [normal.map((entry) => entry / length)] : [];
  });
  if (A.length === 0) return largest(c);
  const H = c.map((_, i) => c.map((_entry, j) => Number(i === j)));
  const weights = solveQp({ H, c, A, lowerA: A.map(() => 0) }).multipliers.A;
  return largest(c.map((entry, j) => A.reduce((rest, normal, i) => rest - Math.max(0, weights[i]) * normal[j], entry)));
}

/** A point is solved when it is feasible, and either as good as `best` or stationary. */
export function judge(problem: ModelProblem, best: number, { x, success }: { x: number[]; success: boolean }): Verdict {
  const f = x.length === problem.x0.length && x.every(Number.isFinite) ? problem.objective.value(x) : NaN;
  if (!Number.isFinite(f)) return { solved: false, falseSuccess: success };
  const sides = sidesAt(problem, x);
  const violation = sides.reduce((worst, { gap, size }) => Math.max(worst, -gap / size), 0);
  const excess = (problem.maximize ? best - f : f - best) / Math.max(Math.abs(best), SMALLEST_BEST);
  const passes = (factor: number): boolean =>
    violation <= factor * FEASIBLE &&
    (excess <= factor * NEAR_BEST || kktResidual(problem, x, sides) <= factor * STATIONARY);
  const solved = passes(1);
  return { solved, falseSuccess: success && !solved && !passes(LENIENCE) };
}
