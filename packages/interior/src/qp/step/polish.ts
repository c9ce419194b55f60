import type { Memory } from "../../kernels/memory.ts";
import { boundFor, type PrimalDual, Products } from "../program/program.ts";
import type { Direction } from "./direction.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";

/** The weights of active and inactive constraints are at least this factor above and below the problem's curvature. */
const SEPARATION = 1e6;
/** The least proximal terms, as a share of that curvature. A face often has dependent rows and flat directions. */
const PROXIMAL_SHARE = 1e-10;
/** A guess that needs more rounds of corrections than this, or more at once, is better mended by another iteration. */
const MOST_CHANGES = 30;
const MAX_ROUNDS = 3;
/** Each Newton step on the face should gain this factor. One that does not is refined. */
const GAIN = 1e3;
const MAX_STEPS = 6;
/** Relative errors: that at which the steps end, and that of a wrong sign or a violation which changes the guess. */
const SOLVED = 1e-15;
const WRONG = 1e-13;

/**
 * Guesses the active set, and moves to the nearest point at which those constraints hold exactly and the others have no
 * multiplier. The distance is weighted as in the last iteration, which keeps small slacks and small multipliers from
 * changing sign (Mehrotra and Ye).
 */
export class Polish {
  private readonly point: PrimalDual;
  private readonly products: Products;
  /** For each constraint: 1 at its lower bound, −1 at its upper one, and 0 if inactive. */
  private readonly sides: Int8Array;
  /** The larger z/s of each constraint's bounds. */
  private readonly barrier: Float64Array;
  private readonly residual: Float64Array;
  private readonly solution: Float64Array;

  constructor(
    private readonly iterate: Iterate,
    private readonly system: NewtonSystem,
    { ds, dz }: Direction,
    memory: Memory,
  ) {
    const { x, y, s, z, program } = iterate;
    const { count, constraints, signs } = iterate.inequalities;
    this.point = { x: memory.vectorOf(x), y: memory.vectorOf(y) };
    this.products = new Products(program, memory);
    this.sides = new Int8Array(y.length);
    this.barrier = new Float64Array(y.length);
    this.residual = memory.vector(y.length);
    this.solution = memory.vector(y.length);
    const { sides, barrier } = this;
    for (let k = 0; k < count; k++) {
      const i = constraints[k];
      if (z[k] / s[k] < barrier[i]) continue;
      barrier[i] = z[k] / s[k];
      // Tapia's indicator, which has no units: an active slack falls faster than its multiplier.
      sides[i] = ds.rates[k] / s[k] < dz.rates[k] / z[k] ? signs[k] : 0;
    }
    for (const i of iterate.inequalities.equalities) {
      sides[i] = 1;
      barrier[i] = Infinity;
    }
  }

  /** The polished point, unless the active set does not settle. It has still to be checked. */
  attempt(proximalShare: number): PrimalDual | undefined {
    for (let round = 0, before = MOST_CHANGES; round < MAX_ROUNDS; round++) {
      this.factorFace(Math.max(PROXIMAL_SHARE, proximalShare));
      this.solveOnFace();
      const changes = this.correctGuess();
      if (changes === 0) return this.point;
      if (changes >= before) break;
      before = changes;
    }
    return undefined;
  }

  private factorFace(proximalShare: number): void {
    const { sides, barrier } = this;
    const { x, y } = this.point;
    const { program, curvature } = this.iterate;
    const weights = new Float64Array(y.length);
    for (let i = 0; i < y.length; i++) {
      if (sides[i] === 0) {
        weights[i] = Math.min(barrier[i], curvature / SEPARATION);
        y[i] = 0;
      } else {
        weights[i] = Math.max(barrier[i], curvature * SEPARATION);
        if (i < x.length) x[i] = boundFor(program, i, sides[i]);
      }
    }
    this.system.factor(weights, proximalShare * curvature, proximalShare / curvature);
  }

  private solveOnFace(): void {
    const { sides, residual, solution, system } = this;
    const { x, y } = this.point;
    const { size, slope } = this.iterate;
    let error = this.measure();
    for (let step = 0, isSlow = false; step < MAX_STEPS && error > SOLVED; step++) {
      system.solve(residual, solution);
      const goal = Math.max(SOLVED, error / GAIN);
      if (isSlow) system.refine(residual, solution, { primal: goal * size, dual: goal * slope });
      for (let j = 0; j < x.length; j++) if (sides[j] === 0) x[j] += solution[j];
      for (let i = x.length; i < y.length; i++) if (sides[i] !== 0) y[i] -= solution[i];
      const before = error;
      error = this.measure();
      if (!(error < before / 2) && (isSlow || error < WRONG)) break;
      isSlow = error > before / GAIN;
    }
  }

  /** Sets the residuals of the face's equations, and the multipliers of the active variables. Returns the error. */
  private measure(): number {
    const { sides, residual, point } = this;
    const { program, size, slope } = this.iterate;
    const { n, c } = program;
    const { values, Hx, normals } = this.products.at(point);
    let dual = 0;
    let primal = 0;
    for (let j = 0; j < n; j++) {
      const excess = normals[j] - Hx[j] - c[j];
      if (sides[j] !== 0) point.y[j] -= excess;
      residual[j] = sides[j] === 0 ? excess : 0;
      dual = Math.max(dual, Math.abs(residual[j]));
    }
    for (let i = n; i < values.length; i++) {
      residual[i] = sides[i] === 0 ? 0 : boundFor(program, i, sides[i]) - values[i];
      primal = Math.max(primal, Math.abs(residual[i]));
    }
    return Math.max(dual / slope, primal / size);
  }

  /** Releases the constraints whose multipliers have the wrong sign, and holds those that are violated. */
  private correctGuess(): number {
    const { sides } = this;
    const { y } = this.point;
    const { values } = this.products;
    const { program, size, slope } = this.iterate;
    const { lower, upper } = program;
    let changes = 0;
    for (let i = 0; i < y.length; i++) {
      const side = sides[i];
      if (side === 0) {
        if (values[i] < lower[i] - WRONG * size) sides[i] = 1;
        if (values[i] > upper[i] + WRONG * size) sides[i] = -1;
      } else if (side * y[i] < 0 && lower[i] < upper[i]) {
        if (Math.abs(y[i]) > WRONG * slope) sides[i] = 0;
        y[i] = 0;
      }
      if (sides[i] !== side) changes++;
    }
    return changes;
  }
}
