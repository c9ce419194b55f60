import { type Allocator, addressOf, rowLengths } from "@karush/linalg/internal";
import { ABOVE, AT_LOWER, AT_UPPER, BELOW, INACTIVE } from "../engine/constraints.ts";
import type { DualActiveSet } from "../engine/dual-active-set.ts";
import type { Program } from "../input/program.ts";
import type { Budget } from "./budget.ts";
import { AIM, type Iterate } from "./iterate.ts";
import type { Metric } from "./metric.ts";
import type { Scaling } from "./scaling.ts";

/** Each iteration resolves about one cluster of the eigenvalues that are below the damping; these are few. */
const MAX_ITERATIONS = 50;
/** A constraint's rate of change below this share of the direction's size is rounding. */
const NEGLIGIBLE_RATE = 1e-12;
/** Along a ray, each entry of H·ray is below this share of its row of H. */
const RAY_FLATNESS = 1e-13;
/** And f falls at no less than this share of the terms of its slope. */
const RAY_DESCENT = 1e-10;
/** Each inverse iteration divides a curved component by 1 + curvature / damping. */
const FLATTENING_STEPS = 10;
/** An x this many times the size at which H alone would balance c lies almost wholly where H is flat. */
const FAR = 1e4;

/** `open`: neither curvature nor a constraint ends the direction, yet it does not pass as a ray. */
export type FaceOutcome = "done" | "ray" | "open";

/**
 * Proximal steps crawl where H curves less than the damping. This minimises the true objective on the face of the
 * active constraints instead, by conjugate gradients with the engine's factor as preconditioner. A constraint in the
 * way joins the face. A flat direction with nothing in the way is a ray.
 */
export class FaceSearch {
  readonly ray: Float64Array;
  private readonly program: Program;
  private readonly scaling: Scaling;
  private readonly metric: Metric;
  private readonly engine: DualActiveSet;
  private readonly p: Float64Array;
  private readonly Hp: Float64Array;
  private readonly scratch: Float64Array;
  /** (p, Ap) */
  private readonly rates: Float64Array;
  private blocker = -1;

  constructor(memory: Allocator, program: Program, scaling: Scaling, metric: Metric, engine: DualActiveSet) {
    const { n, m } = program;
    this.program = program;
    this.scaling = scaling;
    this.metric = metric;
    this.engine = engine;
    this.ray = memory.vector(n);
    this.p = memory.vector(n);
    this.Hp = memory.vector(n);
    this.scratch = memory.vector(n);
    this.rates = memory.vector(n + m);
  }

  /** Moves x, after which the iterate must be assessed again. */
  descend(iterate: Iterate, budget: Budget): FaceOutcome {
    const { engine } = this;
    const { state } = engine.constraints;
    for (;;) {
      const end = this.searchFace(iterate);
      if (end !== "blocked") return end;
      if (budget.isSpent()) return "done";
      const i = this.blocker;
      const isLower = state[i] === BELOW || (state[i] === INACTIVE && this.rates[i] < 0);
      if (!engine.hold(i, isLower ? AT_LOWER : AT_UPPER)) return "done";
      budget.steps++;
    }
  }

  /** Whether x is far beyond the sizes that the objective and the bounds suggest, as it would be along a ray. */
  hasRunAway({ x, reach }: Iterate): boolean {
    return this.metric.damping > 0 && reach > FAR && this.scaling.sizeOf(x) > FAR * this.scaling.typicalSize();
  }

  private searchFace(iterate: Iterate): FaceOutcome | "blocked" {
    const { p, Hp, rates, program, scaling } = this;
    const { x, values, residual, allowedResidual } = iterate;
    const { W } = this.metric;
    p.fill(0);
    for (let k = 0, previous = Infinity; k < MAX_ITERATIONS; k++) {
      const descent = this.precondition(residual, Hp);
      let noise = 0;
      let damped = 0;
      for (let j = 0; j < p.length; j++) {
        p[j] = (descent / previous) * p[j] - Hp[j];
        noise += AIM * allowedResidual[j] * Math.abs(p[j]);
        damped += W[j] * p[j] * p[j];
      }
      if (!(descent > noise)) break;
      previous = descent;

      program.evaluate(p, rates);
      const toConstraint = this.stepToConstraint(iterate);
      const curvature = this.curvatureAlong(p);
      if (curvature < damped && toConstraint * scaling.sizeOf(p) > scaling.sizeOf(x)) {
        if (this.findRay(p)) return "ray";
        program.evaluate(p, rates);
        this.curvatureAlong(p);
      }
      const toMinimum = curvature > 0 ? descent / curvature : Infinity;
      const step = Math.min(toMinimum, toConstraint);
      if (step === Infinity) return "open";
      for (let i = 0; i < values.length; i++) values[i] += step * rates[i];
      for (let j = 0; j < x.length; j++) {
        x[j] += step * p[j];
        residual[j] += step * Hp[j];
      }
      if (toConstraint <= toMinimum) return "blocked";
    }
    return "done";
  }

