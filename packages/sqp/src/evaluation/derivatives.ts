import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import {
  Calibration,
  type Caller,
  type Demand,
  type DerivativeTable,
  Differences,
  type FirstDerivatives,
  type GradientSink,
  type Iterate,
  Noise,
  type Pending,
  ROW_NOISE_MARGIN,
  Selection,
  type Setup,
  type Task,
} from "@karush/problem/internal";
import type { Evaluator } from "./evaluator.ts";

/** The stamp of a linear function's gradient, which holds at every point. */
const FOR_EVER = 2 ** 30;

/** The gradients at one point. Callers `request` those they need and then `fetch`; none is taken twice. */
export class Derivatives implements GradientSink, DerivativeTable, FirstDerivatives {
  /** Of the objective to minimise. */
  readonly gradient: Float64Array;
  readonly jacobian: DenseMatrix;
  /** Absent when every function has its own gradient. */
  readonly differences: Differences | undefined;
  readonly noise: Noise;
  /** Absent too when the caller chose the formula. */
  readonly calibration: Calibration | undefined;
  /** The functions of the last `fetch`. */
  readonly given: Selection;
  readonly differenced: Selection;
  /** The index of a function whose gradient is not finite at this point, or −1. */
  failure = -1;
  private readonly caller: Caller;
  private readonly objectiveIndex: number;
  private readonly stamps: Int32Array;
  private stamp = 1;
  private point: number[] | undefined = undefined;

  constructor(
    memory: Allocator,
    private readonly setup: Setup,
    { caller, jacobian }: Evaluator,
  ) {
    const { functions } = caller;
    this.caller = caller;
    this.jacobian = jacobian;
    this.objectiveIndex = jacobian.rows;
    this.gradient = memory.vector(jacobian.columns);
    this.stamps = memory.integers(functions.length);
    this.given = new Selection(memory.integers(functions.length));
    this.differenced = new Selection(memory.integers(functions.length));
    let complete = true;
    for (let i = 0; i < functions.length; i++) {
      if (functions[i].coefficients !== undefined) this.stamps[i] = FOR_EVER;
      else if (functions[i].gradient === undefined) complete = false;
    }
    const method = setup.settings.differences;
    this.differences = complete ? undefined : new Differences(setup, caller, method === "auto" ? "forward" : method);
    this.noise = new Noise(setup, caller, memory.vector(functions.length));
    this.calibration =
      this.differences && method === "auto" ? new Calibration(this.differences, this.noise) : undefined;
  }

  /** The relative error in the gradients. */
  get precision(): number {
    return this.differences?.precision ?? this.setup.settings.gradientPrecision;
  }

  get hasDifferences(): boolean {
    return this.differences !== undefined;
  }

  /** For messages: the function whose gradient is not finite at this point. */
  get failureLabel(): string | undefined {
    return this.failure < 0 ? undefined : this.caller.functions[this.failure].label;
  }

  /** The differences are the solver's choice, and still the cheapest. A linear function's are as good at any step. */
  get hasProvisionalDifferences(): boolean {
    if (this.differences?.method !== "forward" || this.calibration === undefined) return false;
    return this.caller.functions.some(({ gradient, linear }) => gradient === undefined && !linear);
  }

  get hasUnprovenDifferences(): boolean {
    return this.calibration !== undefined && !this.calibration.holdsAt(this.point as number[]);
  }

  errorOf(i: number, slope: number): number {
    const { settings } = this.setup;
    if (this.caller.functions[i].gradient !== undefined || this.caller.functions[i].coefficients)
      return settings.gradientPrecision * slope;
    if (this.calibration === undefined) return this.precision * slope;
    return this.hasUnprovenDifferences ? 0 : this.calibration.errors[i];
  }

  /** out += α · Σ multiplierᵢ · ∇rowᵢ, for multipliers of the bounds and then the rows. */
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

  has(i: number): boolean {
    return this.stamps[i] >= this.stamp;
  }

  request(i: number): void {
    if (this.has(i)) return;
    const fn = this.caller.functions[i];
    this.stamps[i] = fn.linear ? FOR_EVER : this.stamp;
    (fn.gradient === undefined ? this.differenced : this.given).add(i);
  }

