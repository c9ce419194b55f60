import type { InteriorSettings } from "@karush/problem";
import { Code, type Task } from "@karush/problem/internal";
import type { PrimalDual } from "./form/primal-dual.ts";
import { maxNorm } from "./form/vectors.ts";
import type { KktSystem } from "./newton/kkt-system.ts";
import { NewtonStep } from "./newton/newton-step.ts";
import type { FinalCheck } from "./outcome/final-check.ts";
import type { Journal } from "./outcome/journal.ts";
import { Termination } from "./outcome/termination.ts";
import { BarrierParameter } from "./search/barrier-parameter.ts";
import { LineSearch } from "./search/line-search.ts";

/** The primal-dual interior-point iteration, after Wächter and Biegler. */
export class Iteration {
  readonly barrierParameter: BarrierParameter;
  readonly newton: NewtonStep;
  readonly lineSearch: LineSearch;
  readonly termination: Termination;

  constructor(
    private readonly iterate: PrimalDual,
    system: KktSystem,
    private readonly finalCheck: FinalCheck,
    private readonly journal: Journal,
    settings: InteriorSettings,
  ) {
    this.barrierParameter = new BarrierParameter(iterate);
    this.newton = new NewtonStep(iterate, system);
    this.lineSearch = new LineSearch(iterate, this.newton);
    this.termination = new Termination(iterate, this.newton, this.barrierParameter, finalCheck, settings);
  }

  /** Steps on from the current point, whose derivatives are known, until there is a reason to stop. */
  *run(): Task<Code> {
    const { barrierParameter, newton, lineSearch, termination, journal } = this;
    termination.restart();
    this.assess();
    for (;;) {
      const reason = termination.check() ?? journal.reasonToStop;
      if (reason !== undefined) return reason;

      if (barrierParameter.update(lineSearch.negligible)) lineSearch.filter.clear();
      const { mu } = barrierParameter;
      if (!newton.compute(mu)) return Code.qpSingular;
      if (!lineSearch.search(mu)) return Code.noStep;

      this.assess();
      this.record();
      yield journal.pending;
    }
  }

  private assess(): void {
    this.barrierParameter.measure();
    this.finalCheck.offerValues();
  }

  private record(): void {
    const { iterate, barrierParameter, newton, lineSearch } = this;
    const { form, point } = iterate;
    this.journal.record(point.x, () => ({
      f: point.objective,
      violation: this.finalCheck.point.violation,
      optimality: barrierParameter.dualInfeasibility / Math.max(Math.abs(form.objectiveScale), maxNorm(form.gradient)),
      phase: 0,
      barrierParameter: barrierParameter.mu,
      regularisation: newton.regularisation.delta,
      stepSize: lineSearch.stepSize,
      searchEvaluations: lineSearch.trials,
    }));
  }
}
