import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import { DirectionFinder } from "../outcome/directions.ts";
import { RankRevealing } from "./rank.ts";
import { Triangle } from "./triangle.ts";

/** All that a fit keeps in pooled memory. None of it grows with the number of residuals. */
export class Factors {
  readonly triangle: Triangle;
  readonly pivoted: RankRevealing;
  readonly damped: DenseMatrix;
  readonly scratch: Float64Array;
  readonly directions: DirectionFinder;

  constructor(memory: Allocator, n: number, m: number, rows: number) {
    this.triangle = new Triangle(memory, n, m);
    this.pivoted = new RankRevealing(memory, n);
    this.damped = memory.matrix(n, 2 * n);
    this.scratch = memory.vector(n);
    this.directions = new DirectionFinder(memory, n, rows);
  }
}
