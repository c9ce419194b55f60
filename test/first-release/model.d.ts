// As the first release declared it. This file is a record, and never changes.
import type { Problem, Result } from "./sqp.d.ts";

interface SourceLocation {
  file?: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}
interface NlSource {
  options: number[];
  boundTolerance?: number;
}
export class ModelError extends Error {
  readonly name: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly sourceLine: string | undefined;
  constructor(message: string, location?: SourceLocation);
}
export interface ModelFunction {
  value: (x: ArrayLike<number>) => number;
  gradient: (x: ArrayLike<number>, out: Float64Array) => void;
  linear: boolean;
  name?: string;
}
export interface ModelProblem extends Problem {
  x0: number[];
  lower: number[];
  upper: number[];
  objective: ModelFunction;
  maximize: boolean;
  constraints: (ModelFunction & {
    lower: number;
    upper: number;
  })[];
}
export interface ModOptions {
  data?: string | Uint8Array;
  name?: string;
  file?: string;
  dataFile?: string;
}
export function readMod(text: string | Uint8Array, options?: ModOptions): ModelProblem;
export interface NlOptions {
  name?: string;
  columnNames?: Uint8Array | string;
  rowNames?: Uint8Array | string;
}
export interface NlProblem extends ModelProblem {
  source: NlSource;
}
export function readNl(contents: Uint8Array | string, options?: NlOptions): NlProblem;
export function formatSol(
  problem: NlProblem,
  result: Pick<Result, "status" | "x"> & {
    multipliers: Pick<Result["multipliers"], "constraints">;
  },
  message?: string,
): string;
