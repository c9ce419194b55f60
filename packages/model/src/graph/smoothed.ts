import type { Problem } from "@karush/problem";
import { type Preparation, type Solution, sparseModelOf } from "@karush/problem/internal";
import { nodeValues } from "../evaluate/values.ts";
import { epigraphOf, hasKinks } from "./epigraph.ts";
import type { FlatModel } from "./flat-model.ts";
import { CompiledModel } from "./problem.ts";

/**
 * Prepares a model's problem, as its caller may have changed it, with rows in place of its convex kinks. Returns nothing
 * where there is none, or where the problem has other functions or forms than the model gave it.
 */
export function withoutKinks(own: FlatModel, given: Problem): Preparation<unknown> | undefined {
  const { nodes, parameters } = own;
  const [n, m] = [own.start.length, own.rowLower.length];
  const rows = hasKinks(nodes) ? sparseModelOf(given) : undefined;
  const { x0: start, lower, upper, scale, name, maximize = false } = given;
  const fits = (vector: unknown): vector is number[] => Array.isArray(vector) && vector.length === n;
  if (!rows || !fits(start) || !fits(lower) || !fits(upper) || (scale !== undefined && !fits(scale))) return undefined;
  const { rowLower, rowUpper } = rows;
  const epigraph = epigraphOf({ ...own, name, start, lower, upper, maximize, rowLower, rowUpper });
  if (!epigraph) return undefined;

  const extended = (x: readonly number[]): number[] => {
    const values = nodeValues(nodes, x, parameters);
    return x.concat(epigraph.kinks.map((kink) => (Number.isFinite(values[kink]) ? values[kink] : 0)));
  };
  const problem = new CompiledModel({ ...epigraph.model, start: extended(start) }).problem();
  if (scale) problem.scale = Array.from(problem.x0, (value, j) => (j < n ? scale[j] : Math.max(1, Math.abs(value))));
  const resized = <S extends Solution>(solution: S, x: number[], rowCount: number): S => {
    const { bounds, constraints } = solution.multipliers;
    const fitted = (values: number[], length: number): number[] => Array.from({ length }, (_, k) => values[k] ?? 0);
    const multipliers = {
      ...solution.multipliers,
      bounds: fitted(bounds, x.length),
      constraints: fitted(constraints, rowCount),
    };
    return { ...solution, x, multipliers };
  };
  return {
    problem,
    ownSize: { variables: n, rows: m },
    resume: (answer) =>
      fits(answer.x) && answer.multipliers?.constraints?.length === m
        ? resized(answer, extended(answer.x), epigraph.model.rowLower.length)
        : answer,
    finish: (result) => {
      const x = result.x.slice(0, n);
      // Short of the optimum, a new variable may lie away from its kink.
      return { ...resized(result, x, m), f: nodeValues(nodes, x, parameters)[own.bodies[m]] };
    },
  };
}
