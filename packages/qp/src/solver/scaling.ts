import { type Allocator, rowLengths } from "@karush/linalg/internal";
import type { Program } from "../input/program.ts";
import { balanceUnits } from "./balance.ts";

/** Data files write zero as rounding noise below the first of these, and infinity as a number above the second. */
const STAND_IN_FOR_ZERO = 1e-12;
const STAND_IN_FOR_INFINITY = 1e12;

/**
 * A unit for each variable and each row. The active-set method does not depend on units, so the data are never
 * rescaled: units enter only the choice among violated constraints, the tolerances and the proximal term.
 */
export class Scaling {
  /** First the variables', then the length of each row of A when the variables are measured in those. */
  readonly units: Float64Array;
  private readonly program: Program;

  constructor(memory: Allocator, program: Program) {
    this.program = program;
    this.units = memory.vector(program.n + program.m);
  }

  /** Units in which H has a diagonal of ones. Returns false if there are none. */
  fitHessian(): boolean {
    const { H, n } = this.program;
    for (let j = 0; j < n; j++) {
      const diagonal = H.data[j * H.stride + j];
      if (!(diagonal > 0)) return false;
      this.units[j] = 1 / Math.sqrt(diagonal);
    }
    this.measureRows();
    return true;
  }

  /** Units that suit A as well, for an H that says little about them. */
  balance(): void {
    balanceUnits(this.program, this.units);
    this.measureRows();
  }

  /** ‖x‖∞ in these units, for a point or a direction. */
  sizeOf(x: Float64Array): number {
    let size = 0;
    for (let j = 0; j < this.program.n; j++) size = Math.max(size, Math.abs(x[j]) / this.units[j]);
    return size;
  }

  /** ‖g‖∞ in these units, for a gradient. */
  slopeOf(g: Float64Array): number {
    let slope = 0;
    for (let j = 0; j < this.program.n; j++) slope = Math.max(slope, Math.abs(g[j]) * this.units[j]);
    return slope;
  }

  /** The largest diagonal entry of H in these units. */
  curvature(): number {
    const { H, n } = this.program;
    let largest = 0;
    for (let j = 0; j < n; j++) largest = Math.max(largest, Math.abs(H.data[j * H.stride + j]) * this.units[j] ** 2);
    return largest;
  }

  /** A first guess at the size of x in these units: the median distance of the bounds from the origin. */
  typicalSize(): number {
    const size = this.medianDistance(STAND_IN_FOR_ZERO, STAND_IN_FOR_INFINITY);
    return Math.max(size ?? this.medianDistance(0, STAND_IN_FOR_INFINITY) ?? 1, this.leastSize());
  }

  /** No feasible x is much smaller than this: the distance to the constraint that the origin violates most. */
  leastSize(): number {
    const { lower, upper } = this.program;
    return this.units.reduce((most, unit, i) => Math.max(most, lower[i] / unit, -upper[i] / unit), 0);
  }

  private medianDistance(above: number, below: number): number | undefined {
    const distances: number[] = [];
    for (const bounds of [this.program.lower, this.program.upper]) {
      for (let i = 0; i < bounds.length; i++) {
        const bound = Math.abs(bounds[i]);
        if (bound > above && bound < below) distances.push(bound / this.units[i]);
      }
    }
    return Float64Array.from(distances).sort()[(distances.length - 1) >> 1];
  }

  private measureRows(): void {
    const { units } = this;
    const { A, n } = this.program;
    rowLengths(A, units, units, n);
    // A row of zeros may have any unit.
    for (let i = n; i < units.length; i++) if (units[i] === 0) units[i] = 1;
  }
}
