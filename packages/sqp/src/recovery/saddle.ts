import type { Settings } from "@karush/problem";
import type { Box, CheckedProblem, Incumbent, Notices, Task } from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { Gradients } from "../step/gradients.ts";
import type { Hessian } from "../step/hessian.ts";
import type { Merit } from "../step/merit.ts";
import type { Nudge } from "./nudge.ts";

/** How far to look, as a share of a variable's size: far enough for curvature to show, and near enough to be local. */
const REACH = 0.01;

/** Two values that differ by less than this share of the variable's size count as one. */
const SAME_POSITION = 1e-3;

/** The factor by which a step grows, its limit in the variable's size, and the share of f's size that is slight. */
const FLAT_SEARCH = { growth: 100, farthest: 1e10, slight: 1e-3 };

/** A move is along a row when it changes the row by less than this share of what a move across it would. */
const ALONG = 0.05;

/** With more dormant variables than this, they are tried only all together. */
const MOST_SINGLY = 10;

/** A real change in the Lagrangian exceeds this share of the objective's size, and this many times its noise. */
const REAL = { share: 1e-7, noise: 100 };

interface Needs {
  problem: CheckedProblem;
  settings: Settings;
  box: Box;
  notices: Notices | undefined;
  iterates: Iterates;
  scaling: Scaling;
  gradients: Pick<Gradients, "moveOrStay">;
  merit: Pick<Merit, "noise">;
  hessian: Pick<Hessian, "restart">;
  incumbent: Pick<Incumbent, "best" | "isDefended">;
}

function isUnmoved({ box, problem, iterates: { current }, scaling }: Needs, j: number): boolean {
  return Math.abs(current.x[j] - box.project(j, problem.x0[j])) <= SAME_POSITION * scaling.variables[j];
}

/** Whether the iteration has explored nothing at all. */
export function isAtStart(needs: Needs): boolean {
  return needs.iterates.current.x.every((_, j) => isUnmoved(needs, j));
}

/** Whether no bound holds variable j with any real force. */
function isFree({ box, scaling, settings, incumbent }: Needs, j: number): boolean {
  const force = Math.abs(incumbent.best.multipliers[j]) * scaling.variables[j];
  return force <= settings.tolerance * scaling.objectiveSize && box.lower[j] < box.upper[j];
}

/** Whether variable j is free but rests where it started or on a bound, so that its curvature may never have shown. */
function isDormant(needs: Needs, j: number): boolean {
  const { box, iterates } = needs;
  const x = iterates.current.x[j];
  return (isUnmoved(needs, j) || x === box.lower[j] || x === box.upper[j]) && isFree(needs, j);
}

/** An earlier free variable that started equal to variable j and still is, or −1. */
function twinOf(needs: Needs, j: number): number {
  const { problem, scaling } = needs;
  const { current } = needs.iterates;
  if (!isFree(needs, j)) return -1;
  for (let k = j - 1; k >= 0; k--) {
    const together = Math.abs(current.x[j] - current.x[k]) <= SAME_POSITION ** 2 * scaling.variables[j];
    if (together && problem.x0[j] === problem.x0[k] && isFree(needs, k)) return k;
  }
  return -1;
}

/** Whether the iteration has left directions unexplored, in which a stationary point may not be a minimum. */
export function mayBeSaddle(needs: Needs): boolean {
  const { problem, scaling } = needs;
  if (problem.objective.linear && scaling.objectivePeak === 0) return false;
  for (let j = 0; j < problem.n; j++) if (isDormant(needs, j) || twinOf(needs, j) >= 0) return true;
  return false;
}

/** Looks for a way down from a stationary point, by values of the Lagrangian in the unexplored directions. */
export class SaddleSearch {
  constructor(
    private readonly needs: Needs,
    private readonly nudge: Nudge,
  ) {}

  /** Returns true if it has moved, and the iteration should go on. */
  *leave(isStart: boolean): Task<boolean> {
    const { notices, gradients, incumbent, hessian } = this.needs;
    const found = (yield* this.probe()) && (yield* gradients.moveOrStay());
    // From a start, the iteration itself is the last probe: it finds a way down that no few samples would.
    if (!(found || (isStart && (yield* this.nudge.apply(REACH))))) return false;
    notices?.send("recovery", "the point may be a saddle, so x is moved a little");
    incumbent.isDefended = true;
    hessian.restart();
    return true;
  }

