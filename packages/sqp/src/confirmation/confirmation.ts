import type { Allocator } from "@karush/linalg/internal";
import {
  FLAT,
  isNegligible,
  negligibleGain,
  relativeMove,
  resolution,
  type Task,
  tendsToZero,
} from "@karush/problem/internal";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Parts } from "../iteration/parts.ts";
import { hasIdleVariables, isDormant, twinOf } from "./unexplored.ts";
import { type Finding, type Scrutiny, ValueProbe } from "./value-probe.ts";

/** How far a probe begins at most, in scaled units: far enough for curvature to show, and near enough to be local. */
const REACH = 0.01;

/** A significant change is this many times what noise, or the gain that the model admits to, would explain. */
const MARGIN = 10;

/** A probe of the model begins where that predicts this many significant changes. */
const PREDICTED_RISE = 30;

/** Beyond so many, dormant variables are tried only all together; and with given gradients, free directions in groups. */
const MOST = { variables: 10, groups: 3 };

/** Whether a model that sees nothing left to gain could be wrong in a way that values would show. */
export function needsConfirmation(parts: Parts, isWarm: boolean): boolean {
  const { problem, scaling, journal } = parts;
  if (problem.objective.linear && scaling.objectivePeak === 0) return false;
  return doubtsModel(parts) || (!(isWarm && journal.history.length > 0) && hasIdleVariables(parts));
}

/** Nothing is in doubt where given gradients have led along every free direction, and to a slope that is truly slight. */
function doubtsModel({ settings, derivatives, hessian, qp, incumbent }: Parts): boolean {
  const { basis, remainder, scaledResidual } = incumbent.best;
  if (derivatives.hasDifferences || basis !== "guess") return true;
  const isSlight = tendsToZero(remainder) || scaledResidual <= FLAT * settings.tolerance * remainder.range;
  return !isSlight || hessian.explored < qp.hessian.order - qp.activeCount;
}

/**
 * Puts an answer to the test of the functions' values: along the model's step, along the directions that keep the active
 * constraints, and along the variables that the steps have left idle. It needs the QP's factor at that point.
 */
export class Confirmation {
  /** The least change that counted in the last test. */
  significant = 0;
  private readonly direction: Float64Array;

  constructor(
    memory: Allocator,
    private readonly parts: Parts,
    private readonly irregular: Irregular,
  ) {
    this.direction = memory.vector(parts.problem.n);
  }

  /** After a `fall`, the lower point is the trial point. */
  *test(): Task<Finding> {
    const { problem, settings, iterates, derivatives, scaling, incumbent } = this.parts;
    const finding = yield* this.probe();
    if (finding !== "fall") return finding;
    const { current, trial } = iterates;
    const { multipliers, remainder, basis } = incumbent.best;
    const gain = -trial.lagrangianChangeFrom(current, multipliers);
    const move = relativeMove(
      trial.x.map((x, j) => x - current.x[j]),
      current.x,
      problem.x0,
      scaling.variables,
    );
    // Any fall shows that a guess was wrong, but a measurement may be forgiven one that does not matter.
    if (isNegligible({ ...remainder, gain, move: basis === "guess" ? Infinity : move }, settings.tolerance))
      return "rise";
    if (derivatives.noise.isKnownAt(current)) return finding;
    // Cancellation may make the values noisier than their size suggests.
    yield* derivatives.noise.measure(current, scaling.variables);
    return this.scrutiny().significant > gain ? yield* this.probe() : finding;
  }

  private scrutiny(): Scrutiny {
    const { settings, derivatives, incumbent } = this.parts;
    const { multipliers, remainder, basis } = incumbent.best;
    const isMeasured = basis !== "guess";
    const noise = this.parts.lagrangianNoise();
    const least = Math.max(
      resolution({ ...remainder, noise, variation: this.parts.variation }),
      MARGIN * Number.EPSILON * Math.abs(remainder.f),
    );
    this.significant = Math.max(
      MARGIN * Math.max(least, remainder.gain),
      negligibleGain({ ...remainder, move: Infinity }, settings.tolerance),
    );
    const bothSides = derivatives.hasDifferences || isMeasured;
    return { multipliers, significant: this.significant, resolution: least, bothSides, shape: isMeasured };
  }

