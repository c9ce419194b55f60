import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { addScaled } from "../../kernels/vectors.ts";
import { type Change, Direction, NewtonEquations } from "./direction.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import { ProximalTerms } from "./proximal.ts";
import type { Accuracy } from "./refinement.ts";

/** The least centring parameter, and the least as a share of what the shorter of the affine steps alone would give. */
const LEAST_CENTRING = 1e-6;
const SHORT_STEP_CENTRING = 0.1;
/** Below this share of their sizes, the residuals and the gap are rounding. */
const ROUNDING = 1e-14;
/** The second-order term comes from the whole affine direction. Below this step along it, it is scaled down. */
const TRUSTED_STEP = 0.3;
/** Without a pull of this many μ, variables that can grow at no cost would (Wächter and Biegler's κ_d). */
const PULL = 0.1;
/** Gondzio's correctors: how many at most, the step that needs none, and how much further each aims. */
const MAX_CORRECTORS = 6;
const LONG_STEP = 0.9;
const STEP_FACTOR = 1.1;
const STEP_INCREASE = 0.2;
/** They leave alone the products within this factor of the centre, and go on while the step gains this much. */
const NEIGHBOURHOOD = 10;
const LEAST_GAIN = 0.02;
/** A direction may leave this share of each residual, and spoil this share of μ. */
const FORCING = 1e-2;
/** One that misses that accuracy by this factor calls for other proximal terms. */
const POOR_DIRECTION = 10;
/** A step leaves the product that ends it at this share of the mean, and keeps a share of its way in this range. */
const BLOCKING_PRODUCT = 0.1;
const LEAST_MARGIN = 1e-4;
const MOST_MARGIN = 0.1;

/** Mehrotra's predictor and corrector, with Gondzio's further correctors. */
export class PredictorCorrector {
  readonly proximal: ProximalTerms;
  /** That of the last step. */
  direction: Direction;
  private trial: Direction;
  private readonly equations: NewtonEquations;
  private readonly correctors: number;

  constructor(
    private readonly iterate: Iterate,
    private readonly system: NewtonSystem,
    memory: Memory,
  ) {
    this.proximal = new ProximalTerms(iterate);
    this.equations = new NewtonEquations(iterate, system, memory);
    this.direction = new Direction(iterate, memory);
    this.trial = new Direction(iterate, memory);
    this.correctors = Math.min(MAX_CORRECTORS, 1 + Math.floor(Math.log2(1 + system.solvesPerFactor)));
  }

  step(): void {
    const { iterate, equations, proximal } = this;
    const accuracy = this.accuracy();
    let error: number;
    do {
      equations.linearize();
      this.system.factor(equations.weights, proximal.primal, proximal.dual);
      const centre = iterate.s.length > 0 ? this.predict() : 0;
      this.correct(centre);
      for (let k = 0; k < this.correctors && this.recentre(centre); k++);
      error = equations.refine(this.direction, accuracy);
    } while (!(error < POOR_DIRECTION) && proximal.adapt(this.direction.solution, accuracy, error));
    this.advance();
    iterate.measure();
  }

  private accuracy(): Accuracy {
    const { primalInfeasibility, dualInfeasibility, mu, size, slope, s } = this.iterate;
    // Without inequalities, one exact step is the answer.
    const forcing = s.length > 0 ? FORCING : 0;
    return {
      primal: Math.max(forcing * primalInfeasibility, (forcing * mu) / slope, ROUNDING * size),
      dual: Math.max(forcing * dualInfeasibility, (forcing * mu) / size, ROUNDING * slope),
    };
  }

  /** Finds the affine direction, and returns the s·z to aim for: the smaller, the further that direction goes. */
  private predict(): number {
    const { s, z, mu, objectiveSize } = this.iterate;
    const { target, ds, dz } = this.direction;
    kernels.multiply(s, -1, z, target, s.length);
    this.equations.solve(this.direction);
    const least = Math.max(LEAST_CENTRING, SHORT_STEP_CENTRING * (1 - Math.min(ds.step, dz.step)) ** 3);
    const centring = Math.max(least, (this.muAfterStep() / mu) ** 3);
    return Math.min(mu, Math.max(centring * mu, (ROUNDING * objectiveSize) / s.length));
  }

  private correct(centre: number): void {
    const { target, ds, dz } = this.direction;
    const trust = Math.min(1, Math.min(ds.step, dz.step) / TRUSTED_STEP);
    kernels.addSecondOrder(target, centre, trust, ds.rates, dz.rates, target.length);
    this.equations.pullTowardsBounds(PULL * centre);
    this.equations.solve(this.direction);
  }

  /** Pulls towards the centre the products that would end a longer step. Returns whether another try may pay. */
  private recentre(centre: number): boolean {
    const { direction, trial } = this;
    const { ds, dz } = direction;
    if (Math.min(ds.step, dz.step) > LONG_STEP) return false;
    const primalStep = Math.min(1, STEP_FACTOR * ds.step + STEP_INCREASE);
    const dualStep = Math.min(1, STEP_FACTOR * dz.step + STEP_INCREASE);
    const { s, z } = this.iterate;
    const [least, most] = [centre / NEIGHBOURHOOD, centre * NEIGHBOURHOOD];
    trial.target.set(direction.target);
    kernels.aimAtNeighbourhood(s, ds.rates, primalStep, z, dz.rates, dualStep, least, most, trial.target, s.length);
    this.equations.solve(trial);
    const gain = Math.sqrt(trial.ds.step * trial.dz.step) - Math.sqrt(ds.step * dz.step);
    if (gain > 0) [this.direction, this.trial] = [trial, direction];
    return gain > LEAST_GAIN;
  }

  private muAfterStep(): number {
    const { s, z } = this.iterate;
    const { ds, dz } = this.direction;
    return kernels.complementarityAfter(s, ds.rates, ds.step, z, dz.rates, dz.step, s.length) / s.length;
  }

  private advance(): void {
    const { x, y, s, z, inequalities } = this.iterate;
    const { equalities } = inequalities;
    const { solution, ds, dz } = this.direction;
    const product = BLOCKING_PRODUCT * this.muAfterStep();
    const primalStep = stepShortOfBound(s, ds, z, dz, product);
    const dualStep = stepShortOfBound(z, dz, s, ds, product);
    addScaled(x, primalStep, solution, x);
    addScaled(s, primalStep, ds.rates, s);
    addScaled(z, dualStep, dz.rates, z);
    for (let k = 0; k < equalities.length; k++) y[equalities[k]] -= dualStep * solution[equalities[k]];
  }
}

/** Mehrotra's rule: the step that leaves the blocking entry of u, times its partner in v, at `product`. */
function stepShortOfBound(u: Float64Array, du: Change, v: Float64Array, dv: Change, product: number): number {
  if (du.reach === Infinity) return 1;
  const k = du.blocker;
  const margin = product / (u[k] * Math.abs(v[k] + dv.step * dv.rates[k]));
  return Math.min(1, du.reach * (1 - Math.min(MOST_MARGIN, Math.max(LEAST_MARGIN, margin || 0))));
}
