import { addScaled, maxNorm } from "../../kernels/vectors.ts";
import { Barrier } from "./barrier.ts";
import { Direction, Point } from "./point.ts";
import type { StandardForm } from "./standard-form.ts";

/** Where the method stands: a point, its multipliers and its derivatives, with a trial point beside it. */
export class PrimalDual {
  readonly barrier: Barrier;
  point: Point;
  trial: Point;
  /** The rows' multipliers in the Lagrangian f + yᵀ(c − s) − zᵀgap. */
  readonly y: Float64Array;
  /** The gradient over v of f + yᵀ(c − s). */
  readonly rowLagrangian: Float64Array;

  constructor(readonly form: StandardForm) {
    this.barrier = new Barrier(form.memory, form.lower, form.upper);
    this.point = this.newPoint();
    this.trial = this.newPoint();
    this.y = form.memory.vector(form.m);
    this.rowLagrangian = form.memory.vector(form.n + form.m);
  }

  newPoint(): Point {
    return new Point(this.form.memory, this.form.n, this.form.m, this.barrier.count);
  }

  newDirection(): Direction {
    return new Direction(this.form.memory, this.form.n, this.form.m, this.barrier.count);
  }

  /** Evaluates the trial point v + α·dv. Returns false if it is outside a function's domain. */
  tryStep(alpha: number, dv: Float64Array): boolean {
    const { point, trial } = this;
    addScaled(point.v, alpha, dv, trial.v);
    this.barrier.follow(point, alpha, dv, trial);
    if (!this.form.evaluate(trial)) return false;
    if (this.barrier.resetSlacks(trial)) this.form.rescale(trial);
    return true;
  }

  /** Goes to the trial point, unless its derivatives are not finite. The point that was left becomes the trial. */
  acceptTrial(): boolean {
    const { form, point, trial } = this;
    if (!form.differentiate(trial)) {
      form.differentiate(point);
      return false;
    }
    this.swap();
    return true;
  }

  swap(): void {
    [this.point, this.trial] = [this.trial, this.point];
  }

  /** Call after any change of the point or of y. */
  updateLagrangian(): void {
    this.form.lagrangianGradient(this.y, this.rowLagrangian);
  }

  /** ‖∇L‖∞ of the barrier problem, with ∇L left in `out`. */
  dualInfeasibility(mu: number, out: Float64Array): number {
    out.set(this.rowLagrangian);
    this.barrier.addMultipliers(mu, out);
    return maxNorm(out);
  }
}
