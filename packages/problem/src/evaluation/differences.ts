import { type DifferenceMethod, Stencil } from "@karush/numdiff/internal";
import { toArray } from "../input/vectors.ts";
import type { Caller, Selection } from "./caller.ts";
import type { Iterate } from "./iterate.ts";
import type { Task } from "./pending.ts";
import { Sampling } from "./sampling.ts";
import type { Setup } from "./setup.ts";

/** Where the partial derivatives go. */
export interface DerivativeTable {
  get(i: number, variable: number): number;
  set(i: number, variable: number, value: number): void;
}

/** One point of a difference formula. */
interface Probe {
  variable: number;
  node: number;
  weight: number;
}

/** Which side of x a formula may use. A function may end, or fall off a cliff, where no bound says so. */
type Side = "both" | "below" | "above";

/** A measured step is kept at least this share of |x|, however far x moves on. */
const LEAST_STEP = 1e-14;

/** Gradients by differences, with the points of one gradient evaluated in waves of `concurrency`. */
export class Differences {
  /** For each variable, the error in its derivatives for a unit error in the values; NaN if it cannot move. */
  readonly noiseGain: Float64Array;
  /** The step of each variable once it has been measured, or else 0. */
  readonly steps: Float64Array;
  readonly sampling: Sampling;
  /** A derivative of the objective that exceeds this, times its variable's typical size, may be that of a cliff. */
  steepest: number = Infinity;
  private stencil: Stencil;

  constructor(
    private readonly setup: Setup,
    caller: Caller,
    public method: DifferenceMethod,
  ) {
    this.noiseGain = new Float64Array(setup.problem.n);
    this.steps = new Float64Array(setup.problem.n);
    this.sampling = new Sampling(setup, caller);
    this.stencil = new Stencil(method, setup.settings.functionPrecision);
  }

  /** The relative error in a gradient, for a function whose value and slope are of one size. */
  get precision(): number {
    return this.setup.settings.functionPrecision / this.stencil.relativeStep;
  }

  /** Changes the formula. Measured steps are kept. */
  use(method: DifferenceMethod): void {
    this.method = method;
    this.stencil = new Stencil(method, this.setup.settings.functionPrecision);
  }

  /** The step of variable j at x. */
  stepOf(j: number, x: number, typical: number): number {
    if (this.steps[j] > 0) return Math.max(this.steps[j], LEAST_STEP * Math.abs(x));
    return this.stencil.relativeStep * Math.max(Math.abs(x), typical);
  }

  /** Where the nodes of variable j may lie. */
  intervalOf(j: number): { lower: number; upper: number } {
    const { box, problem, settings } = this.setup;
    // A variable that only a row fixes can still be differenced, and that row is owed its multiplier.
    const { lower, upper } = box.lower[j] < box.upper[j] ? box : problem;
    return { lower: lower[j] - settings.boundSlack, upper: upper[j] + settings.boundSlack };
  }

  /** Fills the table's rows for the selected functions, or only some `columns`. `typical`: each variable's size. */
  *take(at: Iterate, selection: Selection, typical: Float64Array, table: DerivativeTable, columns?: number[]): Task {
    const indices = selection.indices.subarray(0, selection.count);
    const objective = indices.includes(at.objectiveIndex) ? at.objectiveIndex : -1;
    const fill = (variables: number[], side: Side): Task => {
      for (const j of variables) for (const i of indices) table.set(i, j, 0);
      const probes = variables.flatMap((j) => this.plan(j, at.x[j], typical[j], side));
      return this.accumulate(at, probes, selection, table);
    };
    const isDefined = (j: number): boolean => indices.every((i) => Number.isFinite(table.get(i, j)));
    const isSteep = (j: number): boolean =>
      objective >= 0 && Math.abs(table.get(objective, j)) * typical[j] > this.steepest;

    let variables = columns ?? Array.from(at.x.keys());
    yield* fill(variables, "both");
    variables = variables.filter((j) => !isDefined(j) || isSteep(j));
    // A slope that is as steep on either side is the function's own, and the usual formula is the best for it.
    const fallbacks = new Map<number, Side>(variables.filter(isDefined).map((j) => [j, "both"]));
    for (const side of ["below", "above"] as const) {
      if (variables.length === 0) return;
      yield* fill(variables, side);
      const isUsable = (j: number): boolean => isDefined(j) && !Number.isNaN(this.noiseGain[j]);
      variables = variables.filter((j) => !isUsable(j) || isSteep(j));
      for (const j of variables) if (isUsable(j) && !fallbacks.has(j)) fallbacks.set(j, side);
    }
    for (const j of variables) {
      const side = fallbacks.get(j);
      if (side !== undefined) yield* fill([j], side);
      // Otherwise the variable can move, but not within the domain.
      else for (const i of indices) if (table.get(i, j) === 0) table.set(i, j, NaN);
    }
  }

  private plan(variable: number, x: number, typical: number, side: Side): Probe[] {
    const { stencil } = this;
    const { lower, upper } = this.intervalOf(variable);
    const step = this.stepOf(variable, x, typical);
    stencil.place(x, step, side === "above" ? x : lower, side === "below" ? x : upper);
    this.noiseGain[variable] = stencil.count > 0 ? stencil.noiseGain : NaN;
    const probes: Probe[] = [];
    for (let k = 0; k < stencil.count; k++) {
      probes.push({ variable, node: stencil.nodes[k], weight: stencil.weights[k] });
    }
    return probes;
  }

  private accumulate(at: Iterate, probes: Probe[], selection: Selection, table: DerivativeTable): Task {
    const pointAt = (k: number): number[] => {
      const point = toArray(at.x);
      point[probes[k].variable] = probes[k].node;
      return point;
    };
    return this.sampling.evaluate(probes.length, pointAt, selection, (k, values) => {
      const { variable, weight } = probes[k];
      for (let s = 0; s < selection.count; s++) {
        const i = selection.indices[s];
        table.set(i, variable, table.get(i, variable) + weight * (values[i] - at.values[i]));
      }
    });
  }
}
