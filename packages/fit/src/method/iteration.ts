import { Code, isThenable, type Task } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { LocalModel } from "./local-model.ts";
import { StepSearch } from "./step-search.ts";
import type { Step } from "./subproblem.ts";

/** The residuals are brought within this share of the tolerance, since the parameters err by more than they do. */
const AIM = 1e-2;

/** With this share of f left to gain, the end is a step or two away, and the Jacobian should be precise. */
const NEAR_END = 1e-10;

/** With this share left, a widened loss has done its work. */
const NEAR_WIDENED_END = 1e-2;

/** Where only the gradient guides the steps, each must leave less than this share of the gain. */
const PROGRESS = 0.75;

/** Levenberg and Marquardt's method in a trust region, on points that all satisfy the constraints. */
export class Iteration {
  iterations = 0;
  /** The undamped step from the current point, and the change in f that it promises. */
  newton: Step | undefined;
  gain: number = NaN;
  highestRank = 0;
  private readonly search: StepSearch;
  /** The share of f that may be left to gain. */
  private readonly aim: number;

  constructor(
    private readonly setup: Setup,
    private readonly model: LocalModel,
  ) {
    this.search = new StepSearch(model);
    this.aim = (AIM * setup.settings.tolerance) ** 2;
  }

  /** Iterates from the current point, as if from a new start, and says why it stopped. */
  *run(mostIterations: number): Task<Code> {
    const { model, search } = this;
    const { loss } = this.setup;
    model.restart();
    search.region.reset();
    let lastGain = Infinity;
    for (let isDefined = yield* model.linearize(); isDefined; ) {
      this.measureGain();
      const isStationary = this.isStationary(lastGain);
      if (!isStationary && this.iterations >= mostIterations) return Code.iterationLimit;
      if (!isStationary && (yield* search.run())) {
        lastGain = this.gain;
        isDefined = yield* this.advance();
        if (!(yield* this.report())) return Code.stopped;
        continue;
      }
      // No step is to be had from this model. Stop only if it cannot be made better.
      if (loss.isWidened) loss.narrow();
      else if (!model.isPrecise && !(this.isWithin(this.aim) && this.isPreciseEnough())) yield* model.sharpen();
      else if (isStationary) return Code.kkt;
      else if (!model.isMeasured) yield* model.measureCurvature();
      else return Code.noStep;
      if (!isStationary) search.region.reset();
      lastGain = Infinity;
      isDefined = yield* model.linearize();
    }
    return Code.objectiveFails;
  }

  /** Counts a step, and returns whether the caller lets the fit go on. */
  *report(): Task<boolean> {
    const { options, asynchronous } = this.setup;
    const { x, f } = this.model.trials.current;
    this.iterations++;
    const answers = [options.onIteration?.({ iteration: this.iterations, x: x.slice(), f })];
    if (asynchronous && isThenable(answers[0])) yield answers[0].then((settled) => answers.push(settled));
    return !answers.includes(false);
  }

  private measureGain(): void {
    const { model } = this;
    this.search.rescale();
    this.highestRank = Math.max(this.highestRank, model.gaussNewton.rank);
    // A secant S may be wrong, and must not vouch for a point.
    const exact = model.isMeasured ? model.step(0, true) : undefined;
    this.newton = exact ?? model.step(0, false);
    this.gain = this.newton ? Math.abs(model.reduction(this.newton.p, exact !== undefined)) : Infinity;
    if (this.newton && this.isWithin(NEAR_END)) model.multipliers = this.newton.multipliers;
  }

  /**
   * Whether the Jacobian's errors can neither hide a direction, nor move the answer by what the tolerance would show.
   */
  private isPreciseEnough(): boolean {
    const { isPrecise, gaussNewton } = this.model;
    return (
      isPrecise || (gaussNewton.rank === this.setup.n && gaussNewton.spuriousGain <= this.aim * gaussNewton.spread)
    );
  }

  private isWithin(share: number): boolean {
    return this.gain <= share * this.model.gaussNewton.spread;
  }

  private isStationary(lastGain: number): boolean {
    const { gain, model } = this;
    if (this.isWithin(this.aim)) return true;
    if (gain <= model.jacobian.magnitudes.noise ** 2) return true;
    if (!model.isPrecise && gain <= model.gaussNewton.spuriousGain) return true;
    return gain <= model.noise && gain >= PROGRESS * lastGain;
  }

  /** Moves to the trial point. Returns whether the derivatives exist there. */
  private *advance(): Task<boolean> {
    const { model } = this;
    const { loss } = this.setup;
    if (!loss.isWidened) return yield* model.advance(this.isWithin(NEAR_END) && !this.isPreciseEnough());
    // The loss changes with this step, so S has nothing to learn from it.
    model.trials.accept();
    if (this.isWithin(NEAR_WIDENED_END)) loss.narrow();
    else loss.follow(model.trials.current.residuals);
    return yield* model.linearize();
  }
}
