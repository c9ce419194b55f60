import {
  type Evidence,
  type FirstDerivatives,
  Grade,
  HEAP,
  Incumbent,
  Iterate,
  type Prediction,
  type Tolerances,
} from "@karush/problem/internal";
import { kernels } from "../../kernels/kernels.ts";
import { addTransposed, scale } from "../../kernels/vectors.ts";
import type { Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { StandardForm } from "../form/standard-form.ts";
import { MeasuredSizes } from "./measured-sizes.ts";

/** The relative error in exact derivatives. */
const GRADIENT_PRECISION = 1e-14;

/** The form's derivatives in the caller's units. */
class UnscaledDerivatives implements FirstDerivatives {
  readonly gradient: Float64Array;
  readonly hasUnprovenDifferences = false;
  readonly failure = -1;

  constructor(private readonly form: StandardForm) {
    this.gradient = form.memory.vector(form.n);
  }

  refresh(): void {
    scale(1 / Math.abs(this.form.objectiveScale), this.form.gradient, this.gradient);
  }

  errorOf(_: number, slope: number): number {
    return GRADIENT_PRECISION * slope;
  }

  addRows(alpha: number, multipliers: Float64Array, out: Float64Array): void {
    const { n, m, rowScales, jacobian, jacobianPattern, memory } = this.form;
    memory.temporarily(() => {
      const [weights, sum] = [memory.vectorOf(multipliers.subarray(n)), memory.vectorOf(out)];
      kernels.divide(weights, alpha, rowScales, weights, m);
      addTransposed(jacobianPattern, jacobian, weights, sum);
      out.set(sum);
    });
  }
}

/** Puts the method's points before the shared verdict, in the caller's units. */
export class FinalCheck {
  /** Its memory outlives the solve's. */
  readonly incumbent: Incumbent;
  readonly sizes: MeasuredSizes;
  /** The point last offered. */
  readonly point: Iterate;
  readonly evidence: Evidence;
  /** These describe the point last noted or offered. */
  violation: number = NaN;
  isFeasible = false;
  private readonly derivatives: UnscaledDerivatives;
  private readonly rowBounds: { lower: Float64Array; upper: Float64Array };
  /** The best of the points that were only noted. */
  private readonly noted: Point;
  private notedViolation: number = Infinity;

  constructor(
    private readonly iterate: PrimalDual,
    readonly tolerances: Tolerances,
  ) {
    const { form } = iterate;
    const { n, m, program, memory } = form;
    this.sizes = new MeasuredSizes(form);
    this.point = new Iterate(memory, n, m);
    this.noted = iterate.newPoint();
    this.derivatives = new UnscaledDerivatives(form);
    this.rowBounds = { lower: memory.vectorOf(program.rowLower), upper: memory.vectorOf(program.rowUpper) };
    this.incumbent = new Incumbent(HEAP, this.sizes, tolerances);
    this.evidence = {
      point: this.point,
      derivatives: this.derivatives,
      multipliers: memory.vector(n + m),
      bounds: { lower: form.lower, upper: form.upper },
      rowBounds: this.rowBounds,
      sizes: this.sizes,
      prediction: undefined,
    };
  }

  /** Measures the current point's violation, and keeps it for `offerNoted` if it is the best so far. It costs little. */
  note(): void {
    const { noted, notedViolation, rowBounds } = this;
    const { point, form } = this.iterate;
    const { feasibilityTolerance } = this.tolerances;
    this.violation = kernels.violation(point.rows, rowBounds.lower, rowBounds.upper, form.m);
    this.isFeasible = this.violation <= feasibilityTolerance;
    this.incumbent.widenRange({ f: form.program.sense * point.objective, failure: -1 });
    const isBetter =
      notedViolation <= feasibilityTolerance ? this.isFeasible && point.f <= noted.f : this.violation <= notedViolation;
    if (!isBetter) return;
    noted.x.set(point.x);
    noted.rows.set(point.rows);
    noted.objective = point.objective;
    noted.f = point.f;
    this.notedViolation = this.violation;
  }

  meetsRows({ rows }: Point): boolean {
    const { lower, upper } = this.rowBounds;
    return kernels.violation(rows, lower, upper, rows.length) <= this.tolerances.feasibilityTolerance;
  }

  /** Offers the best of the points noted since the last call. */
  offerNoted(): void {
    if (this.notedViolation < Infinity) this.offerValues(this.noted);
    this.notedViolation = Infinity;
  }

  /** Offers a point by its values alone. */
  offerValues(point: Point): void {
    this.translate(point);
    this.incumbent.offerValues(this.point);
  }

  /** Offers the current point with its derivatives and multipliers. */
  offer(prediction?: Prediction, regardless: boolean = false): void {
    const { form, point, y } = this.iterate;
    const { evidence, incumbent } = this;
    kernels.multiply(
      y,
      -1 / Math.abs(form.objectiveScale),
      form.rowScales,
      evidence.multipliers.subarray(form.n),
      form.m,
    );
    this.translate(point);
    this.derivatives.refresh();
    this.sizes.measure(point);
    evidence.prediction = prediction;
    incumbent.offer(evidence, regardless);
    this.violation = this.point.violation;
    this.isFeasible = incumbent.latest.grade !== Grade.infeasible;
  }

  private translate({ x, rows, objective }: Point): void {
    const { point } = this;
    point.x.set(x);
    point.values.set(rows);
    point.values[rows.length] = objective;
    point.summarise(this.rowBounds, this.iterate.form.program.sense);
  }
}
