import type { Memory } from "../../kernels/memory.ts";

/** A primal point of the standard form, with its values. All is scaled, but for `objective` and `rows`. */
export class Point {
  /** The variables x, and then a slack s for each row. */
  readonly v: Float64Array;
  readonly x: Float64Array;
  readonly slacks: Float64Array;
  /** The distance to each finite bound of v. It is positive, even where v has been rounded on to the bound. */
  readonly gaps: Float64Array;
  /** c(x) − s. */
  readonly residual: Float64Array;
  /** f(x) and c(x), as the model gives them. */
  objective: number = NaN;
  readonly rows: Float64Array;
  f: number = NaN;
  /** θ = ‖c(x) − s‖₁. */
  infeasibility: number = NaN;
  /** The barrier function for μ = 1. */
  barrier: number = NaN;

  constructor(memory: Memory, n: number, m: number, bounds: number) {
    this.v = memory.vector(n + m);
    this.x = this.v.subarray(0, n);
    this.slacks = this.v.subarray(n);
    this.gaps = memory.vector(bounds);
    this.residual = memory.vector(m);
    this.rows = memory.vector(m);
  }

  /** φ, the objective of the barrier problem. */
  merit(mu: number): number {
    return this.f + mu * this.barrier;
  }

  copyFrom(other: Point): void {
    this.v.set(other.v);
    this.gaps.set(other.gaps);
    this.residual.set(other.residual);
    this.rows.set(other.rows);
    this.objective = other.objective;
    this.f = other.f;
    this.infeasibility = other.infeasibility;
    this.barrier = other.barrier;
  }
}

/** A change of v, and of the multipliers of the rows and of the bounds. */
export class Direction {
  readonly v: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;

  constructor(memory: Memory, n: number, m: number, bounds: number) {
    this.v = memory.vector(n + m);
    this.y = memory.vector(m);
    this.z = memory.vector(bounds);
  }
}
