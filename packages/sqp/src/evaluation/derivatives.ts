import { type DenseMatrix, Workspace } from "@karush/linalg/internal";
import type { Setup } from "../iteration/context.ts";
import { type Caller, type GradientSink, Selection } from "./caller.ts";
import { type DerivativeTable, Differences } from "./differences.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Iterate } from "./iterate.ts";
import type { Pending, Task } from "./pending.ts";

/** The stamp of a linear function's gradient, which holds at every point. */
const FOR_EVER = 2 ** 30;

/** The gradients at one point. Callers `request` those they need and then `fetch`; none is taken twice. */
export class Derivatives implements GradientSink, DerivativeTable {
  /** Of the objective to minimise. */
  readonly gradient: Float64Array;
  readonly jacobian: DenseMatrix;
  /** Absent when every function has its own gradient. */
  readonly differences: Differences | undefined;
  /** The functions of the last `fetch`. */
  readonly given: Selection;
  readonly differenced: Selection;
  /** The place of a function whose gradient is not finite at this point, or −1. */
  failure = -1;
  private readonly caller: Caller;
  private readonly objectivePlace: number;
  private readonly stamps: Int32Array;
  private stamp = 1;
  private point: number[] | undefined = undefined;

  static room(n: number, m: number): number {
    return Workspace.room(1, n) + Workspace.room(3, m + 1);
  }

  constructor(
    workspace: Workspace,
    private readonly setup: Setup,
    { caller, jacobian }: Evaluator,
  ) {
    const { functions } = caller;
    this.caller = caller;
    this.jacobian = jacobian;
    this.objectivePlace = jacobian.rows;
    this.gradient = workspace.vector(jacobian.columns);
    this.stamps = workspace.integers(functions.length);
    this.given = new Selection(workspace.integers(functions.length));
    this.differenced = new Selection(workspace.integers(functions.length));
    let complete = true;
    for (let place = 0; place < functions.length; place++) {
      if (functions[place].coefficients !== undefined) this.stamps[place] = FOR_EVER;
      else if (functions[place].gradient === undefined) complete = false;
    }
    const method = setup.settings.differences;
    this.differences = complete ? undefined : new Differences(setup, caller, method === "auto" ? "forward" : method);
  }

  /** The relative error in the gradients. */
  get precision(): number {
    return this.differences?.precision ?? this.setup.settings.gradientPrecision;
  }

  /** The differences are the solver's choice, and still the cheapest. */
  get hasProvisionalDifferences(): boolean {
    return this.differences?.method === "forward" && this.setup.settings.differences === "auto";
  }

  /** The solver's choice of differences is still too coarse to vouch for a point. */
  get hasUnprovenDifferences(): boolean {
    const { differences } = this;
    if (differences === undefined || differences.isCalibrated) return false;
    return this.hasProvisionalDifferences || (differences.isBlind && this.setup.settings.differences === "auto");
  }

  /** The largest error in a derivative for a unit error in the values. */
  get noiseGain(): number {
    return this.differences?.noiseGain.reduce((most, gain) => Math.max(most, gain || 0), 0) ?? 0;
  }

  /** out += α · Σ multiplierᵢ · ∇rowᵢ, for multipliers in the QP's numbering. */
  addRows(alpha: number, multipliers: Float64Array, out: Float64Array): void {
    const { jacobian } = this;
    if (jacobian.rows > 0) jacobian.addTransposed(alpha, multipliers, out, jacobian.columns);
  }

  /** Begins a round of requests for the gradients at an evaluated point. */
  begin(point: number[] | undefined): void {
    this.given.count = 0;
    this.differenced.count = 0;
    if (point === this.point) return;
    this.point = point;
    this.stamp++;
    this.failure = -1;
    this.setup.budget.gradientPoints++;
  }

  has(place: number): boolean {
    return this.stamps[place] >= this.stamp;
  }

  request(place: number): void {
    if (this.has(place)) return;
    const fn = this.caller.functions[place];
    this.stamps[place] = fn.linear ? FOR_EVER : this.stamp;
    (fn.gradient === undefined ? this.differenced : this.given).add(place);
  }

  /** Takes the requested gradients that the problem gives. Then come those of `fetchDifferences`, if any. */
  fetchGiven(): Pending {
    return this.caller.gradients(this.point as number[], this.given, this);
  }

  *fetchDifferences(at: Iterate, typical: Float64Array): Task {
    const { differenced, gradient } = this;
    if (this.differences === undefined) return;
    yield* this.differences.take(at, differenced, typical, this);
    for (let k = 0; k < differenced.count; k++) {
      const place = differenced.places[k];
      if (place === this.objectivePlace) {
        for (let j = 0; j < gradient.length; j++) gradient[j] *= this.setup.problem.sense;
      }
      for (let j = 0; j < gradient.length; j++) if (!Number.isFinite(this.get(place, j))) this.reject(place, j);
    }
  }

  /** Forgets the gradients that came from differences, and returns whether there were any. */
  forgetDifferences(): boolean {
    if (this.differences === undefined) return false;
    this.caller.functions.forEach((fn, place) => {
      if (fn.gradient === undefined && fn.coefficients === undefined) this.stamps[place] = 0;
    });
    return true;
  }

  receive(place: number, gradient: Float64Array): void {
    const isObjective = place === this.objectivePlace;
    const data = isObjective ? this.gradient : this.jacobian.data;
    const first = isObjective ? 0 : place * this.jacobian.stride;
    const sign = isObjective ? this.setup.problem.sense : 1;
    for (let j = 0; j < gradient.length; j++) {
      const entry = gradient[j];
      gradient[j] = 0;
      data[first + j] = sign * entry;
      if (!Number.isFinite(entry)) this.reject(place, j);
    }
  }

  get(place: number, variable: number): number {
    const { jacobian } = this;
    return place === this.objectivePlace ? this.gradient[variable] : jacobian.data[place * jacobian.stride + variable];
  }

  set(place: number, variable: number, value: number): void {
    if (place === this.objectivePlace) this.gradient[variable] = value;
    else this.jacobian.data[place * this.jacobian.stride + variable] = value;
  }

  /** A derivative is not finite. That does no harm when its variable is fixed. */
  private reject(place: number, variable: number): void {
    const { lower, upper } = this.setup.box;
    this.set(place, variable, 0);
    if (lower[variable] === upper[variable]) return;
    this.failure = place;
    this.stamps[place] = this.stamp;
  }
}
