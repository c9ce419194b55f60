import type { Allocator } from "@karush/linalg/internal";
import { Grade, isDegenerate, resolution, sizeOfObjective, type Task } from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";
import { checkWithLeastSquares } from "./least-squares-multipliers.ts";
import { MeasuredCurvature } from "./measured-curvature.ts";

/** The remedies in order. A measurement starts from B, so it is worth repeating, to refine itself. */
const LADDER = ["measure", "measure", "calibrate", "restart", "measure", "measure"] as const;

/** A fall in f earns a new climb of the ladder if it has these shares of the tolerance, and of what seems left. */
const NEW_CLIMB = { ofTolerance: 0.01, ofGain: 1e-4 };

/** What to do when the iteration stops at a feasible point that is not confirmed: B or the gradients may be wrong. */
export class StationarityRecovery {
  private readonly curvature: MeasuredCurvature;
  private rung = 0;
  private isPolished = false;
  private lastF: number = Infinity;

  constructor(
    memory: Allocator,
    private readonly parts: Parts,
  ) {
    const { box, iterates, derivatives, scaling, gradients, qp, hessian, scratch } = parts;
    const factor = qp.hessian;
    this.curvature = new MeasuredCurvature(memory, {
      scratch,
      box,
      iterates,
      derivatives,
      scaling,
      gradients,
      factor,
      hessian,
    });
  }

  /** Returns whether the iteration should go on. */
  *recover(): Task<boolean> {
    const { settings, notices, derivatives, scaling, gradients, incumbent } = this.parts;
    const { remainder } = incumbent.latest;
    if (incumbent.best.grade >= Grade.acceptable && (incumbent.best.basis !== "guess" || this.rung > 0))
      return yield* this.polish();
    const fall = this.lastF - remainder.f - resolution(remainder);
    if (fall > NEW_CLIMB.ofTolerance * settings.tolerance * sizeOfObjective(remainder)) {
      if (fall > NEW_CLIMB.ofGain * Math.min(remainder.gain, Math.abs(remainder.f))) this.rung = 0;
    }
    this.lastF = remainder.f;

    const remedy = LADDER.at(this.rung++);
    // Where multipliers grow without limit the QP's lag behind, and no curvature mends that.
    if (remedy === "restart" || (this.rung === 1 && isDegenerate(incumbent.latest, scaling))) {
      notices?.send("restart", "the steps make no progress");
      yield* checkWithLeastSquares(this.parts, false);
      if (incumbent.best.grade >= Grade.acceptable) return false;
    } else if (remedy === "measure") yield* this.measure();
    else if (remedy === "calibrate" && derivatives.calibration) {
      yield* gradients.calibrate(0);
      yield* this.measure();
    }
    return remedy !== undefined;
  }

  /** An answer that is nearly `optimal` gets one try with the most accurate differences. Returns whether it does. */
  private *polish(): Task<boolean> {
    const { settings, derivatives, gradients, incumbent } = this.parts;
    const { grade, optimality } = incumbent.best;
    const isNear = grade === Grade.acceptable && optimality <= Math.sqrt(settings.tolerance);
    if (this.isPolished || !isNear || derivatives.calibration === undefined) return false;
    this.isPolished = true;
    yield* gradients.extrapolate();
    return true;
  }

  /** Makes the next step Newton's. It needs the QP's factor at the current point. */
  *measure(): Task {
    // The measurement has the last word on an answer that was only guessed.
    this.parts.incumbent.refute();
    this.parts.notices?.send("recovery", "the curvature is measured by differences of gradients");
    yield* this.curvature.measure(this.parts.subproblem.multipliers);
  }
}
