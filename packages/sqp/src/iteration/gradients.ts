import type { Pending, Selection, Task } from "@karush/problem/internal";
import { calibrateSteps } from "../evaluation/step-calibration.ts";
import type { Context } from "./context.ts";
import type { WorkingSet } from "./working-set.ts";

/** Forward differences serve while the scaled steps are this many times longer than their relative error. */
const CLEAR_OF_NOISE = 1e4;

/** Keeps the working set's gradients, and the sizes measured from them, up to date and accurate enough. */
export class Gradients {
  constructor(
    private readonly context: Context,
    private readonly workingSet: WorkingSet,
  ) {}

  /** Call after a step of that scaled length. Over a short one, coarse differences would swamp the change in ∇L. */
  follow(stepLength: number): void {
    const { derivatives } = this.context;
    if (derivatives.hasProvisionalDifferences && stepLength < CLEAR_OF_NOISE * derivatives.precision) this.raiseOrder();
    this.followSizes();
  }

  /** Takes the requested gradients. Returns what is left to do, which with given, synchronous gradients is nothing. */
  fetch(): Task | undefined {
    const { derivatives } = this.context;
    const pending = derivatives.fetchGiven();
    if (pending !== undefined || derivatives.differenced.count > 0) return this.fetchRest(pending);
    this.measure(derivatives.given);
    return undefined;
  }

  /** Selects the working set at the current point and takes its gradients, for where speed does not matter. */
  *refresh(): Task {
    this.followSizes();
    this.workingSet.select();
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

  /** Takes the gradients again with steps measured at this point. Returns false if the caller chose the formula. */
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
  private followSizes(): void {
    const { m, problem, derivatives, scaling, current } = this.context;
    if (!scaling.follow(current.x)) return;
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

  private measure({ indices, count }: Selection): void {
    const { m, derivatives, scaling, current } = this.context;
    for (let k = 0; k < count; k++) {
      if (indices[k] === m) scaling.measureObjective(derivatives, current);
      else scaling.measureRow(indices[k], derivatives);
    }
  }
}
