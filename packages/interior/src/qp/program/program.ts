import type { CompressedColumns } from "@karush/sparse";
import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";

/**
 * Minimise ½xᵀHx + cᵀx subject to lower ≤ (x, Ax) ≤ upper. The n variables and the m rows are numbered as one list of
 * constraints, and so are their values and multipliers. H has both triangles, and each column is in order of row.
 */
export interface Program {
  readonly n: number;
  readonly m: number;
  readonly H: CompressedColumns;
  readonly A: CompressedColumns;
  readonly c: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A point, and a multiplier for each constraint: positive at its lower bound, negative at its upper one. */
export interface PrimalDual {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function origin({ n, m }: Program): PrimalDual {
  return { x: new Float64Array(n), y: new Float64Array(n + m) };
}

/** The products of a program's matrices with a point and its multipliers. */
export class Products {
  /** (x, Ax) */
  readonly values: Float64Array;
  readonly Hx: Float64Array;
  /** The sum of the normals, with the multipliers as weights. */
  readonly normals: Float64Array;

  constructor(
    private readonly program: Program,
    memory?: Memory,
  ) {
    const vector = (length: number): Float64Array => memory?.vector(length) ?? new Float64Array(length);
    this.values = vector(program.n + program.m);
    this.Hx = vector(program.n);
    this.normals = vector(program.n);
  }

  at({ x, y }: PrimalDual): this {
    const { n, H, A } = this.program;
    this.values.set(x);
    this.values.fill(0, n);
    kernels.multiplyBothWays(x, y, A.starts, A.rows, A.values, this.values, this.normals, n);
    if (H.starts[n] > 0) kernels.multiplyColumns(x, H.starts, H.rows, H.values, this.Hx, n);
    return this;
  }
}

/** A copy that the kernels can reach. */
export function matrixIn(memory: Memory, { shape, starts, rows, values }: CompressedColumns): CompressedColumns {
  return { shape, starts: memory.integersOf(starts), rows: memory.integersOf(rows), values: memory.vectorOf(values) };
}

function magnitudes(vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (let k = 0; k < result.length; k++) result[k] = Math.abs(vector[k]);
  return result;
}

/** The sizes of the terms that each product sums, which set its rounding error. */
export class TermSizes extends Products {
  constructor(program: Program) {
    const { H, A } = program;
    super({ ...program, H: { ...H, values: magnitudes(H.values) }, A: { ...A, values: magnitudes(A.values) } });
  }

  override at({ x, y }: PrimalDual): this {
    return super.at({ x: magnitudes(x), y: magnitudes(y) });
  }
}

/** The nearest value to `value` that constraint i allows. */
export function clamp({ lower, upper }: Program, i: number, value: number): number {
  return Math.min(Math.max(value, lower[i]), upper[i]);
}

/** The bound that the sign of a multiplier selects. */
export function boundFor({ lower, upper }: Program, i: number, multiplier: number): number {
  return multiplier > 0 ? lower[i] : upper[i];
}

export function diagonalOf({ shape, starts, rows, values }: CompressedColumns): Float64Array {
  const diagonal = new Float64Array(shape[1]);
  for (let j = 0; j < diagonal.length; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) if (rows[k] === j) diagonal[j] = values[k];
  }
  return diagonal;
}
