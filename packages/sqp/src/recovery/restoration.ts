import type { Allocator } from "@karush/linalg/internal";
import type { Step } from "@karush/problem";
import { Interrupt, isFeasible, type Task, valuePrecision } from "@karush/problem/internal";
import { blankStep } from "../iteration/blank-step.ts";
import type { Parts } from "../iteration/parts.ts";
import { GaussNewton } from "./gauss-newton.ts";

/** `minimal`: the violation is at a local minimum above the goal. `stuck`: the edge of a domain is in the way. */
export type RestorationOutcome = "restored" | "unfinished" | "minimal" | "stuck";

/** The damping, relative to the squared norms of the Jacobian's columns: at first, and its limits. */
const DAMPING = { first: 1e-3, least: 1e-30, most: 1e30, fastestFall: 0.1 };

/** A step that achieves less than the first share of its predicted fall is corrected; below the second, it is refused. */
const RATIO = { good: 0.75, least: 1e-4 };

/** θ has settled after this many steps in a row that each lower it by less than a share: a rough one, or a fine one. */
const SETTLED = { steps: 3, rough: 1e-3, fine: 1e-7 };

/** Such a step counts only if the model's `stationarity` is this small, or it gains far less. */
const FLAT = { cosine: 1e-4, farLess: 1e-3 };

/** A step that leaves more than this share of θ suggests that the violations will stay large (Fletcher and Xu). */
const SLOW = 0.8;

/** A domain most often ends at a bound, so a step that fails there may succeed at this share of its length. */
const ALMOST = 0.99;

/** θ is stationary when the violations are this nearly orthogonal to every column of the Jacobian. */
const ORTHOGONAL = 1e-8;

/** A predicted fall within this many times the noise in θ could not be seen. */
const NOISE_ALLOWANCE = 4;

/** Phase −1: lowers the violation alone, by Levenberg-Marquardt steps. */
export class Restoration {
  private readonly model: GaussNewton;
  private damping = 0;
  /** A full step has met an infinite slope, so steps stop just short. */
  private stopsShort = false;
  /** Steps since a trial point was outside a function's domain. */
  private sinceEdge: number = Infinity;

  constructor(
    memory: Allocator,
    private readonly parts: Parts,
  ) {
    const { workingSet, box, evaluator, derivatives, scaling, settings, qp, scratch } = parts;
    const { rows } = workingSet;
    const { rowBounds } = evaluator;
    this.model = new GaussNewton(memory, {
      qp,
      scratch,
      rows,
      box,
      rowBounds,
      derivatives,
      scaling,
      settings,
      budget: parts.setup.budget,
    });
  }

  /** The last direction that was tried. */
  get d(): Float64Array {
    return this.model.d;
  }

  /** Works until the point is feasible or ψ is at most `goal`, but takes at most `steps` steps. */
  *restore(goal: number, steps: number): Task<RestorationOutcome> {
    const { scaling, journal } = this.parts;
    const last = journal.history.length + steps;
    // Rows of like size make the better steps, but a claim of infeasibility is about the caller's own rows.
    this.model.units.set(scaling.rows);
    const outcome = yield* this.descend(goal, last, SETTLED.rough);
    if (outcome !== "minimal") return outcome;
    this.model.units.fill(1);
    return yield* this.descend(goal, last, SETTLED.fine);
  }

