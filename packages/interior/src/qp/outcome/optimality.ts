import { maxNorm } from "../../kernels/vectors.ts";
import { boundFor, clamp, type PrimalDual, Products, TermSizes } from "../program/program.ts";
import { LEAST_SIZE, LEAST_SLOPE, type ScaledProgram } from "../program/scaling.ts";

/** The share of its terms, and of the whole of x, by which a sum may always be off. */
const ROUNDING = 1e-14;
/** Misleading units, and rounding that is not the sum's own, excuse no more than this multiple of the tolerance. */
const MOST_EXCUSED = 100;
/** Where f is near zero at the answer, this share of size times slope stands in for it. */
const LEAST_OBJECTIVE = 1e-4;

/** How far a point is from the KKT conditions, from the data alone, as a multiple of what the tolerance allows. */
export class OptimalityCheck {
  private readonly products: Products;
  private readonly terms: TermSizes;

  constructor(
    private readonly program: ScaledProgram,
    private readonly tolerance: number,
  ) {
    this.products = new Products(program);
    this.terms = new TermSizes(program);
  }

  /** x must be within its bounds. */
  errorOf(point: PrimalDual): number {
    const { Hx } = this.products.at(point);
    this.terms.at(point);
    const size = Math.max(maxNorm(point.x), LEAST_SIZE);
    const slope = Math.max(maxNorm(this.program.c), maxNorm(Hx), maxNorm(point.y), LEAST_SLOPE);
    return Math.max(this.feasibility(size), this.stationarity(slope), this.dualityGap(point, size * slope));
  }

  isFeasible(point: PrimalDual): boolean {
    this.products.at(point);
    this.terms.at(point);
    return this.feasibility(Math.max(maxNorm(point.x), LEAST_SIZE)) <= 1;
  }

  /** A row must hold in the caller's units and in the scaled ones, as far as rounding lets it. */
  private feasibility(size: number): number {
    const { program, tolerance, terms } = this;
    const { values } = this.products;
    let error = 0;
    for (let i = program.n; i < values.length; i++) {
      const nearest = clamp(program, i, values[i]);
      if (nearest === values[i]) continue;
      const magnitude = Math.max(1 / program.units[i], Math.abs(nearest));
      const inherited = Math.min(ROUNDING * size, MOST_EXCUSED * tolerance * magnitude);
      const allowed = tolerance * Math.min(magnitude, size) + ROUNDING * terms.values[i] + inherited;
      error = Math.max(error, Math.abs(values[i] - nearest) / allowed);
    }
    return error;
  }

  private stationarity(slope: number): number {
    const { tolerance, terms } = this;
    const { n, c, units, objectiveUnit } = this.program;
    const { Hx, normals } = this.products;
    let callersSlope = 1 / objectiveUnit;
    for (let j = 0; j < n; j++) callersSlope = Math.max(callersSlope, (Math.abs(Hx[j]) + Math.abs(c[j])) / units[j]);
    let error = 0;
    for (let j = 0; j < n; j++) {
      const allowed = tolerance * Math.min(slope, MOST_EXCUSED * callersSlope * units[j]);
      const rounding = ROUNDING * (terms.Hx[j] + terms.normals[j]);
      error = Math.max(error, Math.abs(Hx[j] + c[j] - normals[j]) / (allowed + rounding));
    }
    return error;
  }

  /** Far along a ray each residual may pass for rounding, but not what they add up to in f. */
  private dualityGap({ x, y }: PrimalDual, usualObjective: number): number {
    const { program, tolerance, terms } = this;
    const { n, c, objectiveUnit } = program;
    const { values, Hx, normals } = this.products;
    let complementarity = 0;
    let slopeAlongX = 0;
    let f = 0;
    let sum = 0;
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      complementarity += y[i] * (values[i] - boundFor(program, i, y[i]));
      sum += Math.abs(y[i]) * terms.values[i];
    }
    for (let j = 0; j < n; j++) {
      slopeAlongX += (Hx[j] + c[j] - normals[j]) * x[j];
      f += (Hx[j] / 2 + c[j]) * x[j];
      sum += Math.abs(x[j]) * (terms.Hx[j] + Math.abs(c[j]));
    }
    const allowed = tolerance * Math.max(Math.abs(f), Math.min(1 / objectiveUnit, LEAST_OBJECTIVE * usualObjective));
    const rounding = Math.min(ROUNDING * sum, MOST_EXCUSED * tolerance * Math.max(Math.abs(f), 1));
    return (Math.abs(complementarity) + Math.abs(slopeAlongX)) / (allowed + rounding);
  }
}
