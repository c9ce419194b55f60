// As the first release declared it. This file is a record, and never changes.
export type OneBased<T> = ArrayLike<T | null | undefined>;
export interface QuadprogResult {
  solution: number[];
  Lagrangian: number[];
  value: number[];
  unconstrained_solution: number[];
  iterations: number[];
  iact: number[];
  message: string;
}
export function solveQP(
  Dmat: OneBased<OneBased<number>>,
  dvec: OneBased<number>,
  Amat: OneBased<OneBased<number>>,
  bvec?: OneBased<number> | null,
  meq?: number,
  factorized?: OneBased<number> | boolean,
): QuadprogResult;
declare const quadprog: { solveQP: typeof solveQP };
export default quadprog;
