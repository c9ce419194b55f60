import { Code, Interrupt, type Task } from "@karush/problem/internal";
import type { Constraints } from "./evaluation/constraints.ts";
import { checkJacobian, undefinedDerivative } from "./evaluation/diagnosis.ts";
import type { Point } from "./evaluation/point.ts";
import type { Setup } from "./input/setup.ts";
import type { Factors } from "./method/factors.ts";
import { Iteration } from "./method/iteration.ts";
import { LocalModel } from "./method/local-model.ts";
import { Probes } from "./method/probes.ts";
import type { Finding, Outcome } from "./outcome/finding.ts";
import { grownVariables, isConverged } from "./outcome/verdict.ts";

/** The steps that a restart has to get below the point that it left. */
const TRIAL_STEPS = 30;

/** A variable has not settled while a step would change it by this share. */
const UNSETTLED = 0.1;

/** Iterates until the fit comes to rest, and goes on from any lower ground that can be found nearby. */
export class Driver {
  private readonly model: LocalModel;
  private readonly iteration: Iteration;
  private readonly probes: Probes;
  private finding: Finding | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly factors: Factors,
    constraints: Constraints,
    start: Point,
  ) {
    this.model = new LocalModel(setup, factors, constraints, start);
    this.iteration = new Iteration(setup, this.model);
    this.probes = new Probes(setup, this.model, this.model.trials);
  }

  /** A limit or an abort ends it with an outcome too; only an exception from the caller passes through. */
  *solve(): Task<Outcome> {
    const { setup, model } = this;
    let code: Code;
    let cause: string | undefined;
    try {
      code = yield* this.descend();
      if (code === Code.objectiveFails) cause = undefinedDerivative(setup, model.jacobian, model.constraints);
      else if (this.finding && setup.residuals.hasJacobian && !isConverged(this.finding, setup.settings)) {
        cause = yield* checkJacobian(setup, model.jacobian, this.finding.point);
      }
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    }
    const { finding } = this;
    return {
      code,
      point: finding?.point ?? model.trials.current,
      iterations: this.iteration.iterations,
      finding,
      cause,
    };
  }

  private *descend(): Task<Code> {
    const { iteration, probes } = this;
    const { trials } = this.model;
    const { loss, settings } = this.setup;
    loss.widen(trials.current.residuals);
    for (;;) {
      const code = yield* iteration.run(settings.maxIterations);
      if (code !== Code.kkt && code !== Code.noStep) return code;
      const finding = this.examine();
      // No fit is better than an exact one.
      const isExact = finding.point.f <= probes.margin;
      if (!isExact && (yield* probes.findLower(finding.directions))) {
        if (iteration.iterations >= settings.maxIterations) return Code.iterationLimit;
        trials.accept();
        if (!(yield* iteration.report())) return Code.stopped;
        continue;
      }
      this.finding = isExact ? finding : this.withDoubts(finding);
      if (isExact || !(yield* this.escapes(this.finding))) return code;
      this.finding = undefined;
    }
  }

  /**
   * A straight probe cannot follow a curved valley, or leave a saddle of higher order, but the iteration can. Restarts
   * it a little way along the undetermined directions, and returns whether it has then found lower ground.
   */
  private *escapes(finding: Finding): Task<boolean> {
    const { iteration, probes } = this;
    const { trials } = this.model;
    if (finding.directions.undetermined.length === 0) return false;
    const target = finding.point.f - probes.margin;
    finding.point = finding.point.copy();
    for (const sign of [1, -1]) {
      if (!(yield* probes.kick(finding.directions, sign))) continue;
      trials.accept();
      const code = yield* iteration.run(
        Math.min(iteration.iterations + TRIAL_STEPS, this.setup.settings.maxIterations),
      );
      if (trials.current.f < target && code !== Code.objectiveFails) this.finding = undefined;
      if (code === Code.stopped) throw new Interrupt(code);
      if (this.finding === undefined || code === Code.objectiveFails) break;
    }
    return this.finding === undefined;
  }

  private examine(): Finding {
    const { constraints, jacobian, gaussNewton, gradient, subproblem, trials, noise } = this.model;
    const { newton, gain } = this.iteration;
    const { x, rows } = trials.current;
    const multipliers = newton?.multipliers ?? this.model.multipliers;
    const active = [...multipliers.keys()].filter((i) => {
      const [lower, upper] = subproblem.sidesOf(i);
      return multipliers[i] !== 0 || lower === upper;
    });
    const normals = active.map((i) => subproblem.gradientOf(i));
    const errors = jacobian.errors.map((error) => error || 1);
    return {
      point: trials.current,
      gradient,
      lagrangianGradient: constraints.subtractFrom(gradient, multipliers),
      multipliers,
      rowSizes: rows.map((value, i) =>
        constraints.termsOf(
          i,
          x.map((entry, j) => Math.max(Math.abs(entry), jacobian.lengthOf(x, j))),
          value,
        ),
      ),
      gain,
      move: newton
        ? Math.max(...x.map((value, j) => Math.abs(newton.p[j]) / Math.max(Math.abs(value), this.setup.sizes[j])))
        : Infinity,
      spread: gaussNewton.spread,
      noise,
      residualNoise: jacobian.magnitudes.noise,
      directions: this.factors.directions.find(gaussNewton.plainFactor(), errors, normals),
      onPlateau: [],
      runaways: [],
    };
  }

  /** Adds the reasons why there may be more to gain than the model can see. */
  private withDoubts(finding: Finding): Finding {
    const overweight = finding.directions.undetermined.length > 0 ? this.setup.residuals.overweight : undefined;
    return { ...finding, onPlateau: this.probes.onPlateau, runaways: this.runaways(finding), overweight };
  }

  /** Far along an asymptote, either Gauss and Newton's step stays long, or the Jacobian loses the rank to show it. */
  private runaways({ point: { x }, directions }: Finding): number[] {
    const step = this.model.step(0, false);
    const hasLostRank = this.model.gaussNewton.rank < this.iteration.highestRank;
    return grownVariables(this.setup, x).filter(
      (j) => Math.abs((step?.p[j] ?? 0) / x[j]) > UNSETTLED || (hasLostRank && directions.isUndetermined[j]),
    );
  }
}
