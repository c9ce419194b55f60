import type { Task } from "@karush/problem/internal";
import type { Constraints } from "../evaluation/constraints.ts";
import { Jacobian } from "../evaluation/jacobian.ts";
import type { Point } from "../evaluation/point.ts";
import type { Setup } from "../input/setup.ts";
import { addScaled, dot, zeros } from "../vectors.ts";
import type { Factors } from "./factors.ts";
import { GaussNewtonModel } from "./gauss-newton.ts";
import { SecondOrderTerm } from "./second-order.ts";
import { type Step, Subproblem } from "./subproblem.ts";
import { Trials } from "./trials.ts";

/** A step teaches S only if the curvature along it is this many times what the Jacobian's errors could feign. */
const INSTRUCTIVE = 100;

/** The step for differences of the gradient, and how far their result holds, as shares of a variable's length. */
const MEASURED = { step: 1e-5, range: 1e-3 };

/** A change in f is noise up to this many standard deviations of it. */
const DEVIATIONS = 2;

/** The rounding of an outlier's term excuses no more than this share of the other terms. */
const MOST_ROUNDING = 1e-6;

/** The quadratic model of f and the linear one of the rows at the current point, and the ways to make them better. */
export class LocalModel {
  readonly jacobian: Jacobian;
  readonly gaussNewton: GaussNewtonModel;
  readonly subproblem: Subproblem;
  readonly trials: Trials;
  secondOrder: SecondOrderTerm;
  /** Half the gradient of f. */
  gradient: number[] = [];
  /** The latest estimate: the bounds, then the rows. */
  multipliers: number[];
  /** Differences are central, with steps that suit the measured noise. */
  isPrecise = false;
  /** See `GaussNewtonModel.build`. */
  caution = 1;
  /** Where S was measured, while that still holds. */
  private measuredAt: number[] | undefined;

  constructor(
    private readonly setup: Setup,
    { triangle, pivoted, damped, scratch }: Factors,
    readonly constraints: Constraints,
    start: Point,
  ) {
    this.jacobian = new Jacobian(setup, start.residuals.length);
    this.gaussNewton = new GaussNewtonModel(triangle, pivoted, setup.loss, this.jacobian);
    this.subproblem = new Subproblem(damped, scratch, setup.box, constraints, this.gaussNewton);
    this.trials = new Trials(setup, constraints, this.subproblem, start);
    this.secondOrder = new SecondOrderTerm(setup.n);
    this.multipliers = zeros(setup.n + start.rows.length);
  }

  get isMeasured(): boolean {
    return this.measuredAt !== undefined;
  }

  /** The least change in f that can be told from the errors in the residuals and the rows. */
  get noise(): number {
    const { constraints, multipliers } = this;
    const { x, rows, f } = this.trials.current;
    const { noise } = this.jacobian.magnitudes;
    const fromRows = rows.reduce((sum, value, i) => {
      const error = constraints.violationOf(i, value) + this.setup.precision * constraints.termsOf(i, x, value);
      return sum + Math.abs(multipliers[x.length + i]) * error;
    }, 0);
    const fromOutliers = Math.min(Number.EPSILON * f, MOST_ROUNDING * this.gaussNewton.spread);
    return noise ** 2 + fromOutliers + DEVIATIONS * (2 * noise * this.typicalInfluence + fromRows);
  }

  private get typicalInfluence(): number {
    return Math.sqrt(this.gaussNewton.spread / this.trials.current.residuals.length);
  }

  /** Forgets what the steps so far have taught. */
  restart(): void {
    this.secondOrder = new SecondOrderTerm(this.setup.n);
    this.isPrecise = false;
    this.caution = 1;
    this.measuredAt = undefined;
  }

  /** Builds the model at the current point. Returns whether the derivatives exist. */
  *linearize(): Task<boolean> {
    const { current } = this.trials;
    if (!(yield* this.differentiate(current))) return false;
    this.gaussNewton.build(current, this.gradient, this.caution);
    return true;
  }

