import type { RowPattern, SparseFunctions } from "@karush/problem/internal";
import { type Analysis, analyse } from "@karush/sparse";
import type { StandardForm } from "../form/standard-form.ts";
import { scatter } from "../form/vectors.ts";

/**
 * Where everything stands in the KKT matrix. Its unknowns are, in order: the variables that can move, the lifted sums,
 * the multipliers of the rows that have a bound, and those of the lifted sums' definitions.
 */
export class KktLayout {
  /** For each entry of v, its unknown: a variable's change, or a row's multiplier. −1 for what is left out. */
  readonly unknownOf: Int32Array;
  readonly order: number;
  /** The unknowns before this are primal, and a descent step has as many positive eigenvalues. */
  readonly primals: number;
  readonly lifted: number;
  readonly entries: number;
  readonly spareSlot: number;
  /** For each entry of the Hessian, the Jacobian and U, its place among the matrix's; `spareSlot` if it has none. */
  readonly hessianSlots: Int32Array;
  readonly jacobianSlots: Int32Array;
  readonly liftedSlots: Int32Array;
  /** The lower triangle by rows. Each ends with its diagonal, and a definition has its −1 just before that. */
  readonly starts: Int32Array;
  readonly analysis: Analysis;

  constructor(form: StandardForm, unknownOf: Int32Array, order: number, onProgress: () => void) {
    const { n, m, hessian } = form;
    const jacobian = form.program.functions.jacobianPattern;
    const lifted = hessian.lifted.starts.length - 1;
    let movable = 0;
    for (let j = 0; j < n; j++) if (unknownOf[j] >= 0) movable++;
    this.unknownOf = unknownOf;
    this.order = order;
    this.lifted = lifted;
    this.primals = movable + lifted;

    const columnOf = new Int32Array(n + lifted);
    columnOf.set(unknownOf.subarray(0, n));
    for (let t = 0; t < lifted; t++) columnOf[n + t] = movable + t;
    const given = hessian.pattern.indices.length + jacobian.indices.length + hessian.lifted.indices.length;
    this.spareSlot = given + lifted + order;
    const matrix = new TriangleBuilder(order, this.spareSlot, columnOf);
    this.hessianSlots = matrix.addRows(hessian.pattern, columnOf);
    this.jacobianSlots = matrix.addRows(jacobian, unknownOf.subarray(n, n + m));
    const definitions = Int32Array.from({ length: lifted }, (_, t) => order - lifted + t);
    this.liftedSlots = matrix.addRows(hessian.lifted, definitions, movable);
    this.starts = matrix.starts;
    this.entries = matrix.starts[order];

    const zeroDiagonal = new Uint8Array(order).fill(1, order - lifted);
    for (const j of form.fixed) if (j >= n) zeroDiagonal[unknownOf[j]] = 1;
    // The first Jacobian tells which variable is the safest partner for each equality's pivot.
    const values = new Float64Array(this.spareSlot + 1).fill(1);
    scatter(form.jacobian, this.jacobianSlots, values);
    const pattern = { starts: matrix.starts, rows: matrix.columns.subarray(0, this.entries) };
    this.analysis = analyse(pattern, { zeroDiagonal, onProgress, values: values.subarray(0, this.entries) });
  }
}

/** Builds the pattern of a lower triangle, row after row. */
class TriangleBuilder {
  readonly starts: Int32Array;
  readonly columns: Int32Array;

  constructor(
    order: number,
    private readonly capacity: number,
    private readonly columnOf: Int32Array,
  ) {
    this.starts = new Int32Array(order + 1);
    this.columns = new Int32Array(capacity);
  }

  /** Appends the rows for which `rowOf` is not −1. With `firstExtra`, row i also gets the column firstExtra + i. */
  addRows(pattern: RowPattern, rowOf: Int32Array, firstExtra: number = -1): Int32Array {
    const { starts, columns, columnOf } = this;
    const { indices } = pattern;
    const slots = new Int32Array(indices.length).fill(this.capacity);
    for (let i = 0; i < rowOf.length; i++) {
      const row = rowOf[i];
      if (row < 0) continue;
      let next = starts[row];
      for (let k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
        const column = columnOf[indices[k]];
        if (column < 0) continue;
        slots[k] = next;
        if (column !== row) columns[next++] = column;
      }
      if (firstExtra >= 0) columns[next++] = firstExtra + i;
      columns[next] = row;
      starts[row + 1] = next + 1;
    }
    return slots;
  }
}

/** A model's last layout. Its next solve has the same, unless other variables are fixed or other rows are free. */
const layouts = new WeakMap<SparseFunctions, KktLayout>();

export function layOut(form: StandardForm, onProgress: () => void): KktLayout {
  const { n, m, lower, upper, hessian } = form;
  const lifted = hessian.lifted.starts.length - 1;
  const unknownOf = new Int32Array(n + m);
  let order = 0;
  for (let j = 0; j < n; j++) unknownOf[j] = lower[j] < upper[j] ? order++ : -1;
  order += lifted;
  for (let j = n; j < n + m; j++) unknownOf[j] = lower[j] > -Infinity || upper[j] < Infinity ? order++ : -1;

  const last = layouts.get(form.program.functions);
  if (last?.unknownOf.every((unknown, j) => unknown === unknownOf[j])) return last;
  const layout = new KktLayout(form, unknownOf, order + lifted, onProgress);
  layouts.set(form.program.functions, layout);
  return layout;
}
