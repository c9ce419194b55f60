import type { Allocator } from "@karush/linalg/internal";
import type { DualActiveSet } from "../engine/dual-active-set.ts";
import type { Program } from "../input/program.ts";
import type { Scaling } from "./scaling.ts";

/** The weighted normals cancel when their sum is below this share of the largest of them. */
const CANCELLATION = 1e-10;
/** A weight below this share of the largest is rounding, and would only lengthen the list of conflicting rows. */
const NEGLIGIBLE_WEIGHT = 1e-12;

/** Farkas's certificate: weights under which the normals sum to zero and the bounds to a positive number. */
export class Conflict {
  readonly weights: Float64Array;
  private readonly program: Program;
  private readonly scaling: Scaling;
  private readonly sum: Float64Array;

  constructor(memory: Allocator, program: Program, scaling: Scaling) {
    this.program = program;
    this.scaling = scaling;
    this.weights = memory.vector(program.n + program.m);
    this.sum = memory.vector(program.n);
  }

  /** Takes the weights from an engine that has ended `infeasible`, and returns whether their normals do cancel. */
  extract(engine: DualActiveSet): boolean {
    const { weights } = this;
    const { members, size } = engine.factor;
    const sign = Math.sign(engine.pricing.violation);
    weights.fill(0);
    weights[members[size]] = sign;
    for (let k = 0; k < size; k++) weights[members[k]] = -sign * engine.coefficients[k];
    return this.cancels();
  }

  /** Takes multipliers as the weights, and returns whether their normals do cancel. */
  adopt(multipliers: Float64Array): boolean {
    this.weights.set(multipliers);
    return this.cancels();
  }

  private cancels(): boolean {
    const { weights, sum, scaling } = this;
    const { A, n, lower, upper } = this.program;
    const { units } = scaling;
    const largest = weights.reduce((most, weight, i) => Math.max(most, Math.abs(weight) * units[i]), 0);
    for (let i = 0; i < weights.length; i++) {
      const isOpen = !Number.isFinite(weights[i] > 0 ? lower[i] : upper[i]);
      if (isOpen || Math.abs(weights[i]) * units[i] <= NEGLIGIBLE_WEIGHT * largest) weights[i] = 0;
    }
    for (let j = 0; j < n; j++) sum[j] = weights[j];
    A.addTransposed(1, weights, sum, n);
    return scaling.slopeOf(sum) <= CANCELLATION * largest;
  }

  /**
   * The weighted sum of the bounds, as a multiple of what it could owe to violations of `allowance(i, bound)` each. What is
   * left of the normals explains a part of that sum, at a point of the given size.
   */
  excess(allowance: (i: number, bound: number) => number, size: number): number {
    const { weights, sum } = this;
    const { lower, upper } = this.program;
    let gap = 0;
    for (let j = 0; j < sum.length; j++) gap -= Math.abs(sum[j]) * this.scaling.units[j] * size;
    let allowed = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      const bound = weights[i] > 0 ? lower[i] : upper[i];
      gap += weights[i] * bound;
      allowed += Math.abs(weights[i]) * allowance(i, bound);
    }
    return gap > 0 ? gap / allowed : 0;
  }
}
