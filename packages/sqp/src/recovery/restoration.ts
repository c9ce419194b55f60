import type { Step } from "../api/result.ts";
import type { Task } from "../evaluation/pending.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { K } from "../iteration/knobs.ts";
import { Interrupt } from "../outcome/codes.ts";
import { GaussNewton } from "./gauss-newton.ts";

/** `minimal`: the violation is at a local minimum above the goal. `stuck`: it is not, but no step lowers it. */
export type RestorationOutcome = "restored" | "minimal" | "stuck";

/** Phase −1: lowers the violation alone, by Levenberg-Marquardt steps. It spends the Hessian's factor. */
export class Restoration {
  private readonly model: GaussNewton;
  private damping = 0;

  static room(n: number, m: number): number {
    return GaussNewton.room(n, m);
  }

  constructor(private readonly iteration: Iteration) {
    this.model = new GaussNewton(iteration);
  }

  /** Works until the point is feasible, or ψ is at most `goal`. */
  *restore(goal: number): Task<RestorationOutcome> {
    const { scaling } = this.iteration.context;
    // Rows of like size make the better steps, but a claim of infeasibility is about the caller's own rows.
    if (K.plain !== 1) {
      this.model.units.set(scaling.rows);
      const outcome = yield* this.descend(goal, K.rough ?? 1e-4);
      if (outcome === "restored") return outcome;
    }
    for (let i = 0; i < scaling.rows.length; i++) this.model.units[i] = 1;
    return yield* this.descend(goal, 1e-10);
  }

  /** Ends as `minimal` once steps lower θ by less than the share `patience`. */
  private *descend(goal: number, patience: number): Task<RestorationOutcome> {
    const { context, workingSet, journal, finalCheck } = this.iteration;
    const { model } = this;
    model.columnNorms.fill(0);
    this.damping = K.mu0 ?? 1e-3;
    for (let idle = 0; ; ) {
      if (context.current.infeasibility <= goal || context.isFeasible(context.current)) return "restored";
      finalCheck.offerUnchecked();
      if (journal.ban !== undefined) throw new Interrupt(journal.ban);
      const before = model.measure(context.current);
      const evaluations = yield* this.findStep(before);
      if (evaluations === 0) return model.stationarity <= 1e-3 || K.stuck !== 1 ? "minimal" : "stuck";
      const length = context.scaling.length(context.qp.x);
      context.move();
      yield* workingSet.refresh();
      journal.record(this.describeStep(length, evaluations));
      if (context.derivatives.failure >= 0) return "stuck";
      idle = before - model.measure(context.current) <= patience * before ? idle + 1 : 0;
      if (idle >= 3) return "minimal";
    }
  }

  /** Raises the damping until θ falls. Returns how many points that took, or 0 if θ cannot fall. */
  private *findStep(before: number): Task<number> {
    const { context, workingSet } = this.iteration;
    const { n, box, current, trial, evaluator, settings, qp } = context;
    const { model } = this;
    const noise = 4 * Math.max(Number.EPSILON, settings.functionPrecision) * before;
    for (let growth = 2, evaluations = 0; this.damping < 1e30; growth *= 2) {
      const predicted = model.solve(this.damping);
      if (model.stationarity <= 1e-8 || Math.abs(predicted) <= noise) return 0;
      if (predicted > 0) {
        for (let j = 0; j < n; j++) trial.x[j] = box.project(j, current.x[j] + qp.x[j]);
        if (trial.x.every((value, j) => value === current.x[j])) return 0;
        yield evaluator.evaluate(trial);
        evaluations++;
        const ratio = (before - model.measure(trial)) / predicted;
        const allowed = current.infeasibility > settings.maxViolation || trial.infeasibility <= settings.maxViolation;
        if (ratio > 1e-4 && allowed) {
          // Nielsen's rule: the damping follows the model's accuracy smoothly.
          this.damping = Math.max(1e-30, this.damping * Math.max(K.muFall ?? 0.1, 1 - (2 * ratio - 1) ** 3));
          return evaluations;
        }
        if (workingSet.admitViolated(trial)) yield* workingSet.fetch() ?? [];
      }
      this.damping *= growth;
    }
    return 0;
  }

  private describeStep(length: number, evaluations: number): Step {
    const { current, scaling } = this.iteration.context;
    return {
      ...this.iteration.describeStep(),
      objectiveScale: 0,
      penalty: current.infeasibility,
      optimality: this.model.stationarity,
      projectedGradient: 0,
      singular: false,
      negativeMultiplier: 0,
      damping: 0,
      xNorm: scaling.length(current.x),
      directionNorm: length,
      phase: -1,
      stepSize: 1,
      searchEvaluations: evaluations,
      slope: 0,
      directionScale: 1,
      cosine: 0,
      update: "skipped",
      curvatureRatio: 0,
      curvatureCorrection: 0,
      qpOutcome: 0,
      slackPenalty: 0,
      slackNorm: 0,
    };
  }
}
