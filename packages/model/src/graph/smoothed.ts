import type { Problem } from "@karush/problem";
import { type Preparation, type Solution, sparseModelOf } from "@karush/problem/internal";
import { nodeValues } from "../evaluate/values.ts";
import { type Epigraph, epigraphOf, hasKinks } from "./epigraph.ts";
import type { FlatModel } from "./flat-model.ts";
import { CompiledModel, type ProblemData } from "./problem.ts";

/** A model compiled with rows in place of its convex kinks. It serves any bounds that are finite where the model's are. */
export class SmoothedModel {
  readonly compiled: CompiledModel;
  private readonly own: FlatModel;
  private readonly epigraph: Epigraph;

  constructor(own: FlatModel, epigraph: Epigraph) {
    this.compiled = new CompiledModel(epigraph.model);
    this.own = own;
    this.epigraph = epigraph;
  }

  prepare(data: ProblemData): Preparation<unknown> {
    const { nodes, parameters, bodies } = this.own;
    const { model, kinks } = this.epigraph;
    const [n, m] = [data.start.length, data.rowLower.length];
    const extended = (x: ArrayLike<number>): number[] => {
      const values = nodeValues(nodes, x, parameters);
      return Array.from(x).concat(kinks.map((kink) => (Number.isFinite(values[kink]) ? values[kink] : 0)));
    };
    const overlaid = (field: keyof ProblemData): number[] =>
      Array.from(model[field], (added, k) => (k < data[field].length ? data[field][k] : added));
    const problem = this.compiled.problem({
      start: extended(data.start),
      lower: overlaid("lower"),
      upper: overlaid("upper"),
      rowLower: new Float64Array(overlaid("rowLower")),
      rowUpper: new Float64Array(overlaid("rowUpper")),
    });
    return {
      problem,
      ownSize: { variables: n, rows: m },
      resume: (answer) =>
        answer.x?.length === n && answer.multipliers?.constraints?.length === m
          ? resized(answer, extended(answer.x), model.rowLower.length)
          : answer,
      finish: (result) => {
        const x = result.x.slice(0, n);
        // Short of the optimum, a new variable may lie away from its kink.
        return { ...resized(result, x, m), f: nodeValues(nodes, x, parameters)[bodies[m]] };
      },
    };
  }
}

/** Nothing where the model has no convex kink. */
export function smoothed(model: FlatModel): SmoothedModel | undefined {
  const epigraph = hasKinks(model.nodes) ? epigraphOf(model) : undefined;
  return epigraph && new SmoothedModel(model, epigraph);
}

/**
 * Prepares a model's problem, as its caller may have changed it, with rows in place of its convex kinks. Returns nothing
 * where there is none, or where the problem has other functions or forms than the model gave it.
 */
export function withoutKinks(own: FlatModel, given: Problem): Preparation<unknown> | undefined {
  const n = own.start.length;
  const rows = hasKinks(own.nodes) ? sparseModelOf(given) : undefined;
  const { x0: start, lower, upper, scale, name, maximize = false } = given;
  const fits = (vector: unknown): vector is number[] => Array.isArray(vector) && vector.length === n;
  if (!rows || !fits(start) || !fits(lower) || !fits(upper) || (scale !== undefined && !fits(scale))) return undefined;
  const model = { ...own, name, start, lower, upper, maximize, rowLower: rows.rowLower, rowUpper: rows.rowUpper };
  const preparation = smoothed(model)?.prepare(model);
  if (preparation && scale) {
    const { problem } = preparation;
    problem.scale = Array.from(problem.x0, (value, j) => (j < n ? scale[j] : Math.max(1, Math.abs(value))));
  }
  return preparation;
}

/** A solution with another x, and its multipliers cut or padded with zeros to match. */
export function resized<S extends Solution>(solution: S, x: number[], rowCount: number): S {
  const { bounds, constraints } = solution.multipliers;
  const fitted = (values: number[], length: number): number[] => Array.from({ length }, (_, k) => values[k] ?? 0);
  const multipliers = {
    ...solution.multipliers,
    bounds: fitted(bounds, x.length),
    constraints: fitted(constraints, rowCount),
  };
  return { ...solution, x, multipliers };
}