  /** Takes the requested gradients that the problem gives. Then come those of `fetchDifferences`, if any. */
  fetchGiven(): Pending {
    return this.caller.gradients(this.point as number[], this.given, this);
  }

  *fetchDifferences(at: Iterate, typical: Float64Array): Task {
    if (this.differences === undefined) return;
    yield* this.differences.take(at, this.differenced, typical, this);
    this.screenDifferences(this.differences.noiseGain);
  }

  /** Takes the differenced gradients at this point again, with steps that are put to the test. */
  *calibrate(demand: Omit<Demand, "selection">): Task {
    const { differenced, differences, calibration, gradient } = this;
    if (differences === undefined || calibration === undefined) return;
    differenced.count = 0;
    this.caller.functions.forEach((fn, i) => {
      if (fn.gradient === undefined && fn.coefficients === undefined && this.has(i)) differenced.add(i);
    });
    // A variable that cannot move keeps its entry, and that of the objective will change sign again.
    const isDifferenced = this.caller.functions[this.objectiveIndex].gradient === undefined;
    for (let j = 0; isDifferenced && j < gradient.length; j++) gradient[j] *= this.setup.problem.sense;
    yield* calibration.calibrate({ ...demand, selection: differenced }, this);
    this.screenDifferences(differences.noiseGain);
  }

  private screenDifferences(noiseGain: Float64Array): void {
    const { differenced, gradient } = this;
    for (let k = 0; k < differenced.count; k++) {
      const i = differenced.indices[k];
      const noise = ROW_NOISE_MARGIN * this.noise.levels[i];
      for (let j = 0; j < gradient.length; j++) {
        if (!Number.isFinite(this.get(i, j))) this.reject(i, j);
        else if (i === this.objectiveIndex) gradient[j] *= this.setup.problem.sense;
        // A row's slope that is all noise would hold x where nothing does.
        else if (Math.abs(this.get(i, j)) <= noise * noiseGain[j]) this.set(i, j, 0);
      }
    }
  }

  /** Copies the gradients at this point, and returns a function that puts them back. */
  save(): () => void {
    const { point, stamp, failure } = this;
    const arrays = [this.gradient, this.jacobian.data, this.stamps];
    const copies = arrays.map((array) => array.slice());
    return () => {
      for (const [k, array] of arrays.entries()) array.set(copies[k]);
      Object.assign(this, { point, stamp, failure });
    };
  }

  /** Forgets the gradients that came from differences, and returns whether there were any. */
  forgetDifferences(): boolean {
    if (this.differences === undefined) return false;
    this.caller.functions.forEach((fn, i) => {
      if (fn.gradient === undefined && fn.coefficients === undefined) this.stamps[i] = 0;
    });
    return true;
  }

  receive(i: number, gradient: Float64Array): void {
    const isObjective = i === this.objectiveIndex;
    const data = isObjective ? this.gradient : this.jacobian.data;
    const first = isObjective ? 0 : i * this.jacobian.stride;
    const sign = isObjective ? this.setup.problem.sense : 1;
    for (let j = 0; j < gradient.length; j++) {
      const entry = gradient[j];
      gradient[j] = 0;
      data[first + j] = sign * entry;
      if (!Number.isFinite(entry)) this.reject(i, j);
    }
  }

  get(i: number, variable: number): number {
    const { jacobian } = this;
    return i === this.objectiveIndex ? this.gradient[variable] : jacobian.data[i * jacobian.stride + variable];
  }

  set(i: number, variable: number, value: number): void {
    if (i === this.objectiveIndex) this.gradient[variable] = value;
    else this.jacobian.data[i * this.jacobian.stride + variable] = value;
  }

  /** A derivative is not finite. That does no harm when its variable is fixed. */
  private reject(i: number, variable: number): void {
    const { lower, upper } = this.setup.box;
    this.set(i, variable, 0);
    if (lower[variable] === upper[variable]) return;
    this.failure = i;
    this.stamps[i] = this.stamp;
  }
}
