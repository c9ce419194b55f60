import { type DifferenceMethod, Stencil } from "@karush/numdiff/internal";
import { toArray } from "../input/vectors.ts";
import type { Caller, Selection } from "./caller.ts";
import type { Iterate } from "./iterate.ts";
import type { Task } from "./pending.ts";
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

/** Which side of x a formula may use. The domain of a function may end where no bound says so. */
const SIDES = ["both", "below", "above"] as const;

/** Gradients by differences, with the points of one gradient evaluated in waves of `concurrency`. */
export class Differences {
  /** For each variable, the error in its derivatives for a unit error in the values; NaN if it cannot move. */
  readonly noiseGain: Float64Array;
  /** The step of each variable once it has been measured, or else 0. */
  readonly steps: Float64Array;
  isCalibrated = false;
  /** In the last gradient of the objective, no step changed its value at all: it may be rounded to a few digits. */
  isBlind = false;
  private stencil: Stencil;
  private readonly buffers: Float64Array[] = [];

  constructor(
    private readonly setup: Setup,
    private readonly caller: Caller,
    public method: DifferenceMethod,
  ) {
    this.noiseGain = new Float64Array(setup.problem.n);
    this.steps = new Float64Array(setup.problem.n);
    this.stencil = new Stencil(method, setup.settings.functionPrecision);
  }

  /** The relative error in a gradient, for a function whose value and slope are of one size. */
  get precision(): number {
    return this.setup.settings.functionPrecision / this.stencil.relativeStep;
  }

  /** Moves to the next more accurate formula, if the choice is ours and there is one. */
  raiseOrder(): boolean {
    const { differences, functionPrecision } = this.setup.settings;
    if (differences !== "auto" || this.method === "richardson") return false;
    this.method = this.method === "forward" ? "central" : "richardson";
    this.stencil = new Stencil(this.method, functionPrecision);
    return true;
  }

  /** Fills the table's rows for the selected functions, or only some `columns`. `typical`: each variable's size. */
  *take(at: Iterate, selection: Selection, typical: Float64Array, table: DerivativeTable, columns?: number[]): Task {
    const { blackBox } = this.setup;
    const indices = selection.indices.subarray(0, selection.count);
    let variables = columns ?? Array.from(at.x.keys());
    if (blackBox) blackBox.probing = true;
    if (indices.includes(at.objectiveIndex)) this.isBlind = true;
    for (const side of SIDES) {
      for (const j of variables) for (const i of indices) table.set(i, j, 0);
      const probes = variables.flatMap((j) => this.plan(j, at.x[j], typical[j], side));
      yield* this.accumulate(at, probes, selection, table);
      const failed = (j: number): boolean => indices.some((i) => !Number.isFinite(table.get(i, j)));
      variables = variables.filter((j) => failed(j) || (side !== "both" && Number.isNaN(this.noiseGain[j])));
    }
    // These can move, but not within the domain.
    for (const j of variables) for (const i of indices) if (table.get(i, j) === 0) table.set(i, j, NaN);
    if (blackBox) blackBox.probing = false;
  }

  private plan(variable: number, x: number, typical: number, side: (typeof SIDES)[number]): Probe[] {
    const { stencil } = this;
    const { box, problem, settings } = this.setup;
    // A variable that only a row fixes can still be differenced, and that row is owed its multiplier.
    const { lower, upper } = box.lower[variable] < box.upper[variable] ? box : problem;
    const least = side === "above" ? x : lower[variable] - settings.boundSlack;
    const most = side === "below" ? x : upper[variable] + settings.boundSlack;
    if (this.steps[variable] > 0) stencil.placeWithStep(x, this.steps[variable], least, most);
    else stencil.place(x, typical, least, most);
    this.noiseGain[variable] = stencil.count > 0 ? stencil.noiseGain : NaN;
    const probes: Probe[] = [];
    for (let k = 0; k < stencil.count; k++) {
      probes.push({ variable, node: stencil.nodes[k], weight: stencil.weights[k] });
    }
    return probes;
  }

  private *accumulate(at: Iterate, probes: Probe[], selection: Selection, table: DerivativeTable): Task {
    const { buffers, caller } = this;
    const { budget, concurrency, settings } = this.setup;
    for (let first = 0, size = 0; first < probes.length; first += size) {
      size = Math.min(concurrency, probes.length - first, Math.max(1, settings.maxEvaluations - budget.points));
      const waiting: PromiseLike<unknown>[] = [];
      for (let k = 0; k < size; k++) {
        budget.spendPoint();
        const point = toArray(at.x);
        point[probes[first + k].variable] = probes[first + k].node;
        buffers[k] ??= new Float64Array(at.values.length);
        const pending = caller.values(point, selection, buffers[k]);
        if (pending === undefined) continue;
        // If a later point of the wave throws, nobody is left to wait for this one.
        pending.then(undefined, () => undefined);
        waiting.push(pending);
      }
      if (waiting.length > 0) yield Promise.all(waiting);
      else if (this.setup.asynchronous) yield;
      // Summing in the order of the probes, not of their arrival, gives the same bits at any concurrency.
      for (let k = 0; k < size; k++) {
        const { variable, weight } = probes[first + k];
        for (let s = 0; s < selection.count; s++) {
          const i = selection.indices[s];
          const change = buffers[k][i] - at.values[i];
          if (change !== 0 && i === at.objectiveIndex) this.isBlind = false;
          table.set(i, variable, table.get(i, variable) + weight * change);
        }
      }
    }
  }
}
