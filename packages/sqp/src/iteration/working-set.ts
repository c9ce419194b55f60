import { INACTIVE } from "@karush/qp/internal";
import type { Selection } from "../evaluation/caller.ts";
import type { Iterate } from "../evaluation/iterate.ts";
import type { Pending, Task } from "../evaluation/pending.ts";
import { calibrateSteps } from "../evaluation/step-calibration.ts";
import type { Context } from "./context.ts";

/** Forward differences serve while the scaled steps are this many times longer than their relative error. */
const CLEAR_OF_NOISE = 1e4;

/**
 * Step 1: the rows whose gradients are taken, and which enter the QP. Linear rows cost nothing more, so they are always
 * in; so is every row of a black box, whose gradients come all together.
 */
export class WorkingSet {
  /** δ */
  threshold: number;
  /** The rows that the last trial point violated from outside the set. They come last in the set. */
  hits = 0;

  constructor(private readonly context: Context) {
    this.threshold = context.settings.bindingThreshold;
  }

  /**
   * δ follows the length of the steps, since a row further away than a step cannot be reached by the next. So does the
   * order of differences, since over a short step their error would swamp the change in the gradient.
   */
  narrow(stepLength: number): void {
    const { bindingThreshold, feasibilityTolerance } = this.context.settings;
    this.threshold = Math.min(bindingThreshold, Math.max(feasibilityTolerance, 2 * stepLength));
    const { derivatives } = this.context;
    if (derivatives.areProvisional && stepLength < CLEAR_OF_NOISE * derivatives.precision) this.raiseOrder();
  }

  /** Chooses the set at the current point, and requests the gradients that it lacks. */
  select(): void {
    const { n, m, problem, derivatives, scaling, evaluator, qp, current, setup } = this.context;
    const { rows, state } = qp.constraints;
    const { values } = current;
    let count = 0;
    if (scaling.follow(current.x)) this.measureLinear();
    derivatives.begin(current.point);
    derivatives.request(m);
    for (let i = 0; i < m; i++) {
      if (problem.rows[i].isBound) continue;
      const slack = Math.min(values[i] - evaluator.rowLower[i], evaluator.rowUpper[i] - values[i]);
      const near = slack <= this.threshold * Math.max(1, scaling.rows[i]);
      if (!(near || state[n + i] !== INACTIVE || derivatives.has(i) || problem.rows[i].linear || setup.blackBox))
        continue;
      rows[count++] = i;
      derivatives.request(i);
    }
    qp.constraints.rowCount = count;
  }

  /** Adds the rows outside the set that a trial point violates, and requests their gradients. Returns if any were. */
  admitViolated(trial: Iterate): boolean {
    const { m, derivatives, current } = this.context;
    const { constraints } = this.context.qp;
    const before = constraints.rowCount;
    if (before === m || trial.violation === 0) return false;
    derivatives.begin(current.point);
    for (let i = 0; i < m; i++) {
      if (!(trial.misses[i] > 0) || derivatives.has(i)) continue;
      constraints.rows[constraints.rowCount++] = i;
      derivatives.request(i);
    }
    this.hits += constraints.rowCount - before;
    return constraints.rowCount > before;
  }

  /** Takes the requested gradients. Returns what is left to do, which with given, synchronous gradients is nothing. */
  fetch(): Task | undefined {
    const { derivatives } = this.context;
    const pending = derivatives.fetchGiven();
    if (pending !== undefined || derivatives.differenced.count > 0) return this.fetchRest(pending);
    this.measure(derivatives.given);
    return undefined;
  }

  /** `select` and `fetch` in one, for where speed does not matter. */
  *refresh(): Task {
    this.select();
    yield* this.fetch() ?? [];
  }

  /** Moves to the trial point and takes the gradients there. If one is not finite, goes back and returns false. */
  *moveOrStay(): Task<boolean> {
    const { context } = this;
    context.move();
    yield* this.refresh();
    if (context.derivatives.failure < 0) return true;
    context.move();
    if (context.current.failure < 0) yield* this.refresh();
    return false;
  }

  /** Takes the gradients again with more accurate differences. Returns false if there are none. */
  *refineDifferences(): Task<boolean> {
    if (!this.raiseOrder()) return !this.context.derivatives.differences?.isCalibrated && (yield* this.calibrate());
    yield* this.refresh();
    return true;
  }

  /** Takes the gradients again with steps measured at this point. Returns false if they are not the solver's to choose. */
  *calibrate(): Task<boolean> {
    const { derivatives, settings, notices } = this.context;
    if (derivatives.differences === undefined || settings.differences !== "auto") return false;
    notices?.send("recovery", "the steps of the differences are measured");
    yield* calibrateSteps(this.context, derivatives.differences.steps);
    derivatives.differences.isCalibrated = true;
    derivatives.forgetDifferences();
    yield* this.refresh();
    return true;
  }

  private raiseOrder(): boolean {
    const { derivatives, notices } = this.context;
    if (!derivatives.differences?.raiseOrder()) return false;
    notices?.send("recovery", `the differences are raised to ${derivatives.differences.method}`);
    return derivatives.forgetDifferences();
  }

  /** Measures all gradients in the set, once the variables' sizes are settled. */
  measureAfresh(): void {
    const { derivatives, scaling, current, qp } = this.context;
    const { rows, rowCount } = qp.constraints;
    scaling.objectivePeak = 0;
    scaling.measureObjective(derivatives, current);
    for (let k = 0; k < rowCount; k++) {
      scaling.rowPeaks[rows[k]] = 0;
      scaling.measureRow(rows[k], derivatives);
    }
  }

  /** A linear function's gradient is taken once, but its size changes with the variables'. */
  private measureLinear(): void {
    const { m, problem, derivatives, scaling, current } = this.context;
    for (let i = 0; i < m; i++) if (problem.rows[i].linear) scaling.measureRow(i, derivatives);
    if (problem.objective.linear) scaling.measureObjective(derivatives, current);
  }

  private *fetchRest(pending: Pending): Task {
    const { derivatives, current, scaling } = this.context;
    if (pending) yield pending;
    this.measure(derivatives.given);
    if (derivatives.differenced.count === 0) return;
    yield* derivatives.fetchDifferences(current, scaling.variables);
    this.measure(derivatives.differenced);
  }

  private measure({ places, count }: Selection): void {
    const { m, derivatives, scaling, current } = this.context;
    for (let k = 0; k < count; k++) {
      if (places[k] === m) scaling.measureObjective(derivatives, current);
      else scaling.measureRow(places[k], derivatives);
    }
  }
}
