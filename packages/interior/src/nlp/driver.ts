import type { InteriorSettings } from "@karush/problem";
import { type Budget, Code, Grade, Interrupt, isLostInRounding, type Task } from "@karush/problem/internal";
import type { SparseProgram } from "../model/program.ts";
import type { Outcome } from "../model/report.ts";
import { Checkpoint } from "./form/checkpoint.ts";
import { PrimalDual } from "./form/primal-dual.ts";
import { StandardForm } from "./form/standard-form.ts";
import { COLD_MARGIN, placeSlacks, tryPoint } from "./form/start.ts";
import { Iteration } from "./iteration.ts";
import { KktSystem } from "./newton/kkt-system.ts";
import { FinalCheck } from "./outcome/final-check.ts";
import type { Journal } from "./outcome/journal.ts";
import { Nudge } from "./restoration/nudge.ts";
import { Restoration } from "./restoration/restoration.ts";
import { FIRST_MU } from "./search/barrier-parameter.ts";

const NUDGES = [0.01, 0.3, 1];

export class Driver {
  private readonly iterate: PrimalDual;
  readonly system: KktSystem;
  private readonly finalCheck: FinalCheck;
  private readonly iteration: Iteration;
  private readonly nudge: Nudge;
  private restoration: Restoration | undefined;
  private infeasible = false;
  private nudges = 0;
  private rescues = 0;
  private leastViolated: Checkpoint | undefined;
  private minimal = false;

  constructor(
    program: SparseProgram,
    settings: InteriorSettings,
    budget: Budget,
    private readonly journal: Journal,
  ) {
    const form = new StandardForm(program, budget);
    this.iterate = new PrimalDual(form);
    this.system = new KktSystem(form, () => {});
    this.finalCheck = new FinalCheck(this.iterate, settings);
    this.iteration = new Iteration(this.iterate, this.system, this.finalCheck, journal, settings);
    this.nudge = new Nudge(this.iterate);
  }

  *solve(): Task<Outcome> {
    let code: Code | undefined;
    try {
      code = this.start();
      while (code === undefined) code = yield* this.respond(yield* this.iteration.run());
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    } finally {
      this.system.release();
    }
    const { incumbent } = this.finalCheck;
    return { code, infeasible: this.infeasible, incumbent, iterations: this.journal.steps, gradientFailure: -1 };
  }

  private start(): Code | undefined {
    const { iterate, finalCheck, iteration } = this;
    const { form, barrier } = iterate;
    const { x0 } = form.program;
    const isInDomain = tryPoint(iterate, x0, COLD_MARGIN);
    finalCheck.offerValues(iterate.trial);
    if (!isInDomain) return finalCheck.point.failure === form.m ? Code.objectiveFails : Code.constraintFails;
    if (!iterate.acceptTrial() && !this.nudge.apply(x0, 1e-4)) return Code.objectiveFails;
    form.chooseScales();
    barrier.readBounds(form.lower, form.upper);
    placeSlacks(iterate, COLD_MARGIN);
    finalCheck.measure();
    iteration.termination.begin();
    this.restart();
    return undefined;
  }

  private restart(): void {
    const { iterate, iteration } = this;
    iterate.barrier.z.fill(1);
    iteration.barrierParameter.mu = FIRST_MU;
    iteration.newton.estimateMultipliers();
    iteration.lineSearch.restart();
  }

  private *respond(code: Code): Task<Code | undefined> {
    const { finalCheck, iteration } = this;
    finalCheck.offer(code === Code.unbounded, iteration.newton.hasFactor ? iteration.termination.predict() : undefined);
    if (code === Code.kkt || code === Code.unbounded || code === this.journal.reasonToStop) return code;
    if (iteration.termination.divergence(true) === Code.unbounded) {
      finalCheck.offer(true);
      return Code.unbounded;
    }
    if (!finalCheck.isFeasible) return yield* this.restore();
    if (finalCheck.incumbent.latest.grade >= Grade.acceptable) return Code.flatMerit;
    if (this.rescues++ >= 6) return code;
    iteration.lineSearch.filter.clear();
    iteration.barrierParameter.update(true);
    if (this.rescues % 2 === 0) iteration.newton.estimateMultipliers();
    return undefined;
  }

  private *restore(): Task<Code | undefined> {
    const { iterate, iteration, journal, finalCheck } = this;
    const { filter } = iteration.lineSearch;
    const { mu } = iteration.barrierParameter;
    this.restoration ??= new Restoration(iterate, this.system);
    const { restoration } = this;
    iteration.newton.hasFactor = false;
    const goal = 0.1 * iterate.point.infeasibility;
    filter.add(iterate.point.infeasibility, iterate.point.merit(mu));
    restoration.begin();
    for (;;) {
      const outcome = restoration.step();
      const { point } = iterate;
      if (outcome !== "moved") {
        finalCheck.offer();
        if (this.leastViolated === undefined || point.infeasibility < this.leastViolated.point.infeasibility) {
          this.leastViolated = (this.leastViolated ?? new Checkpoint(iterate)).save();
          this.minimal = outcome === "minimal" && !isLostInRounding(finalCheck.point, finalCheck.sizes);
        }
        const reach = NUDGES.at(this.nudges++);
        if (reach !== undefined && this.nudge.apply(point.x, reach)) {
          this.restart();
          return undefined;
        }
        this.infeasible = this.minimal && finalCheck.incumbent.best.grade === Grade.infeasible;
        return this.infeasible ? Code.infeasibleStationary : Code.smallInfeasibleStep;
      }
      finalCheck.offerValues();
      journal.record(point.x, () => ({
        f: point.objective,
        violation: finalCheck.point.violation,
        optimality: NaN,
        phase: -1,
        barrierParameter: restoration.mu,
        regularisation: restoration.delta,
        stepSize: restoration.stepSize,
        searchEvaluations: restoration.trials,
      }));
      yield journal.pending;
      if (journal.reasonToStop !== undefined) return journal.reasonToStop;
      if (
        finalCheck.isFeasible ||
        (point.infeasibility <= goal && filter.accepts(point.infeasibility, point.merit(mu)))
      )
        break;
    }
    if (finalCheck.isFeasible) filter.clear();
    iterate.barrier.centre(iterate.point, mu);
    iterate.y.fill(0);
    iterate.updateLagrangian();
    return undefined;
  }
}
