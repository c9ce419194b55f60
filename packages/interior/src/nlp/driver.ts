import type { Multipliers } from "@karush/problem";
import { Code, Grade, negligibleGain, resolution, type Task, type Tolerances } from "@karush/problem/internal";
import type { Journal } from "../model/journal.ts";
import type { PrimalDual } from "./form/primal-dual.ts";
import { Iteration } from "./iteration.ts";
import type { KktSystem } from "./newton/kkt-system.ts";
import type { FinalCheck } from "./outcome/final-check.ts";
import { polish } from "./outcome/polish.ts";
import { FeasibilityRecovery } from "./recovery/feasibility.ts";
import { Restoration } from "./recovery/restoration.ts";
import { leaveSaddle } from "./recovery/saddle.ts";
import { Nudge } from "./start/nudge.ts";
import { goTo, tryPoint } from "./start/placement.ts";
import { loadMultipliers, WARM_MARGIN } from "./start/warm-start.ts";

/** How often one solve may leave a saddle, withdraw an answer, and go on after a stop at a feasible point that is no answer. */
const MOST = { saddles: 5, polishes: 50, rescues: 6 };

/** As a share of how far f has varied. */
const CLEARLY_WORSE = 1e-3;

/** One solve from its start: the iteration, and the remedies for when it stops short. */
export class Driver {
  private readonly iteration: Iteration;
  private recovery: FeasibilityRecovery | undefined;
  private hasReturned = false;
  private saddles = 0;
  private polishes = 0;
  private rescues = 0;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly system: KktSystem,
    private readonly finalCheck: FinalCheck,
    private readonly journal: Journal,
    private readonly tolerances: Tolerances,
  ) {
    this.iteration = new Iteration(iterate, system, finalCheck, journal, tolerances);
  }

  /** `multipliers` are those of an earlier answer at this start. */
  *solve(multipliers: Multipliers | undefined): Task<Code> {
    const { iterate, iteration } = this;
    if (multipliers) loadMultipliers(iterate, multipliers);
    if (!(multipliers && this.startWarm())) iteration.restart();

    let code: Code | undefined;
    do {
      code = undefined;
      while (code === undefined) code = yield* this.respond(yield* iteration.run());
    } while (!multipliers && this.returnToStart());
    return code;
  }

  /**
   * The start's margin and a strong barrier can carry x out of a narrow basin. So an answer that is clearly worse than a
   * feasible x0 sends the iteration back there once, with a barrier too weak to move it.
   */
  private returnToStart(): boolean {
    const { iterate, finalCheck } = this;
    const { form, barrier, y } = iterate;
    const { x0, sense } = form.program;
    const { best, iterate: answer, range } = finalCheck.incumbent;
    if (this.hasReturned || barrier.count === 0 || best.grade < Grade.acceptable) return false;
    this.hasReturned = true;
    if (!(tryPoint(iterate, x0, WARM_MARGIN) && sense * iterate.trial.objective < answer.f - CLEARLY_WORSE * range))
      return false;
    if (!(finalCheck.meetsRows(iterate.trial) && goTo(iterate, x0, WARM_MARGIN))) return false;
    this.journal.notices?.send("restart", "the answer is worse than the start, so the solve begins again there");
    y.fill(0);
    barrier.z.fill(0);
    return this.startWarm();
  }

  private startWarm(): boolean {
    const { barrierParameter, lineSearch } = this.iteration;
    const isCentred = barrierParameter.startWarm();
    lineSearch.acceptance.restart(this.iterate.point);
    return isCentred;
  }

  /** Returns the reason to end the solve, or nothing if a remedy lets the iteration go on. */
  private *respond(code: Code): Task<Code | undefined> {
    const { finalCheck, journal } = this;
    const { termination } = this.iteration;
    if (code === Code.kkt || code === Code.flatMerit) return this.confirm() ? code : undefined;
    if (code === journal.reasonToStop) {
      finalCheck.offer();
      return code;
    }
    if (code === Code.unbounded || termination.isHaltedFarOut) {
      finalCheck.offer(undefined, true);
      return Code.unbounded;
    }
    finalCheck.offer();
    if (!finalCheck.isFeasible) return yield* this.feasibilityRecovery().recover();
    if (termination.judge() >= Grade.acceptable) return this.confirm() ? Code.flatMerit : undefined;
    return this.rescue() ? undefined : code;
  }

  /** Puts an answer to two more tests, and returns whether it stands. If not, the iteration can go on. */
  private confirm(): boolean {
    const { iterate, finalCheck, iteration, tolerances } = this;
    if (this.leaveSaddle()) return false;
    if (polish(iterate, finalCheck, iteration.termination.prediction, tolerances.tolerance)) return true;
    iteration.lineSearch.acceptance.clearFilter();
    iteration.barrierParameter.lower();
    iteration.termination.needsStep = true;
    return this.polishes++ >= MOST.polishes;
  }

  /** First derivatives cannot tell a saddle from a minimum, but a factor that needed δ raises the doubt. */
  private leaveSaddle(): boolean {
    const { iterate, system, finalCheck, iteration } = this;
    const { regularisation } = iteration.newton;
    const { form } = iterate;
    const isInDoubt = regularisation.delta > 0 && form.program.functions.objectiveDegree > 0;
    if (!isInDoubt || this.saddles++ >= MOST.saddles) return false;
    const { tolerance } = this.tolerances;
    const { remainder } = finalCheck.incumbent.latest;
    const negligible = Math.max(
      resolution(remainder),
      negligibleGain({ ...remainder, move: 0 }, tolerance),
      tolerance ** 2 * remainder.range,
    );
    if (!leaveSaddle(iterate, system, regularisation, negligible * Math.abs(form.objectiveScale))) return false;
    this.journal.notices?.send("recovery", "the point is a saddle, and is left along its negative curvature");
    finalCheck.incumbent.refute();
    iterate.updateLagrangian();
    iteration.lineSearch.acceptance.clearFilter();
    return true;
  }

  /** At a feasible point, what stops the steps is a filter or multipliers out of date, or a barrier too strong. */
  private rescue(): boolean {
    const { barrierParameter, lineSearch, newton } = this.iteration;
    if (this.rescues++ >= MOST.rescues) return false;
    this.journal.notices?.send("restart", "the steps have stopped short, so the filter is emptied and μ lowered");
    lineSearch.acceptance.clearFilter();
    barrierParameter.lower();
    if (this.rescues % 2 === 0) newton.estimateMultipliers();
    return true;
  }

  /** Most solves never need it, nor its memory. */
  private feasibilityRecovery(): FeasibilityRecovery {
    const { iterate, iteration, system, finalCheck, journal } = this;
    const restoration = (): Restoration => new Restoration(iterate, system);
    this.recovery ??= new FeasibilityRecovery(
      iterate,
      iteration,
      restoration(),
      new Nudge(iterate),
      finalCheck,
      journal,
    );
    return this.recovery;
  }
}
