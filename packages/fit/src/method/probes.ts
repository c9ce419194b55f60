import type { Task } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { Directions } from "../outcome/directions.ts";
import { addScaled, unitVector, zeros } from "../vectors.ts";
import type { LocalModel } from "./local-model.ts";
import { SIGNIFICANT } from "./rank.ts";
import type { Trials } from "./trials.ts";

/** A probe in a determined direction is as long as should raise f by this share. */
const RISE = 1e-4;

/** Probes in an undetermined direction, as shares of its variables' sizes. They end where f has risen. */
const NEAR = [0.1, 0.5, 0.9];

/** A variable without any effect may have started at the wrong order of magnitude. */
const FAR = [3, 30, 1e3, 1e6, 1e9, 1e12];

/** It is also tried at these shares of its value, since rates and widths act by their logarithm. */
const SHARES = [1e-1, 1e-2, 1e-3, 1e-4, 1e-6];

/** So much damping that the subproblem only projects a move onto the constraints. */
const PROJECTION = 1e8;

/** A change in f counts from this many times its noise, and from this share of it. */
const CLEAR = { noise: 100, share: 1e-10 };

/**
 * Looks for lower ground around a stationary point. The Gauss-Newton model is convex and local, so it takes a saddle
 * for a minimum, and a plateau too.
 */
export class Probes {
  /** The variables that have no effect near the point last searched, but have one further off. */
  onPlateau: number[] = [];

  constructor(
    private readonly setup: Setup,
    private readonly model: LocalModel,
    private readonly trials: Trials,
  ) {}

  /** The least change in f that is surely one. */
  get margin(): number {
    return CLEAR.noise * this.model.noise + CLEAR.share * this.model.gaussNewton.spread;
  }

  /** Returns whether the trial point is now lower than the current one. */
  *findLower({ determined, undetermined }: Directions): Task<boolean> {
    const { margin } = this;
    const length = Math.sqrt(Math.max(RISE * this.model.gaussNewton.spread, CLEAR.noise * margin));
    this.onPlateau = [];
    for (const direction of determined) if ((yield* this.probe(direction, length)) > margin) return true;
    for (const direction of undetermined) if (yield* this.explore(direction)) return true;
    return false;
  }

  /**
   * Sets the trial point a little way along all undetermined directions at once. Returns whether there is such a point.
   */
  *kick({ undetermined }: Directions, sign: number): Task<boolean> {
    // Unequal weights break any symmetry between the directions.
    const sum = undetermined.reduce(
      (v, direction, k) => addScaled(v, 1 / Math.sqrt(k + 1), this.sized(direction)),
      zeros(this.setup.n),
    );
    return Number.isFinite(yield* this.probe(sum, sign * NEAR[0], false));
  }

  private *explore(given: readonly number[]): Task<boolean> {
    const { margin } = this;
    const { jacobian } = this.model;
    const { current } = this.trials;
    const direction = this.sized(given);
    const moved = [...direction.keys()].filter((j) => direction[j] !== 0);
    const isBlind = moved.every((j) => jacobian.norms[j] <= SIGNIFICANT * jacobian.errors[j]);
    let [isFlatNearby, hasEffect] = [false, false];
    for (const sign of [-1, 1]) {
      for (const length of isBlind ? [...NEAR, ...FAR] : NEAR) {
        const fall = yield* this.probe(direction, sign * length);
        if (fall > margin) return true;
        hasEffect ||= fall < -margin;
        if (!(fall >= -margin)) break;
        isFlatNearby = true;
      }
    }
    if (!isBlind) return false;
    for (const j of moved) {
      for (const value of [this.setup.problem.x0[j], ...SHARES.map((share) => share * current.x[j])]) {
        const fall = yield* this.probe(unitVector(direction.length, j), value - current.x[j]);
        if (fall > margin) return true;
        hasEffect ||= fall < -margin;
      }
    }
    if (isFlatNearby && hasEffect) this.onPlateau.push(...moved);
    return false;
  }

  /** The direction, at the length where it changes some variable by its own size. */
  private sized(direction: readonly number[]): number[] {
    const { x } = this.trials.current;
    const largest = Math.max(
      ...direction.map((entry, j) => Math.abs(entry) / Math.max(Math.abs(x[j]), this.setup.sizes[j])),
    );
    return direction.map((entry) => entry / largest);
  }

  /** The fall in f at the feasible point nearest to x + length · direction, or NaN if that is no new point. */
  private *probe(direction: readonly number[], length: number, staysActive: boolean = true): Task<number> {
    const { current } = this.trials;
    const { subproblem, multipliers } = this.model;
    const at = { x: current.x, rows: current.rows, held: staysActive ? multipliers : undefined };
    const gradient = direction.map((entry, j) => -PROJECTION * subproblem.scales[j] ** 2 * length * entry);
    subproblem.factor(PROJECTION);
    const step = subproblem.solve(gradient, at);
    return step && step.length > 0 ? yield* this.trials.take(step, gradient, at) : NaN;
  }
}
