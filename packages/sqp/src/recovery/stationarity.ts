import type { Allocator } from "@karush/linalg/internal";
import { Grade, type PrecisionEvidence, type Task } from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";
import { checkWithLeastSquares } from "./least-squares-multipliers.ts";
import { MeasuredCurvature } from "./measured-curvature.ts";
import type { Nudge } from "./nudge.ts";

/** The remedies in order. A measurement starts from B, so after a restart it is worth repeating, to refine itself. */
const LADDER = ["measure", "restart", "calibrate", "measure", "measure", "nudge"] as const;

/** A fall in f by this share of the tolerance earns a new climb of the ladder. */
const NEW_CLIMB = 0.01;

/** A relative fall in f that shows that Newton's steps have gained nothing. */
const NO_FALL = 1e-9;

/** The least rise seen understates the noise by about this factor. A rise above this share of f's size is no noise. */
const ROUGHNESS = { factor: 10, most: 1e-7 };

/** How far to move, as a share of the variables' sizes, to see slopes of their true size. */
const NUDGE = 0.1;

/** What to do when the iteration stops at a feasible point that is not stationary: B or the multipliers may be wrong. */
export class StationarityRecovery {
  private readonly curvature: MeasuredCurvature;
  private rung = 0;
  private nudged = false;
  private lastF: number = Infinity;
  /** The last remedy measured the curvature and found it positive. */
  private isConvex = false;

  constructor(
    memory: Allocator,
    private readonly parts: Parts,
    private readonly nudge: Nudge,
  ) {
    const { box, iterates, derivatives, scaling, gradients, qp, hessian } = parts;
    const factor = qp.hessian;
    this.curvature = new MeasuredCurvature(memory, { box, iterates, derivatives, scaling, gradients, factor, hessian });
  }

  /** Returns whether the iteration should go on. */
  *recover(): Task<boolean> {
    const { settings, notices, scaling, gradients, subproblem, lineSearch, merit, incumbent } = this.parts;
    const { current } = this.parts.iterates;
    const size = scaling.magnitude(current.f);
    const fall = (this.lastF - current.f) / size;
    if (this.rung > 0 && incumbent.reconsider(this.evidence(this.isConvex && fall <= NO_FALL), settings)) return false;
    // Cancellation makes f noisier than its size suggests. Within that noise the gradient must lead.
    const mostNoise = ROUGHNESS.most * Math.max(size, scaling.objectiveSize);
    if (lineSearch.roughness <= mostNoise) merit.seenNoise = ROUGHNESS.factor * lineSearch.roughness;
    if (fall > NEW_CLIMB * settings.tolerance) this.rung = 0;
    this.lastF = current.f;
    this.isConvex = false;

    const remedy = LADDER.at(this.rung++);
    if (remedy === "measure") {
      notices?.send("recovery", "the curvature is measured by differences of gradients");
      this.isConvex = yield* this.curvature.measure(subproblem.multipliers);
    } else if (remedy === "restart") {
      notices?.send("restart", "the steps make no progress");
      checkWithLeastSquares(this.parts, false);
    } else if (remedy === "calibrate") yield* gradients.calibrate();
    else if (remedy === "nudge") return yield* this.lookAtSlopes();
    return remedy !== undefined && incumbent.best.grade !== Grade.optimal;
  }

  /** `isNewton`: the direction comes from a measured, positive curvature, and has brought no gain. */
  private evidence(isNewton: boolean): PrecisionEvidence {
    const { iterates, derivatives, direction, merit, termination, incumbent } = this.parts;
    return {
      f: iterates.current.f,
      noise: merit.noise,
      error: incumbent.latest.error,
      noiseGain: derivatives.noiseGain,
      hasDifferences: derivatives.hasDifferences,
      newtonStep: isNewton ? { gain: termination.remainingGain, length: direction.length } : undefined,
    };
  }

  /** A start beside the answer has shown only small slopes, against which the rounding in f looks large. */
  private *lookAtSlopes(): Task<boolean> {
    const { scaling, hessian, incumbent } = this.parts;
    const seemsTiny = scaling.objectivePeak < 1;
    if (this.nudged || !seemsTiny || incumbent.best.grade > Grade.feasible) return false;
    this.nudged = true;
    if (!(yield* this.nudge.apply(NUDGE))) return false;
    hessian.restart();
    return true;
  }
}
