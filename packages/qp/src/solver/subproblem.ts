import { type Allocator, addressOf } from "@karush/linalg/internal";
import { ABOVE, AT_LOWER, AT_UPPER, BELOW, INACTIVE } from "../engine/constraints.ts";
import type { DualActiveSet, DualOutcome } from "../engine/dual-active-set.ts";
import type { Program } from "../input/program.ts";
import type { Budget } from "./budget.ts";
import { Conflict } from "./conflict.ts";
import { AIM, type Iterate, POINT_ROUNDING } from "./iterate.ts";
import type { Scaling } from "./scaling.ts";

/** The rounding error of the engine's x, as a share of its longest step. */
const STEP_ROUNDING = 1e-14;
/** Equalities are held in the order given, without pivoting, so only those that are clearly independent. */
const CLEARLY_INDEPENDENT = 1e-4;
/** A conflict is real when it takes violations above this share of the tolerance; below it, the rows are widened. */
const REAL_CONFLICT = 0.25;
/** A certificate must rule out every point up to this multiple of the least size that a feasible one could have. */
const PLAUSIBLE_SIZE = 100;
/** Solves take a few steps for each constraint. One that takes this many is going round in rounding errors. */
const STEPS_PER_CONSTRAINT = 25;

/** `stuck` blames rounding: a cycle, or a conflict whose certificate does not check. */
export type SubproblemOutcome = DualOutcome | "stuck";

/**
 * Has the engine find the step d from an iterate: min gᵀd + ½dᵀ(H + W)d, with x + d feasible. Posed in d, it is at once
 * a proximal step and a step of iterative refinement, since its rounding errors shrink with d.
 */
export class Subproblem {
  readonly conflict: Conflict;
  private readonly program: Program;
  private readonly scaling: Scaling;
  private readonly engine: DualActiveSet;
  /** How far each row has been widened, to settle conflicts that are within the tolerance. */
  private readonly widening: Float64Array;

  constructor(memory: Allocator, program: Program, scaling: Scaling, engine: DualActiveSet) {
    this.program = program;
    this.scaling = scaling;
    this.engine = engine;
    this.conflict = new Conflict(memory, program, scaling);
    this.widening = memory.vector(program.n + program.m);
  }

  /** Keeps as much of the last solve's active set as the present bounds and penalties allow. */
  reuseActiveSet(): void {
    const { factor, constraints } = this.engine;
    const { state, penalties } = constraints;
    const { lower, upper } = this.program;
    for (let k = factor.size - 1; k >= 0; k--) {
      const i = factor.members[k];
      if (Number.isFinite(state[i] === AT_UPPER ? upper[i] : lower[i])) continue;
      factor.remove(k, false);
      constraints.retire(i, 0);
    }
    for (let i = 0; i < state.length; i++) {
      this.widening[i] = 0;
      if ((state[i] === BELOW || state[i] === ABOVE) && penalties[i] === Infinity) constraints.retire(i, 0);
    }
  }

  /** Empties the active set, which must precede a change of J. */
  clearActiveSet(): void {
    const { constraints } = this.engine;
    this.engine.truncate(0);
    for (let i = 0; i < constraints.state.length; i++) constraints.retire(i, 0);
    this.widening.fill(0);
  }

  /** Carries the active set over a change of J, which `change` makes. */
  keepActiveSet(change: () => void): void {
    const { engine } = this;
    const { members, size } = engine.factor;
    const held = members.slice(0, size);
    const sides = held.map((i) => engine.constraints.state[i]);
    engine.truncate(0);
    change();
    for (let k = 0; k < size; k++) engine.hold(held[k], sides[k] === AT_UPPER ? AT_UPPER : AT_LOWER);
  }

  /** Starts a new J's active set with the equalities, which need neither pricing nor a ratio test. */
  holdEqualities(): void {
    const { engine } = this;
    const { lower, upper } = this.program;
    const { state, penalties, priority } = engine.constraints;
    const { rankTolerance } = engine;
    engine.rankTolerance = CLEARLY_INDEPENDENT;
    for (let i = 0; i < lower.length; i++) {
      priority[i] = 1 / this.scaling.units[i];
      if (lower[i] === upper[i] && penalties[i] === Infinity && state[i] === INACTIVE) engine.hold(i, AT_LOWER);
    }
    engine.rankTolerance = rankTolerance;
  }

