import type { Point } from "./point.ts";
import type { PrimalDual } from "./primal-dual.ts";

/** A copy of the point and its multipliers, to go back to. */
export class Checkpoint {
  readonly point: Point;
  private readonly y: Float64Array;
  private readonly z: Float64Array;

  constructor(private readonly iterate: PrimalDual) {
    this.point = iterate.newPoint();
    this.y = new Float64Array(iterate.y.length);
    this.z = new Float64Array(iterate.barrier.count);
  }

  save(): this {
    const { point, y, barrier } = this.iterate;
    this.point.copyFrom(point);
    this.y.set(y);
    this.z.set(barrier.z);
    return this;
  }

  restore(): void {
    const { iterate } = this;
    iterate.point.copyFrom(this.point);
    iterate.y.set(this.y);
    iterate.barrier.z.set(this.z);
    iterate.form.differentiate(iterate.point);
    iterate.updateLagrangian();
  }
}
