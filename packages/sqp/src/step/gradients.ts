import type { Pending, Selection, Setup, Task } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { WorkingSet } from "./working-set.ts";

/** Forward differences serve while the scaled steps are this many times longer than their relative error. */
const CLEAR_OF_NOISE = 1e4;

/** A slope this many times the steepest so far may be that of a cliff. Before any is known, the square of it is. */
const CLIFF = 1e3;

/** The errors of a row without a multiplier count as if it had this share of the one that would hold the objective. */
const LEAST_WEIGHT = 1e-3;

/** Richardson's steps are this many times the best central ones. */
const EXTRAPOLATION = 20;

interface Needs {
  setup: Setup;
  iterates: Iterates;
  derivatives: Derivatives;
  scaling: Scaling;
  workingSet: WorkingSet;
  /** The last QP's, which define the Lagrangian. */
  multipliers: Float64Array;
}

/** Keeps the working set's gradients, and the sizes measured from them, up to date and accurate enough. */
export class Gradients {
  constructor(private readonly needs: Needs) {}

  /** Call after a step of that scaled length. Over a short one, coarse differences would swamp the change in ∇L. */
  follow(stepLength: number): void {
    const { derivatives } = this.needs;
    if (derivatives.hasProvisionalDifferences && stepLength < CLEAR_OF_NOISE * derivatives.precision)
      this.raiseOrder("central");
    this.followSizes();
  }

  /** Takes the requested gradients. Returns what is left to do, which with given, synchronous gradients is nothing. */
  fetch(): Task | undefined {
    const { derivatives } = this.needs;
    const pending = derivatives.fetchGiven();
    if (pending !== undefined || derivatives.differenced.count > 0) return this.fetchRest(pending);
    this.measure(derivatives.given);
    return undefined;
  }

  /** Selects the working set at the current point and takes its gradients, for where speed does not matter. */
  *refresh(): Task {
    this.followSizes();
    this.needs.workingSet.select(this.needs.iterates.current);
    yield* this.fetch() ?? [];
  }

  /** For messages: the function whose gradient is not finite at the current point, if there is one. */
  get failure(): string | undefined {
    return this.needs.derivatives.failureLabel;
  }

  /** Moves to the trial point and takes the gradients there. If one is not finite, goes back and returns false. */
  *moveOrStay(): Task<boolean> {
    const { iterates, derivatives } = this.needs;
    iterates.move();
    yield* this.refresh();
    if (derivatives.failure < 0) return true;
    iterates.move();
    if (iterates.current.failure < 0) yield* this.refresh();
    return false;
  }

  /**
   * Takes the gradients again, by central differences whose steps are measured at this point. A scaled error of
   * `sufficient` in ∇L will do. Returns whether the steps were wrong by so much that they hid a variable's size.
   */
  *calibrate(sufficient: number): Task<boolean> {
    const { setup, iterates, derivatives, scaling, multipliers } = this.needs;
    const { n, rows } = setup.problem;
    const { calibration, differences } = derivatives;
    if (calibration === undefined || differences === undefined) return false;
    const weightOf = (i: number): number =>
      i === rows.length
        ? 1
        : Math.max(Math.abs(multipliers[n + i]), (LEAST_WEIGHT * scaling.objective) / scaling.rows[i]);
    yield* derivatives.calibrate({ at: iterates.current, typical: scaling.variables, weightOf, sufficient });
    if (calibration.hasChanged) setup.notices?.send("recovery", "the steps of the differences are changed");
    const isResized = setup.problem.scale === undefined && scaling.shrink(iterates.current.x, differences.steps);
    if (isResized) this.measureAfresh();
    else this.measure(derivatives.differenced);
    return isResized;
  }

  /** Takes the gradients again by the formula of sixth order, with longer steps than the best central ones. */
  *extrapolate(): Task {
    const { differences } = this.needs.derivatives;
    if (differences === undefined) return;
    yield* this.calibrate(0);
    differences.steps.set(differences.steps.map((step) => EXTRAPOLATION * step));
    this.raiseOrder("richardson");
    yield* this.refresh();
  }

  private raiseOrder(method: "central" | "richardson"): void {
    const { derivatives, setup } = this.needs;
    derivatives.differences?.use(method);
    setup.notices?.send("recovery", `the differences are raised to ${method}`);
    derivatives.forgetDifferences();
  }

  /** Measures all gradients in the set, once the variables' sizes are settled. */
  measureAfresh(): void {
    const { iterates, derivatives, scaling, workingSet } = this.needs;
    const { indices, count } = workingSet.rows;
    scaling.objectivePeak = 0;
    scaling.measureObjective(derivatives, iterates.current);
    for (let k = 0; k < count; k++) {
      scaling.rowPeaks[indices[k]] = 0;
      scaling.measureRow(indices[k], derivatives);
    }
  }

  /** A linear function's gradient is taken once, but its size changes with the variables'. */
  private followSizes(): void {
    const { setup, iterates, derivatives, scaling } = this.needs;
    const { rows, objective } = setup.problem;
    if (!scaling.follow(iterates.current.x)) return;
    for (let i = 0; i < rows.length; i++) if (rows[i].linear) scaling.measureRow(i, derivatives);
    if (objective.linear) scaling.measureObjective(derivatives, iterates.current);
  }

  private *fetchRest(pending: Pending): Task {
    const { iterates, derivatives, scaling } = this.needs;
    if (pending) yield pending;
    this.measure(derivatives.given);
    if (derivatives.differences === undefined || derivatives.differenced.count === 0) return;
    const size = Math.max(scaling.objectivePeak, Math.abs(iterates.current.f));
    derivatives.differences.steepest = scaling.objectivePeak > 0 ? CLIFF * size : CLIFF ** 2 * Math.max(1, size);
    yield* derivatives.fetchDifferences(iterates.current, scaling.variables);
    this.measure(derivatives.differenced);
  }

  private measure({ indices, count }: Selection): void {
    const { iterates, derivatives, scaling } = this.needs;
    for (let k = 0; k < count; k++) {
      if (indices[k] === derivatives.jacobian.rows) scaling.measureObjective(derivatives, iterates.current);
      else scaling.measureRow(indices[k], derivatives);
    }
  }
}