  private *descend(goal: number, last: number, negligible: number): Task<RestorationOutcome> {
    const { setup, settings, iterates, derivatives, scaling, gradients, journal } = this.parts;
    const { model } = this;
    model.columnNorms.fill(0);
    model.curvature.isKnown = false;
    model.isCurved = false;
    this.damping = DAMPING.first;
    for (let idle = 0; idle < SETTLED.steps; ) {
      if (derivatives.failure >= 0) return "stuck";
      if (iterates.current.infeasibility <= goal || isFeasible(iterates.current, scaling, settings)) return "restored";
      this.parts.offerCurrent(undefined);
      if (journal.reasonToStop !== undefined) throw new Interrupt(journal.reasonToStop);
      if (journal.history.length >= last) return "unfinished";

      this.sinceEdge++;
      const before = model.measure(iterates.current);
      const pointsBefore = setup.budget.points;
      if (!(before < Infinity)) return "stuck";
      if (!(yield* this.findStep(before))) break;
      const evaluations = setup.budget.points - pointsBefore;
      const length = scaling.length(model.d);
      model.curvature.prepare(iterates.current, iterates.trial, model.units);
      if (!(yield* gradients.moveOrStay())) {
        if (this.stopsShort) return "stuck";
        this.stopsShort = true;
        continue;
      }
      model.curvature.update();
      model.isCurved = model.curvature.isKnown && model.measure(iterates.current) > SLOW * before;
      journal.record(this.describeStep(length, evaluations), iterates.current.x);
      yield journal.pending;
      const little = model.stationarity <= FLAT.cosine ? negligible : FLAT.farLess * negligible;
      idle = before - model.measure(iterates.current) <= little * before ? idle + 1 : 0;
    }
    return this.sinceEdge <= SETTLED.steps && model.stationarity > FLAT.cosine ? "stuck" : "minimal";
  }

  /** Raises the damping until θ falls, at the trial point. Returns false if it cannot. */
  private *findStep(before: number): Task<boolean> {
    const { settings, iterates, scaling, qp, workingSet, gradients } = this.parts;
    const { current, trial } = iterates;
    const longest = settings.tuning.maxDirection * (scaling.length(current.x) + 1);
    const { model } = this;
    // The SQP's active set and multipliers are those of the point that is now left behind.
    qp.keepActive(0);
    for (let growth = 2; this.damping < DAMPING.most; this.damping *= growth, growth *= 2) {
      const predicted = yield* model.solve(current, this.damping);
      if (
        model.stationarity <= ORTHOGONAL ||
        Math.abs(predicted) <= NOISE_ALLOWANCE * valuePrecision(settings) * before
      ) {
        return false;
      }
      if (!(predicted > 0 && scaling.length(model.d) <= longest)) continue;
      if (!(yield* this.tryStep())) return false;
      if (before - model.measure(trial) < RATIO.good * predicted && (yield* model.correct(current, trial)))
        yield* this.tryStep();

      const ratio = (before - model.measure(trial)) / predicted;
      if (ratio > RATIO.least && iterates.trialKeepsWithin(settings.maxViolation)) {
        // Nielsen's rule: the damping follows the model's accuracy smoothly.
        const factor = Math.max(DAMPING.fastestFall, 1 - (2 * ratio - 1) ** 3);
        this.damping = Math.max(DAMPING.least, this.damping * factor);
        return true;
      }
      if (workingSet.admitViolated(current, trial)) yield* gradients.fetch() ?? [];
    }
    return false;
  }

  /** Evaluates the model's step. Returns false if rounding leaves no step. */
  private *tryStep(): Task<boolean> {
    const { iterates, notices } = this.parts;
    if (!this.moveTrial(this.stopsShort ? ALMOST : 1)) return false;
    yield iterates.evaluateTrial();
    iterates.reportFailure(notices);
    if (iterates.trial.failure >= 0 && this.moveTrial(ALMOST)) {
      yield iterates.evaluateTrial();
    }
    if (iterates.trial.failure >= 0) this.sinceEdge = 0;
    return true;
  }

  private moveTrial(share: number): boolean {
    const { box, iterates } = this.parts;
    const { current, trial } = iterates;
    for (let j = 0; j < trial.x.length; j++) trial.x[j] = box.advance(j, current.x[j], share * this.model.d[j]);
    return !trial.coincidesWith(current);
  }

  private describeStep(length: number, evaluations: number): Step {
    const { iterates, scaling, workingSet, incumbent, journal } = this.parts;
    const { current } = iterates;
    const step = blankStep();
    step.iteration = journal.history.length + 1;
    step.f = current.values[current.objectiveIndex];
    step.violation = current.violation;
    step.penalty = current.infeasibility;
    step.infeasibility = current.infeasibility;
    step.bindingThreshold = workingSet.threshold;
    step.optimality = incumbent.latest.optimality;
    step.workingSetSize = workingSet.rows.count;
    step.xNorm = scaling.length(current.x);
    step.directionNorm = length;
    step.searchEvaluations = evaluations;
    return step;
  }
}