  private *probe(): Task<Finding> {
    const { parts } = this;
    const probe = new ValueProbe(parts, this.scrutiny());
    if (doubtsModel(parts) && parts.scaling.objectivePeak > 0) {
      if (parts.derivatives.hasDifferences && (yield* this.probeForPole(probe))) return "fall";
      const finding = yield* this.probeFreeDirections(probe);
      if (finding !== "rise") return finding;
      if (parts.incumbent.best.basis !== "guess" && (yield* this.probeSlopes(probe))) return "fall";
    }
    return (yield* this.probeIdleVariables(probe)) ? "fall" : "rise";
  }

  /** Differences cannot resolve a pole at a constraint, but half of the way there shows it. */
  private *probeForPole(probe: ValueProbe): Task<boolean> {
    const { box, iterates, qp, incumbent } = this.parts;
    const { direction } = this;
    const { multipliers } = incumbent.best;
    if (multipliers.some((value, i) => i >= direction.length && value !== 0) && (yield* probe.fallsAt(qp.x, 1 / 2)))
      return true;
    for (let j = 0; j < direction.length; j++) {
      direction[j] =
        multipliers[j] === 0 ? 0 : (multipliers[j] > 0 ? box.lower[j] : box.upper[j]) - iterates.current.x[j];
    }
    if (direction.every((gap) => gap === 0)) return false;
    // Where no number is left in between, the bound itself must tell.
    const isLast = direction.every((gap, j) => iterates.current.x[j] + gap / 2 === iterates.current.x[j]);
    return (yield* probe.fallsAt(direction, isLast ? 1 : 1 / 2)) || iterates.trial.f === -Infinity;
  }

  /** The free columns of J are conjugate, and a step t along one should raise the Lagrangian by t²/2. */
  private *probeFreeDirections(probe: ValueProbe): Task<Finding> {
    const { derivatives, scaling, incumbent, qp } = this.parts;
    const { direction } = this;
    const n = direction.length;
    const free = n - qp.activeCount;
    const isGuess = incumbent.best.basis === "guess";
    const groups = derivatives.hasDifferences || !isGuess ? free : Math.min(free, MOST.groups);
    const aim = (group: number): number => {
      direction.fill(0);
      let members = 0;
      for (let k = qp.activeCount + group; k < n; k += groups, members++) {
        const downhill = qp.z[k] < 0 ? -1 : 1;
        for (let j = 0; j < n; j++) direction[j] += downhill * qp.hessian.get(j, k);
      }
      const reach = REACH / scaling.length(direction);
      const step = Math.sqrt((2 * PREDICTED_RISE * this.significant) / members);
      return step > 0 ? Math.min(step, reach) : reach;
    };
    const rises = derivatives.hasDifferences && isGuess ? yield* probe.screen(groups, direction, aim) : [];
    for (let group = 0; group < groups; group++) {
      const finding = rises[group] ? "rise" : yield* probe.along(direction, aim(group));
      if (finding === "fall" || finding === "kink") return finding;
    }
    return "rise";
  }

  /** Rounding can rob J of a direction. So a steep slope that is left must be shown to end before it gains anything. */
  private *probeSlopes(probe: ValueProbe): Task<boolean> {
    const { scaling, incumbent } = this.parts;
    const { direction } = this;
    for (const [j, slope] of incumbent.best.residual.entries()) {
      const step = (MARGIN * this.significant) / Math.abs(slope);
      if (!(step <= REACH * scaling.variables[j])) continue;
      direction.fill(0)[j] = -Math.sign(slope);
      if ((yield* probe.fallsAt(direction, step)) && (yield* probe.along(direction, step)) === "fall") return true;
    }
    return false;
  }

  private *probeIdleVariables(probe: ValueProbe): Task<boolean> {
    const { parts, direction, irregular } = this;
    const { box, scaling } = parts;
    const sizes = scaling.variables;
    const dormant: number[] = [];
    for (let j = 0; j < sizes.length; j++) if (isDormant(parts, j)) dormant.push(j);
    for (const j of dormant.length <= MOST.variables ? dormant : []) {
      direction.fill(0)[j] = sizes[j];
      if ((yield* probe.along(direction, REACH)) === "fall") return true;
    }
    direction.fill(0);
    for (const j of dormant) direction[j] = irregular.step(box, j, parts.iterates.current.x[j], sizes[j], REACH);
    if (dormant.length > 1 && (yield* probe.fallsAt(direction, 1))) return true;

    // Moving twins apart keeps the constraints to first order, by their symmetry.
    direction.fill(0);
    for (let j = 0; j < sizes.length; j++) {
      const twin = twinOf(parts, j);
      if (twin < 0) continue;
      direction[j] += sizes[j];
      direction[twin] -= sizes[j];
    }
    return yield* probe.fallsAt(direction, REACH);
  }
}
