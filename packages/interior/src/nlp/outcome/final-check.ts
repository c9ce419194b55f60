import {
  type Evidence,
  type FirstDerivatives,
  Grade,
  guessSize,
  HEAP,
  Incumbent,
  Iterate,
  isNearlyFeasible,
  type Prediction,
  type Tolerances,
  termSize,
} from "@karush/problem/internal";
import type { Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { StandardForm } from "../form/standard-form.ts";
import { addTransposed } from "../form/vectors.ts";

/** The relative error in exact derivatives. */
const GRADIENT_PRECISION = 1e-14;

/** The form's derivatives in the caller's units. */
class UnscaledDerivatives implements FirstDerivatives {
  readonly gradient: Float64Array;
  readonly hasUnprovenDifferences = false;
  readonly failure = -1;
  private readonly weights: Float64Array;

  constructor(private readonly form: StandardForm) {
    this.gradient = new Float64Array(form.n);
    this.weights = new Float64Array(form.m);
  }

  refresh(): void {
    const { form, gradient } = this;
    const unit = 1 / Math.abs(form.objectiveScale);
    for (let j = 0; j < form.n; j++) gradient[j] = unit * form.gradient[j];
  }

  errorOf(_: number, slope: number): number {
    return GRADIENT_PRECISION * slope;
  }

  addRows(alpha: number, multipliers: Float64Array, out: Float64Array): void {
    const { weights } = this;
    const { n, m, rowScales, jacobian, program } = this.form;
    for (let i = 0; i < m; i++) weights[i] = rowScales[i] === 0 ? 0 : (alpha * multipliers[n + i]) / rowScales[i];
    addTransposed(program.functions.jacobianPattern, jacobian, weights, out);
  }
}

/** The problem's own units, from the points at which it was graded. */
class MeasuredSizes {
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  readonly rowNoise: Float64Array;
  objectivePeak = 0;
  firstSlope = 0;
  objectiveSize = 1;

  constructor(private readonly form: StandardForm) {
    this.variables = new Float64Array(form.n);
    this.rows = new Float64Array(form.m).fill(1);
    this.rowPeaks = new Float64Array(form.m);
    this.rowNoise = new Float64Array(form.m);
  }

  measure({ x, f }: Iterate, gradient: Float64Array): void {
    const { variables } = this;
    const { n, lower, upper } = this.form;
    let squares = 0;
    for (let j = 0; j < n; j++) {
      variables[j] = guessSize(x[j], lower[j], upper[j]);
      if (lower[j] < upper[j]) squares += (gradient[j] * variables[j]) ** 2;
    }
    this.measureRows();
    const slope = Math.min(Math.sqrt(squares), Number.MAX_VALUE);
    if (this.objectivePeak === 0) this.firstSlope = slope;
    const peak = Math.max(this.objectivePeak, slope);
    this.objectivePeak = peak;
    if (peak > 0) this.objectiveSize = Math.min(peak, Math.max(peak * peak, Math.abs(f)), Math.max(1, Math.abs(f)));
  }

  termsOf(i: number, x: Float64Array): number {
    const { rowScales, jacobian, program } = this.form;
    const { starts, indices } = program.functions.jacobianPattern;
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      sum += Math.abs(jacobian[k]) * termSize(x[indices[k]], this.variables[indices[k]]);
    }
    return sum === 0 ? 0 : sum / rowScales[i];
  }

  private measureRows(): void {
    const { variables, rows, rowPeaks } = this;
    const { m, lower, upper, rowScales, jacobian, program } = this.form;
    const { starts, indices } = program.functions.jacobianPattern;
    for (let i = 0; i < m; i++) {
      let squares = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = indices[k];
        if (lower[j] < upper[j]) squares += (jacobian[k] * variables[j]) ** 2;
      }
      if (squares > 0) rows[i] = Math.sqrt(squares) / rowScales[i];
      if (squares > 0 && rows[i] > rowPeaks[i]) rowPeaks[i] = rows[i];
    }
  }
}

/** Puts the method's points before the shared verdict, in the caller's units. */
export class FinalCheck {
  readonly incumbent: Incumbent;
  readonly sizes: MeasuredSizes;
  /** The point last offered. */
  readonly point: Iterate;
  readonly evidence: Evidence;
  private readonly derivatives: UnscaledDerivatives;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly tolerances: Tolerances,
  ) {
    const { form } = iterate;
    const { n, m, program } = form;
    this.sizes = new MeasuredSizes(form);
    this.point = new Iterate(HEAP, n, m);
    this.derivatives = new UnscaledDerivatives(form);
    this.incumbent = new Incumbent(HEAP, this.sizes, tolerances);
    this.evidence = {
      point: this.point,
      derivatives: this.derivatives,
      multipliers: new Float64Array(n + m),
      bounds: { lower: form.lower, upper: form.upper },
      rowBounds: { lower: program.rowLower, upper: program.rowUpper },
      sizes: this.sizes,
      prediction: undefined,
    };
  }

  get isFeasible(): boolean {
    return this.incumbent.latest.grade !== Grade.infeasible;
  }

  /** Offers a point by its values alone, which is cheap. */
  offerValues(point: Point = this.iterate.point): void {
    this.translate(point);
    // A row that is met in the caller's units is also judged in its own, which may have grown since they were taken.
    const isInDoubt = point === this.iterate.point && this.point.violation <= this.tolerances.feasibilityTolerance;
    if (isInDoubt && !isNearlyFeasible(this.point, this.sizes, this.tolerances)) this.measure();
    this.incumbent.offerValues(this.point);
  }

  /** Offers the current point with its derivatives and multipliers. */
  offer(prediction?: Prediction, regardless: boolean = false): void {
    const { form, y } = this.iterate;
    const { n, m, rowScales } = form;
    const { multipliers } = this.evidence;
    const unit = -1 / Math.abs(form.objectiveScale);
    for (let i = 0; i < m; i++) multipliers[n + i] = unit * rowScales[i] * y[i];
    this.measure();
    this.evidence.prediction = prediction;
    this.incumbent.offer(this.evidence, regardless);
  }

  /** Learns the problem's sizes from the current point. */
  measure(): void {
    this.translate(this.iterate.point);
    this.derivatives.refresh();
    this.sizes.measure(this.point, this.derivatives.gradient);
  }

  private translate({ x, rows, objective }: Point): void {
    const { point } = this;
    point.x.set(x);
    point.values.set(rows);
    point.values[rows.length] = objective;
    point.summarise(this.evidence.rowBounds, this.iterate.form.program.sense);
  }
}