  /** Leaves the step in the engine's x. A smaller `strictness` leaves less of the allowed violation unmended. */
  solve(iterate: Iterate, strictness: number, tolerance: number, budget: Budget): SubproblemOutcome {
    const { engine } = this;
    const distance = this.centreOn(iterate);
    this.solveFromResidual(iterate);
    engine.begin();
    this.setTolerances(iterate, strictness, Math.max(distance, this.scaling.sizeOf(engine.x)));
    let stepsLeft = STEPS_PER_CONSTRAINT * (iterate.y.length + 1);
    for (;;) {
      const outcome = budget.run(engine, stepsLeft);
      stepsLeft -= engine.steps + 1;
      if (outcome === "optimal") return outcome;
      if (outcome === "limit") return budget.isSpent() ? "limit" : "stuck";
      if (!this.conflict.extract(engine)) return "stuck";
      if (!this.settleConflict(tolerance)) return "infeasible";
      this.centreOn(iterate);
      engine.solveEqualities();
      engine.begin();
    }
  }

  /** Returns how far the centre is from the constraint that it violates most, in the scaling's units. */
  private centreOn({ values, gradient }: Iterate): number {
    const { program, widening } = this;
    const { lower, upper, priority } = this.engine.constraints;
    for (let j = 0; j < gradient.length; j++) this.engine.c[j] = gradient[j];
    let distance = 0;
    for (let i = 0; i < values.length; i++) {
      lower[i] = program.lower[i] - values[i] - widening[i];
      upper[i] = program.upper[i] - values[i] + widening[i];
      if (lower[i] * priority[i] > distance) distance = lower[i] * priority[i];
      if (-upper[i] * priority[i] > distance) distance = -upper[i] * priority[i];
    }
    return distance;
  }

  /** The engine's `solveEqualities`, as a correction of the iterate's multipliers too, whose errors shrink with it. */
  private solveFromResidual({ y, gradient }: Iterate): void {
    const { c, factor, constraints } = this.engine;
    const { members, size } = factor;
    const { A, n } = this.program;
    for (let k = 0; k < size; k++) {
      const i = members[k];
      if (i < n) c[i] -= y[i];
      else if (y[i] !== 0) A.kernels.axpy(-y[i], A.addressOf(i - n, 0), addressOf(c), n);
    }
    this.engine.solveEqualities();
    for (let k = 0; k < size; k++) constraints.multipliers[members[k]] += y[members[k]];
    if (size > 0) c.set(gradient);
  }

  private setTolerances({ allowedViolation }: Iterate, strictness: number, longestStep: number): void {
    const { tolerance } = this.engine.constraints;
    const { units } = this.scaling;
    for (let i = 0; i < tolerance.length; i++) {
      tolerance[i] = STEP_ROUNDING * longestStep * units[i] + strictness * AIM * allowedViolation[i];
    }
  }

  /** Whether multipliers whose normals cancel prove that no point is feasible. */
  isRefutedBy(multipliers: Float64Array, tolerance: number): boolean {
    return this.conflict.adopt(multipliers) && this.weighConflict(tolerance).excess > REAL_CONFLICT;
  }

  /** The violation that each constraint is allowed, and the conflict as a multiple of those. */
  private weighConflict(tolerance: number): { excess: number; allowance: (i: number, bound: number) => number } {
    const { n } = this.program;
    const { units } = this.scaling;
    const size = this.scaling.leastSize();
    const allowance = (i: number, bound: number): number =>
      tolerance * Math.max(Math.abs(bound), Math.min(1, units[i] * size)) + POINT_ROUNDING * units[i] * size;
    const excess = this.conflict.excess((i, bound) => (i < n ? AIM : 1) * allowance(i, bound), PLAUSIBLE_SIZE * size);
    return { excess, allowance };
  }

  /** Widens the rows of a conflict that violations within the tolerance would explain. Returns false for a real one. */
  private settleConflict(tolerance: number): boolean {
    const { engine, conflict, widening } = this;
    const { lower, upper, n } = this.program;
    const { excess, allowance } = this.weighConflict(tolerance);
    if (excess > REAL_CONFLICT) return false;
    for (let i = n; i < widening.length; i++) {
      const weight = conflict.weights[i];
      if (weight !== 0) {
        widening[i] = Math.max(widening[i], 2 * excess * allowance(i, weight > 0 ? lower[i] : upper[i]));
      }
    }
    // What the bounds do not explain is the rounding of the steps.
    const candidate = engine.factor.members[engine.factor.size];
    engine.constraints.tolerance[candidate] = 2 * Math.abs(engine.pricing.violation);
    return true;
  }
}
