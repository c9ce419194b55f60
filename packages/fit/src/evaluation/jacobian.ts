import type { Task } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import { longDot, zeros } from "../vectors.ts";
import { DifferenceStep, type Observation } from "./difference-step.ts";
import { CONTRAST, Differences, type Plan } from "./differences.ts";
import { Magnitudes } from "./magnitudes.ts";
import type { Point } from "./point.ts";

/** A column's step is chosen afresh when its reach has changed by this factor. */
const STALE = 30;

/** The most central differences of one column at one point. */
const MOST_ROUNDS = 8;

/** A bend this many times the expected one may be noise, which is then measured. */
const SUSPICIOUS = 100;

/** The least relative error of a column, given or not: that of factoring it. */
const ROUNDING = 1e-14;

/** The Jacobian of the residuals by columns, given or by differences, with an estimate of each column's error. */
export class Jacobian {
  readonly columns: Float64Array[];
  readonly norms: number[];
  /** The length of the error in each column. */
  readonly errors: number[];
  readonly magnitudes: Magnitudes;
  private readonly steps: DifferenceStep[];
  private readonly differences: Differences;

  constructor(
    private readonly setup: Setup,
    m: number,
  ) {
    this.norms = zeros(setup.n);
    this.errors = zeros(setup.n);
    this.columns = this.norms.map(() => new Float64Array(m));
    this.steps = this.norms.map(() => new DifferenceStep());
    this.magnitudes = new Magnitudes(setup.loss, m, setup.precision);
    this.differences = new Differences(setup, this.magnitudes, this.columns);
  }

  /** Jᵀv */
  transposedTimes(v: Float64Array): number[] {
    return this.columns.map((column) => longDot(column, v));
  }

  /** A change in variable j that is large, but over which the residuals keep their character. */
  lengthOf(x: readonly number[], j: number): number {
    return Math.min(this.sizeOf(x, j), this.steps[j].span || Infinity);
  }

  /** Takes it at a point; by forward differences where they will do, unless it is to be `precise`. */
  *take(at: Point, precise: boolean): Task {
    const { columns, norms, magnitudes } = this;
    const { budget, residuals } = this.setup;
    budget.gradientPoints++;
    magnitudes.moveTo(at);
    if (!residuals.hasJacobian) return yield* this.difference(at, precise);
    yield residuals.differentiate(at.x, columns);
    for (const j of norms.keys()) norms[j] = magnitudes.length(columns[j]);
    magnitudes.estimateTerms(at, norms);
    // However exact, a column means nothing if the residuals cannot show the change that it predicts.
    for (const j of norms.keys()) this.errors[j] = ROUNDING * norms[j] + magnitudes.noise / this.sizeOf(at.x, j);
  }

  /** Takes it by differences, even if it is given. The column of a fixed variable stays as it was. */
  *difference(at: Point, precise: boolean): Task {
    const { lower, upper } = this.setup.box;
    const movable = [...at.x.keys()].filter((j) => lower[j] < upper[j]);
    const done = precise ? [] : yield* this.forward(at, movable);
    const left = movable.filter((j) => !done.includes(j));
    if (left.length > 0) yield* this.central(at, left);
  }

  *measureNoise(at: Point): Task {
    const sizes = at.x.map((_, j) => this.sizeOf(at.x, j));
    yield* this.differences.measureNoise(at, sizes);
  }

  /** Returns the variables whose steps were known, and still suit them. */
  private *forward(at: Point, variables: readonly number[]): Task<number[]> {
    const { steps, magnitudes } = this;
    const known = variables.filter((j) => steps[j].span > 0);
    const plans = known.map((j) => ({ variable: j, step: steps[j].forward(magnitudes.precision), side: 0 }));
    const seen = yield* this.observe(at, "forward", plans);
    return known.filter((j, k) => {
      this.errors[j] = this.errorOf(seen[k], seen[k].step / steps[j].span / 2);
      const change = (steps[j].reach * seen[k].slope) / magnitudes.terms;
      return change < STALE && change > 1 / STALE;
    });
  }

  /** Takes each column again until its step suits what it shows. */
  private *central(at: Point, variables: readonly number[]): Task {
    const { steps, magnitudes } = this;
    const guesses = at.x.map((x, j) => Math.abs(x) || this.setup.sizes[j]);
    let plans = variables.map((j) => ({
      variable: j,
      step: steps[j].begin(guesses[j], magnitudes.precision),
      side: 0,
    }));
    let isNoiseKnown = false;
    for (let round = 0; round < MOST_ROUNDS && plans.length > 0; round++) {
      const seen = yield* this.observe(at, "central", plans);
      if (!isNoiseKnown && seen.some((observation) => this.looksNoisy(observation))) {
        isNoiseKnown = true;
        yield* this.measureNoise(at);
      }
      plans = plans.flatMap((plan, k) => {
        const { step, slope, curvature, edge } = seen[k];
        if (edge !== 0 && plan.side === 0) return { ...plan, side: -Math.sign(edge) };
        const j = plan.variable;
        this.errors[j] = this.errorOf(seen[k], ((step * curvature) / slope) ** 2 || 0);
        const better = steps[j].revise(seen[k], guesses[j], magnitudes);
        return better === undefined ? [] : { variable: j, step: better, side: 0 };
      });
    }
  }

  private *observe(at: Point, method: "forward" | "central", plans: readonly Plan[]): Task<Observation[]> {
    const seen = yield* this.differences.take(at, method, plans);
    for (const [k, { variable }] of plans.entries()) this.norms[variable] = seen[k].slope;
    this.magnitudes.estimateTerms(at, this.norms);
    return seen;
  }

  /** That of x or of its start, but no more than its reach. */
  private sizeOf(x: readonly number[], j: number): number {
    const size = Math.max(Math.abs(x[j]), this.setup.sizes[j]);
    return Math.min(size, this.magnitudes.terms / this.norms[j] || size);
  }

  private looksNoisy({ step, slope, curvature }: Observation): boolean {
    const { precision, noise } = this.magnitudes;
    return curvature * step ** 2 > Math.max(SUSPICIOUS * Math.cbrt(precision) * slope * step, CONTRAST * noise);
  }

  /** `truncation` is relative. */
  private errorOf({ slope, noiseGain }: Observation, truncation: number): number {
    return noiseGain * this.magnitudes.noise + (slope > 0 ? (ROUNDING + truncation) * slope : 0);
  }
}