  /** Returns whether the trial point is lower. */
  private *probe(): Task<boolean> {
    const { needs } = this;
    const dormant: number[] = [];
    for (let j = 0; j < needs.problem.n; j++) if (isDormant(needs, j)) dormant.push(j);
    if (dormant.length <= MOST_SINGLY) for (const j of dormant) if (yield* this.probeVariable(j)) return true;
    const together = dormant.length > 1 && this.nudge.moveTrial(REACH, (j) => isDormant(needs, j));
    return (together && (yield* this.change()) < 0) || (this.separateTwins() && (yield* this.change()) < 0);
  }

  /** A variable may be dormant because it is far larger than it seemed, so the step grows until it shows an effect. */
  private *probeVariable(j: number): Task<boolean> {
    const size = this.needs.scaling.variables[j];
    for (let reach = REACH; reach <= FLAT_SEARCH.farthest; reach *= FLAT_SEARCH.growth) {
      let step = reach * size;
      let change = yield* this.changeAlong(j, step);
      // At first a rise is curvature, which is the same on both sides; after a flat stretch it may be a slope.
      if (Number.isNaN(change) || (change > 0 && reach > REACH)) {
        step = -step;
        change = yield* this.changeAlong(j, step);
      }
      if (change < 0 && reach > REACH) yield* this.followSlope(j, step, change);
      if (change !== 0) return change < 0;
    }
    return false;
  }

  /** Lengthens a step while its fall is slight, and takes the variable's size from the last one that fell. */
  private *followSlope(j: number, firstStep: number, firstChange: number): Task {
    const { problem, iterates, scaling } = this.needs;
    let step = firstStep;
    for (let change = firstChange; -change < FLAT_SEARCH.slight * scaling.objectiveSize; ) {
      iterates.swapSpare();
      const next = yield* this.changeAlong(j, FLAT_SEARCH.growth * step);
      if (!(next < change)) {
        iterates.swapSpare();
        break;
      }
      step *= FLAT_SEARCH.growth;
      change = next;
    }
    if (problem.scale === undefined) scaling.resize(j, Math.abs(step) / REACH);
  }

  /** NaN if a bound forbids the step. */
  private *changeAlong(j: number, step: number): Task<number> {
    const { box } = this.needs;
    const { current, trial } = this.needs.iterates;
    trial.x.set(current.x);
    trial.x[j] = box.project(j, current.x[j] + step);
    return Math.abs(trial.x[j] - current.x[j]) < Math.abs(step) / FLAT_SEARCH.growth ? NaN : yield* this.change();
  }

  /** Moves twins apart, which by their symmetry keeps the constraints to first order. False if there are none. */
  private separateTwins(): boolean {
    const { problem, box, iterates, scaling } = this.needs;
    const { current, trial } = iterates;
    const { n } = problem;
    trial.x.set(current.x);
    for (let j = 0; j < n; j++) {
      const twin = twinOf(this.needs, j);
      if (twin < 0) continue;
      trial.x[j] += REACH * scaling.variables[j];
      trial.x[twin] -= REACH * scaling.variables[j];
    }
    for (let j = 0; j < n; j++) trial.x[j] = box.project(j, trial.x[j]);
    return !trial.coincidesWith(current);
  }

  /** The change in the Lagrangian at the trial point, or 0 if it is not real. NaN if the point is ruled out. */
  private *change(): Task<number> {
    const { problem, settings, iterates, scaling, merit, incumbent } = this.needs;
    const { current, trial } = iterates;
    const { n, rows } = problem;
    const { multipliers } = incumbent.best;
    yield iterates.evaluateTrial();
    if (trial.failure >= 0 || trial.infeasibility > settings.maxViolation) return NaN;
    for (let i = 0; i < rows.length; i++) {
      // The Lagrangian speaks only for moves along the rows that have a multiplier, and within those that have none.
      const allowed = multipliers[n + i] === 0 ? settings.feasibilityTolerance : ALONG * REACH * scaling.rows[i];
      const departure =
        multipliers[n + i] === 0
          ? trial.violations[i] - current.violations[i]
          : Math.abs(trial.values[i] - current.values[i]);
      if (departure > allowed) return NaN;
    }
    const change = trial.lagrangianChangeFrom(current, multipliers);
    return Math.abs(change) > REAL.share * scaling.objectiveSize + REAL.noise * merit.noise ? change : 0;
  }
}