  /** The same at the trial point, which becomes the current one. S learns from the step. */
  *advance(sharpens: boolean): Task<boolean> {
    const { constraints, jacobian, trials, multipliers } = this;
    const { x } = trials.trial;
    const s = addScaled(x, -1, trials.current.x);
    const before = constraints.subtractFrom(this.gradient, multipliers);
    const explained = this.gaussNewton.explainedChange(trials.current, trials.trial);
    const feigned = dot(s.map(Math.abs), jacobian.errors) * this.typicalInfluence;
    trials.accept();
    if (sharpens) yield* this.sharpen();
    if (!(yield* this.linearize())) return false;
    if (this.measuredAt?.some((value, j) => Math.abs(x[j] - value) > MEASURED.range * jacobian.lengthOf(x, j))) {
      this.measuredAt = undefined;
    }
    const y = addScaled(constraints.subtractFrom(this.gradient, multipliers), -1, before);
    if (!this.isMeasured && dot(y, s) > INSTRUCTIVE * feigned)
      this.secondOrder.update(s, y, addScaled(y, -1, explained));
    return true;
  }

  /** The step for one damping, with or without S. There is none where the model has no minimum. */
  step(damping: number, withSecondOrder: boolean): Step | undefined {
    const { subproblem, multipliers } = this;
    const isConvex = subproblem.factor(
      damping,
      withSecondOrder ? { S: this.secondOrder.rows, multipliers } : undefined,
    );
    return isConvex ? subproblem.solve(this.gaussNewton.gradient, this.trials.current) : undefined;
  }

  /** The fall in f that the model predicts. */
  reduction(p: readonly number[], withSecondOrder: boolean): number {
    return this.gaussNewton.reduction(p) - (withSecondOrder ? this.secondOrder.along(p) : 0);
  }

  *sharpen(): Task {
    this.isPrecise = true;
    yield* this.jacobian.measureNoise(this.trials.current);
  }

  /**
   * Sets S by differences of the Lagrangian's gradient, and leaves the model to be built again. Where J is singular,
   * only S can show that nothing is left to gain.
   */
  *measureCurvature(): Task {
    const { constraints, jacobian, trials, multipliers } = this;
    const { box, n } = this.setup;
    const { x } = trials.current;
    const before = constraints.subtractFrom(this.gradient, multipliers);
    const share = Math.max(MEASURED.step, Math.cbrt(jacobian.magnitudes.precision));
    const steps = x.map((_, j) => share * jacobian.lengthOf(x, j));
    const S = x.map(() => zeros(n));
    for (let j = 0; j < n; j++) {
      const hasRoomAbove = box.upper[j] - x[j] >= x[j] - box.lower[j];
      const moved = x.with(j, box.project(j, x[j] + (hasRoomAbove ? steps[j] : -steps[j])));
      if (moved[j] === x[j]) continue;
      const fall = yield* trials.evaluate(moved, yield* constraints.values(moved));
      if (Number.isNaN(fall) || !(yield* this.differentiate(trials.trial))) continue;
      const y = addScaled(constraints.subtractFrom(this.gradient, multipliers), -1, before);
      const unexplained = addScaled(y, -1, this.gaussNewton.explainedChange(trials.current, trials.trial));
      S[j] = unexplained.map((entry) => entry / (moved[j] - x[j]));
    }
    this.secondOrder.rows = S.map((row, j) => row.map((entry, k) => (entry + S[k][j]) / 2));
    this.secondOrder.isTrusted = true;
    this.measuredAt = x;
  }

  private *differentiate(at: Point): Task<boolean> {
    const { jacobian, constraints } = this;
    yield* jacobian.take(at, this.isPrecise);
    yield* constraints.differentiate(at.x, at.rows, (j) => jacobian.lengthOf(at.x, j));
    this.gradient = jacobian.transposedTimes(this.gaussNewton.influenceOf(at.residuals));
    return [jacobian.norms, this.gradient, ...constraints.gradients].every((v) => v.every(Number.isFinite));
  }
}
