/** A point with the values of all functions there. */
export class Point {
  /** Never changed in place, so it may be shared. */
  x: number[] = [];
  /** The values of the constraints' rows. */
  rows: number[] = [];
  /** The loss; not finite outside the domain. */
  f: number = NaN;

  /** The residuals are divided by their sigma. */
  constructor(readonly residuals: Float64Array) {}

  copy(): Point {
    return Object.assign(new Point(this.residuals.slice()), { x: this.x, rows: this.rows, f: this.f });
  }
}
