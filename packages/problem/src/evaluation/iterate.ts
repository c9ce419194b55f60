import type { Bounds } from "../input/bounds.ts";

/** Where vectors come from: a solver's workspace, or the heap. They start as zeros. */
export interface VectorSource {
  vector(length: number): Float64Array;
}

/** For a solver without a memory. */
export const HEAP: VectorSource = { vector: (length) => new Float64Array(length) };

/** A point with the values of all functions there. */
export class Iterate {
  readonly x: Float64Array;
  /** x as the caller's functions got it. Their gradients get the same array. */
  point: number[] | undefined = undefined;
  /** The rows, and last the objective as the caller wrote it. */
  readonly values: Float64Array;
  /** How far each row is outside its bounds. */
  readonly violations: Float64Array;
  /** The objective to minimise. */
  f: number = NaN;
  /** ψ, the sum of the violations. */
  infeasibility: number = NaN;
  /** The largest violation over max(1, |bound|). */
  violation: number = NaN;
  /** The index of a function that is not finite here, or −1. */
  failure = -1;

  constructor(memory: VectorSource, n: number, m: number) {
    this.x = memory.vector(n);
    this.values = memory.vector(m + 1);
    this.violations = memory.vector(m);
  }

  /** Where the objective stands in `values`, after the rows. */
  get objectiveIndex(): number {
    return this.violations.length;
  }

  /** Derives the other fields from `values`. The objective to minimise is `sense` times the caller's. */
  summarise({ lower, upper }: Bounds, sense: number): void {
    const { values, violations } = this;
    const m = violations.length;
    let infeasibility = 0;
    let violation = 0;
    let failure = Number.isFinite(values[m]) ? -1 : m;
    for (let i = 0; i < m; i++) {
      const value = values[i];
      violations[i] = 0;
      if (!Number.isFinite(value) && failure < 0) failure = i;
      if (value >= lower[i] && value <= upper[i]) continue;
      const bound = value < lower[i] ? lower[i] : upper[i];
      violations[i] = Math.abs(value - bound);
      infeasibility += violations[i];
      violation = Math.max(violation, violations[i] / Math.max(1, Math.abs(bound)));
    }
    this.f = sense * values[m];
    this.infeasibility = infeasibility;
    this.violation = violation;
    this.failure = failure;
  }

  coincidesWith({ x }: Iterate): boolean {
    for (let j = 0; j < x.length; j++) if (x[j] !== this.x[j]) return false;
    return true;
  }

  /** The change in the Lagrangian from `origin`, NaN outside the domain. Multipliers: the bounds, then the rows. */
  lagrangianChangeFrom(origin: Iterate, multipliers: Float64Array): number {
    const { x, values, violations } = this;
    let change = this.failure < 0 ? this.f - origin.f : NaN;
    for (let i = 0; i < violations.length; i++) change -= multipliers[x.length + i] * (values[i] - origin.values[i]);
    return change;
  }

  copyFrom(other: Iterate): void {
    const { x, values, violations } = this;
    for (let j = 0; j < x.length; j++) x[j] = other.x[j];
    for (let i = 0; i < values.length; i++) values[i] = other.values[i];
    for (let i = 0; i < violations.length; i++) violations[i] = other.violations[i];
    this.point = other.point;
    this.f = other.f;
    this.infeasibility = other.infeasibility;
    this.violation = other.violation;
    this.failure = other.failure;
  }
}