  /** out ← ZZᵀg, where Z is the columns of J that span the face. Returns ‖Zᵀg‖². */
  private precondition(g: Float64Array, out: Float64Array): number {
    const { scratch } = this;
    const { J, size } = this.engine.factor;
    J.multiplyTransposed(g, scratch);
    scratch.fill(0, 0, size);
    J.multiply(scratch, out);
    return J.kernels.dot(addressOf(scratch), addressOf(scratch), scratch.length);
  }

  /** Zero if it is negative or lost in rounding. Leaves H times the direction in Hp. */
  private curvatureAlong(direction: Float64Array): number {
    const { H, n } = this.program;
    H.multiply(direction, this.Hp);
    let curvature = 0;
    let terms = 0;
    for (let j = 0; j < n; j++) {
      curvature += direction[j] * this.Hp[j];
      terms += H.data[j * H.stride + j] * direction[j] ** 2;
    }
    return curvature > Number.EPSILON * Math.abs(terms) ? curvature : 0;
  }

  /** The longest step along p over which no constraint outside the factor changes its state. Sets `blocker`. */
  private stepToConstraint({ values, allowedViolation }: Iterate): number {
    const { rates, scaling } = this;
    const { lower, upper } = this.program;
    const { state } = this.engine.constraints;
    const negligible = NEGLIGIBLE_RATE * scaling.sizeOf(this.p);
    let longest = Infinity;
    for (let i = 0; i < rates.length; i++) {
      const rate = rates[i];
      if (Math.abs(rate) <= negligible * scaling.units[i]) continue;
      let bound: number;
      if (state[i] === INACTIVE) bound = rate > 0 ? upper[i] : lower[i];
      else if (state[i] === BELOW && rate > 0) bound = lower[i];
      else if (state[i] === ABOVE && rate < 0) bound = upper[i];
      else continue;
      const distance = (bound - values[i]) / rate + (AIM * allowedViolation[i]) / Math.abs(rate);
      if (distance < longest) {
        longest = distance;
        this.blocker = i;
      }
    }
    return Math.max(longest, 0);
  }

  /** Takes the curved components out of a direction by inverse iteration, and checks whether a ray remains. */
  findRay(direction: Float64Array): boolean {
    const { ray, Hp } = this;
    for (let j = 0; j < ray.length; j++) Hp[j] = this.metric.W[j] * direction[j];
    this.precondition(Hp, ray);
    for (let k = 0; k < FLATTENING_STEPS; k++) {
      if (this.isFlat()) return this.fallsForEver();
      // Posed as a correction from H·ray, its rounding errors shrink with the curved components.
      this.precondition(Hp, Hp);
      for (let j = 0; j < ray.length; j++) ray[j] -= Hp[j];
    }
    return false;
  }

  private isFlat(): boolean {
    const { ray, Hp, scratch, scaling } = this;
    const { H } = this.program;
    H.multiply(ray, Hp);
    rowLengths(H, scaling.units, scratch);
    const limit = RAY_FLATNESS * scaling.sizeOf(ray);
    const errorOfData = this.metric.shift * Math.hypot(...ray);
    return Hp.every((entry, j) => Math.abs(entry) <= limit * scratch[j] + errorOfData);
  }

  /** Whether the objective, with the penalty of every bound that the ray leaves behind, falls along it. */
  private fallsForEver(): boolean {
    const { ray, rates, scaling, program } = this;
    const { c, lower, upper, n } = program;
    const { penalties } = this.engine.constraints;
    const negligible = NEGLIGIBLE_RATE * scaling.sizeOf(ray);
    let slope = 0;
    let terms = 0;
    program.evaluate(ray, rates);
    for (let i = 0; i < rates.length; i++) {
      if (Math.abs(rates[i]) <= negligible * scaling.units[i]) continue;
      if (Number.isFinite(rates[i] > 0 ? upper[i] : lower[i])) slope += penalties[i] * Math.abs(rates[i]);
      if (i >= n) continue;
      slope += c[i] * ray[i];
      terms += Math.abs(c[i] * ray[i]);
    }
    return slope < -Math.max(RAY_DESCENT, this.metric.dataError) * terms;
  }
}
