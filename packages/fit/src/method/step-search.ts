import type { Task } from "@karush/problem/internal";
import { addScaled, norm } from "../vectors.ts";
import type { LocalModel } from "./local-model.ts";
import type { Step } from "./subproblem.ts";
import { RATIO, TrustRegion } from "./trust-region.ts";

/**
 * Corrections may add up to this share of the step, and go on while each leaves at most that share of the shortfall.
 */
const CORRECTION = { mostLength: 0.5, mostShortfall: 0.5 };

/** A step that removes this share of f shows that the residuals are small, and that S is not needed. */
const FAST = 0.2;

/** Otherwise the next step takes S if that would have left less than this share of the error in the prediction. */
const BETTER = 0.5;

/** Each good step multiplies the caution of a robust fit by the first, down to the second. A poor one undoes that. */
const CAUTION = { factor: 0.1, least: 1e-6 };

/** Finds a step that lowers f, within a trust region. */
export class StepSearch {
  readonly region: TrustRegion = new TrustRegion();

  constructor(private readonly model: LocalModel) {}

  /** Sets the scaling for a model that has just been built, and the radius if there is none. */
  rescale(): void {
    const { region } = this;
    const { gaussNewton, jacobian, subproblem, trials } = this.model;
    const { x } = trials.current;
    const size = Math.sqrt(gaussNewton.spread);
    subproblem.scales = region.rescale(gaussNewton.norms, (j) => (size || 1) / jacobian.lengthOf(x, j));
    region.radius ||= Math.max(subproblem.lengthOf(x), size);
  }

  /** Shrinks the region until a step succeeds, and leaves its end as the trial point. Returns whether there was one. */
  *run(): Task<boolean> {
    const { model, region } = this;
    const { gaussNewton, secondOrder, subproblem, trials } = model;
    const slope = norm(gaussNewton.gradient.map((entry, j) => entry / subproblem.scales[j]));
    for (;;) {
      const step = region.step((damping) => model.step(damping, secondOrder.isTrusted), slope);
      if (step === undefined || step.length === 0) return false;
      model.multipliers = step.multipliers;
      const { noise } = model;
      const predicted = model.reduction(step.p, secondOrder.isTrusted);
      let actual = yield* trials.take(step, gaussNewton.gradient);
      if (predicted > noise) {
        actual = yield* this.correct(step, predicted, actual);
        this.learn(step, actual, actual / predicted);
        if (actual > RATIO.sufficient * predicted) return true;
      } else {
        // f cannot judge this step. An undamped one is taken on the gradient's word.
        if (actual > noise || (actual >= -noise && region.damping === 0)) return true;
        if (!secondOrder.isTrusted || model.isMeasured) return false;
        secondOrder.isTrusted = false;
      }
    }
  }

  /**
   * In a curved valley a straight step runs up the wall. The trial point shows how the residuals bend, and further
   * solves with the same factor follow them. Returns the greatest fall in f.
   */
  private *correct(step: Step, predicted: number, uncorrected: number): Task<number> {
    const { gaussNewton, subproblem, trials } = this.model;
    let actual = uncorrected;
    for (let limit = Infinity; actual < RATIO.good * predicted && predicted - actual < limit; ) {
      limit = CORRECTION.mostShortfall * (predicted - actual);
      const gradient = gaussNewton.correctedGradient(trials.current, trials.trial);
      const corrected = subproblem.solve(gradient, trials.current);
      const length = corrected ? subproblem.lengthOf(addScaled(corrected.p, -1, step.p)) : NaN;
      if (corrected && length <= CORRECTION.mostLength * step.length)
        actual = yield* trials.takeIfBetter(corrected, gradient, actual);
    }
    return actual;
  }

  /** Sets the radius, the caution and the choice of model by how well the step was predicted. */
  private learn({ p, length }: Step, actual: number, ratio: number): void {
    const { model } = this;
    this.region.update(ratio, length);
    if (ratio > RATIO.good) model.caution = Math.max(model.caution * CAUTION.factor, CAUTION.least);
    else if (!(ratio > RATIO.poor)) model.caution = Math.min(model.caution / CAUTION.factor, 1);
    if (model.isMeasured || Number.isNaN(actual)) return;
    const errorOf = (withSecondOrder: boolean): number => Math.abs(actual - model.reduction(p, withSecondOrder));
    model.secondOrder.isTrusted = actual < FAST * model.gaussNewton.spread && errorOf(true) < BETTER * errorOf(false);
  }
}
