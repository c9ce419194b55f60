import type { Box, CheckedProblem, Iterate, Task } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { Gradients } from "../step/gradients.ts";
import type { Cut } from "./bundle.ts";

/** The distance from a kink at which gradients are taken. f must change over it by so many times its noise. */
const OFFSET = { usual: 3e-8, most: 1e-3, inNoise: 1e7 };

/** The step of the differences for a gradient beside a kink, as a share of its distance from the kink. */
const DIFFERENCE_STEP = 1e-3;

/** It must predict one more such step to within this share, or its differences have crossed a kink. */
const MISFIT = 2e-3;
const ATTEMPTS = 3;

/** A row weighs this many times what its multiplier would be if it held the objective alone; and so much more if need be. */
const WEIGHT = 4;

/** A variable's unit is its value or its start, but at least this share of its typical size. */
const LEAST_UNIT = 1e-3;

interface Needs {
  problem: CheckedProblem;
  box: Box;
  iterates: Iterates;
  derivatives: Derivatives;
  scaling: Scaling;
  gradients: Pick<Gradients, "refresh">;
}

/** A cut of Φ, with the multipliers for which it is also one of the Lagrangian. */
export interface PenaltyCut extends Cut {
  multipliers: Float64Array;
}

/** The exact penalty function Φ = f + Σ wᵢ·violationᵢ, in variables u = (x − origin) / units, and its cuts. */
export class PenaltyFunction {
  readonly units: Float64Array;
  /** A gradient is taken this far from the point asked for, which may lie on a kink. */
  private readonly offset: number;
  private readonly origin: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly needs: Needs,
    private readonly irregular: Irregular,
    attempt: number,
  ) {
    const { problem, scaling, iterates } = needs;
    this.origin = iterates.current.x.slice();
    this.units = scaling.variables.map((size, j) => {
      const own = Math.max(Math.abs(this.origin[j]), Math.abs(problem.x0[j]) || size, LEAST_UNIT * size);
      return Math.min(size, own);
    });
    this.weights = new Float64Array(problem.rows.length);
    // An x that has hardly moved may be a position and no size, so every other attempt goes by the distance travelled.
    const travelled = Math.max(...this.coordinates(problem.x0).map(Math.abs));
    const share = attempt % 2 === 0 ? 1 : Math.min(1, Math.max(travelled, LEAST_UNIT));
    const clearOfNoise = (OFFSET.inNoise * this.noise) / scaling.objectivePeak || 0;
    this.offset = Math.min(OFFSET.most, Math.max(share * OFFSET.usual, clearOfNoise));
  }

  /** u for that x. */
  coordinates(x: ArrayLike<number>): Float64Array {
    return this.origin.map((origin, j) => (x[j] - origin) / this.units[j]);
  }

  penalty({ violations }: Iterate): number {
    return violations.reduce((sum, violation, i) => sum + this.weights[i] * violation, 0);
  }

  /** Φ, or NaN outside a function's domain. */
  at(point: Iterate): number {
    return point.failure < 0 ? point.f + this.penalty(point) : NaN;
  }

  get noise(): number {
    const { current } = this.needs.iterates;
    const { noise } = this.needs.derivatives;
    return this.weights.reduce(
      (sum, weight, i) => sum + weight * noise.levels[i],
      noise.at(current, current.objectiveIndex),
    );
  }

  /** Chooses the weights by the gradients beside the current point, since those on a kink say little. */
  *weigh(): Task {
    const { scaling, derivatives, iterates } = this.needs;
    yield* this.beside(iterates.current.x, () => {
      const slope = scaling.slope(derivatives.gradient, 0) || scaling.objective;
      this.weights.set(scaling.rows.map((size) => (WEIGHT * slope) / size));
    });
  }

  raiseWeights(): void {
    for (let i = 0; i < this.weights.length; i++) this.weights[i] *= WEIGHT;
  }

  /** A cut near x, if one can be had. It overwrites the trial point and the gradients. */
  *cutNear(x: Float64Array): Task<PenaltyCut | undefined> {
    const { iterates, derivatives } = this.needs;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const cut = yield* this.beside(x, () => this.cutAt(iterates.current));
      if (cut !== undefined && (!derivatives.hasDifferences || (yield* this.predicts(cut)))) return cut;
    }
    return undefined;
  }

  /** Stands for a moment at a point beside x, with the gradients there. That point is left as the trial point. */
  private *beside<T>(x: Float64Array, read: () => T): Task<T | undefined> {
    const { iterates, derivatives, gradients } = this.needs;
    if (!(yield* this.evaluateNear(x, this.offset))) return undefined;
    const steps = derivatives.differences?.steps ?? new Float64Array(x.length);
    const usual = steps.slice();
    steps.set(this.units.map((unit) => DIFFERENCE_STEP * this.offset * unit));
    iterates.move();
    try {
      yield* gradients.refresh();
      return derivatives.failure < 0 ? read() : undefined;
    } finally {
      iterates.move();
      steps.set(usual);
    }
  }

  private *evaluateNear(x: Float64Array, reach: number): Task<boolean> {
    const { box, iterates } = this.needs;
    iterates.trial.x.set(
      x.map((value, j) => box.project(j, value + this.irregular.step(box, j, value, this.units[j], reach))),
    );
    yield iterates.evaluateTrial();
    return iterates.trial.failure < 0;
  }

  private cutAt(point: Iterate): PenaltyCut {
    const { problem, derivatives } = this.needs;
    const { n, rows } = problem;
    const multipliers = new Float64Array(n + this.weights.length);
    const gradient = derivatives.gradient.slice();
    this.weights.forEach((weight, i) => {
      if (point.violations[i] === 0) return;
      multipliers[n + i] = point.values[i] < rows[i].lower ? weight : -weight;
      for (let j = 0; j < n; j++) gradient[j] -= multipliers[n + i] * derivatives.get(i, j);
    });
    for (let j = 0; j < n; j++) gradient[j] *= this.units[j];
    return { point: this.coordinates(point.x), value: this.at(point), gradient, multipliers };
  }

  private *predicts({ value, gradient }: Cut): Task<boolean> {
    const { trial } = this.needs.iterates;
    const from = trial.x.slice();
    if (!(yield* this.evaluateNear(from, DIFFERENCE_STEP * this.offset))) return false;
    const terms = Array.from(gradient, (slope, j) => (slope * (trial.x[j] - from[j])) / this.units[j]);
    const misfit = terms.reduce((gap, term) => gap - term, this.at(trial) - value);
    return Math.abs(misfit) <= MISFIT * terms.reduce((sum, term) => sum + Math.abs(term), 0);
  }
}
