import { Code, type Task, type Tolerances } from "@karush/problem/internal";
import { maxNorm } from "../kernels/vectors.ts";
import type { Journal } from "../model/journal.ts";
import type { PrimalDual } from "./form/primal-dual.ts";
import type { KktSystem } from "./newton/kkt-system.ts";
import { NewtonStep } from "./newton/newton-step.ts";
import type { FinalCheck } from "./outcome/final-check.ts";
import { Termination } from "./outcome/termination.ts";
import { BarrierParameter } from "./search/barrier-parameter.ts";
import { LineSearch } from "./search/line-search.ts";

/** The primal-dual interior-point iteration, after Wächter and Biegler. Each part owns its state. */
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
    tolerances: Tolerances,
  ) {
    this.barrierParameter = new BarrierParameter(iterate);
    this.newton = new NewtonStep(iterate, system);
    this.lineSearch = new LineSearch(iterate, this.newton);
    this.termination = new Termination(iterate, this.newton, this.barrierParameter, finalCheck, tolerances);
  }

  /** Steps on from the current point, whose derivatives are known, until there is a reason to stop. */
  *run(): Task<Code> {
    const { barrierParameter, newton, lineSearch, termination, journal } = this;
    this.measure();
    let reason = termination.check(undefined) ?? journal.reasonToStop;
    while (reason === undefined) {
      if (barrierParameter.update(lineSearch)) lineSearch.acceptance.clearFilter();
      const { mu } = barrierParameter;
      if (!newton.compute(mu)) return Code.qpSingular;
      if (!lineSearch.search(mu)) return Code.noStep;

      this.measure();
      this.record();
      yield journal.pending;
      reason = termination.check(lineSearch) ?? journal.reasonToStop;
    }
    return reason;
  }

  /** Forgets what the steps so far have taught, as at a cold start. */
  restart(): void {
    this.iterate.barrier.z.fill(1);
    this.barrierParameter.restart();
    this.newton.estimateMultipliers();
    this.lineSearch.acceptance.restart(this.iterate.point);
  }

  /** Goes on with the same μ from a point that another kind of step has reached, where the multipliers are unknown. */
  resume(): void {
    const { iterate } = this;
    iterate.barrier.centre(iterate.point, this.barrierParameter.mu);
    iterate.y.fill(0);
    iterate.updateLagrangian();
    if (this.finalCheck.isFeasible) this.lineSearch.acceptance.clearFilter();
  }

  private measure(): void {
    this.barrierParameter.measure();
    this.finalCheck.note();
  }

  private record(): void {
    const { iterate, barrierParameter, newton, lineSearch, journal } = this;
    const { form, point } = iterate;
    if (lineSearch.leftDomain)
      journal.notices?.send("failed-evaluation", "a trial point was outside a function's domain");
    if (newton.regularisation.foundDependent)
      journal.notices?.send("singular-step", "the rows' gradients are dependent");
    journal.record(point.x, () => ({
      f: point.objective,
      violation: this.finalCheck.violation,
      optimality: barrierParameter.dualInfeasibility / Math.max(Math.abs(form.objectiveScale), maxNorm(form.gradient)),
      phase: 0,
      barrierParameter: barrierParameter.mu,
      regularisation: newton.regularisation.delta,
      stepSize: lineSearch.stepSize,
      searchEvaluations: lineSearch.trials,
    }));
  }
}
