import { kernels } from "../../kernels/kernels.ts";
import { addScaled } from "../../kernels/vectors.ts";
import type { Direction, Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { NewtonStep } from "../newton/newton-step.ts";
import { Acceptance } from "./acceptance.ts";

/** Second-order corrections in a row, and the factor by which each must lower θ. */
const CORRECTIONS = { most: 4, fall: 0.99 };

/** Far from the rows, restoration does better than steps below the first of these. */
const SHORTEST_STEP = { infeasible: 1e-7, feasible: 1e-13 };

/** A regularised step that gains this share of its slope is doubled, up to `most` and to that share of any gap. */
const EXTENSION = { gain: 0.75, most: 64, ofGap: 0.9 };

/** A direction this small, relative to v, is within rounding of no direction. */
const NEGLIGIBLE = { share: 10 * Number.EPSILON, nearZero: 1e-30 };

/** τ: a step may use up this share of any gap or multiplier. It tends to 1, which makes convergence superlinear. */
export function boundaryFraction(mu: number): number {
  return Math.max(0.99, 1 - Math.max(mu, 1e-8));
}

/** Backtracks along Newton's direction, from the longest step that stays inside the bounds. */
export class LineSearch {
  readonly acceptance: Acceptance = new Acceptance();
  /** These describe the last search: α, its share of the longest step, and the same for the bounds' multipliers. */
  stepSize = 1;
  shortening = 1;
  multiplierStepSize = 1;
  trials = 0;
  negligible = false;
  leftDomain = false;
  private correction: { direction: Direction; residual: Float64Array } | undefined;
  private spare: Point | undefined;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly newton: NewtonStep,
  ) {}

  /** Moves the iterate, or returns false. */
  search(mu: number): boolean {
    const { iterate, acceptance, newton } = this;
    const { point } = iterate;
    const { direction } = newton;
    const longest = iterate.barrier.longestStep(point, direction.v, boundaryFraction(mu));
    const shortest = acceptance.isNearRows(point) ? SHORTEST_STEP.feasible : SHORTEST_STEP.infeasible;
    acceptance.begin(point, mu, newton.slope);
    this.trials = 0;
    this.leftDomain = false;
    this.negligible = !kernels.exceeds(direction.v, NEGLIGIBLE.share, point.v, NEGLIGIBLE.nearZero, point.v.length);
    for (let alpha = longest; alpha === longest || alpha >= shortest; alpha /= 2) {
      this.shortening = alpha / longest;
      if (!this.tryStep(alpha, direction)) continue;
      if (this.negligible || acceptance.accepts(iterate.trial, alpha)) {
        if (alpha === 1 && newton.regularisation.delta > 0) this.extend(mu);
        if (this.take(mu, alpha, direction)) return true;
      } else if (alpha === longest && iterate.trial.infeasibility > point.infeasibility) {
        if (this.correct(mu, alpha)) return true;
      }
    }
    return false;
  }

  private tryStep(alpha: number, direction: Direction): boolean {
    this.trials++;
    const isInDomain = this.iterate.tryStep(alpha, direction.v);
    this.leftDomain ||= !isInDomain;
    return isInDomain;
  }

  /** δ shortens the step in all directions for the sake of a few, so φ often goes on falling well beyond it. */
  private extend(mu: number): void {
    const { iterate, acceptance } = this;
    const { direction, slope } = this.newton;
    const { point } = iterate;
    const staysNearRows = (trial: Point): boolean =>
      trial.infeasibility <= point.infeasibility || acceptance.isNearRows(trial);
    const fall = point.merit(mu) - iterate.trial.merit(mu);
    if (!(slope < 0 && fall >= -EXTENSION.gain * slope && staysNearRows(iterate.trial))) return;
    const longest = iterate.barrier.longestStep(point, direction.v, EXTENSION.ofGap, EXTENSION.most);
    for (let alpha = 2; alpha <= longest; alpha *= 2) {
      const best = iterate.trial;
      const next = this.spare ?? iterate.newPoint();
      iterate.trial = next;
      const isLower = this.tryStep(alpha, direction) && next.merit(mu) < best.merit(mu);
      const isBetter = isLower && staysNearRows(next) && acceptance.passesFilter(next, mu);
      [iterate.trial, this.spare] = isBetter ? [next, best] : [best, next];
      if (!isBetter) return;
    }
  }

  /** Bends a refused step back toward the rows, whose curvature may be all that spoils it (the Maratos effect). */
  private correct(mu: number, firstAlpha: number): boolean {
    const { iterate, newton } = this;
    this.correction ??= { direction: iterate.newDirection(), residual: iterate.form.memory.vector(iterate.form.m) };
    const { direction, residual } = this.correction;
    residual.set(iterate.point.residual);
    let alpha = firstAlpha;
    for (let count = 0; count < CORRECTIONS.most; count++) {
      const before = iterate.trial.infeasibility;
      addScaled(iterate.trial.residual, alpha, residual, residual);
      if (!newton.solveFor(mu, residual, direction)) return false;
      alpha = iterate.barrier.longestStep(iterate.point, direction.v, boundaryFraction(mu));
      if (!this.tryStep(alpha, direction)) return false;
      if (this.acceptance.accepts(iterate.trial, firstAlpha)) return this.take(mu, alpha, direction);
      if (iterate.trial.infeasibility > CORRECTIONS.fall * before) return false;
    }
    return false;
  }

  private take(mu: number, alpha: number, direction: Direction): boolean {
    const { iterate } = this;
    const { barrier, y } = iterate;
    if (!iterate.acceptTrial()) return false;
    this.acceptance.noteStep(iterate.point, alpha);
    this.stepSize = alpha;
    this.multiplierStepSize = barrier.longestMultiplierStep(direction.z, boundaryFraction(mu));
    barrier.moveMultipliers(iterate.point, mu, this.multiplierStepSize, direction.z);
    addScaled(y, alpha, direction.y, y);
    iterate.updateLagrangian();
    return true;
  }
}
