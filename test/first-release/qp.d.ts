// As the first release declared it. This file is a record, and never changes.
export interface ElasticQpOptions extends QpOptions {
  penalty?: number | ArrayLike<number>;
}
export type QpMatrix =
  | readonly ArrayLike<number>[]
  | {
      readonly shape: readonly [rows: number, columns: number] | readonly number[];
      readonly data: ArrayLike<number>;
    };
export interface QpOptions {
  tolerance?: number;
  maxIterations?: number;
  maxSeconds?: number;
}
export interface QpProblem extends QpVectors {
  H?: QpMatrix;
  A?: QpMatrix;
}
export interface QpVectors {
  c: ArrayLike<number>;
  lowerA?: ArrayLike<number | null>;
  upperA?: ArrayLike<number | null>;
  lower?: ArrayLike<number | null>;
  upper?: ArrayLike<number | null>;
}
export interface ElasticQpResult extends QpResult {
  slacks: number[];
  penalty: number;
}
export interface QpMultipliers {
  A: number[];
  bounds: number[];
}
export interface QpResult {
  status: QpStatus;
  success: boolean;
  x: number[];
  f: number;
  multipliers: QpMultipliers;
  violation: number;
  iterations: number;
  certificate?: QpMultipliers;
  conflict?: {
    A: number[];
    bounds: number[];
  };
  ray?: number[];
}
export type QpStatus = "optimal" | "infeasible" | "unbounded" | "nonconvex" | "limit" | "failed";
export class QpError extends Error {
  readonly name: string;
}
export class QpSolver {
  constructor(problem: QpProblem, options?: QpOptions);
  solve(changes?: Partial<QpVectors>): QpResult;
}
export function solveElasticQp(problem: QpProblem, options?: ElasticQpOptions): ElasticQpResult;
export function solveQp(problem: QpProblem, options?: QpOptions): QpResult;
