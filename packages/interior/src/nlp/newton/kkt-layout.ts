import type { RowPattern, SparseFunctions } from "@karush/problem/internal";
import { type Analysis, analyse } from "@karush/sparse";
import { kernels } from "../../kernels/kernels.ts";
import { scatter } from "../../kernels/vectors.ts";
import type { StandardForm } from "../form/standard-form.ts";

/**
 * Where everything stands in the KKT matrix. Its unknowns are, in order: the variables that can move, the lifted sums,
 * the multipliers of the rows that have a bound, and those of the lifted sums' definitions.
 */
export interface KktLayout {
  /** For each entry of v, its unknown: a variable's change, or a row's multiplier. −1 for what is left out. */
  unknownOf: Int32Array;
  order: number;
  /** The unknowns before this are primal, and a convex system has as many positive eigenvalues. */
  primals: number;
  lifted: number;
  /** The lower triangle by rows. Each ends with its diagonal, and a definition has its −1 just before that. */
  starts: Int32Array;
  /** For each entry of the Hessian, the Jacobian and U, its place among the matrix's; `spareSlot` if it has none. */
  hessianSlots: Int32Array;
  jacobianSlots: Int32Array;
  liftedSlots: Int32Array;
  spareSlot: number;
  analysis: Analysis;
}

/** A model's last layout. Its next solve has the same, unless other variables are fixed or other rows are free. */
const layouts = new WeakMap<SparseFunctions, KktLayout>();

/** The layout for the form, with its arrays in the form's memory. */
export function layOut(form: StandardForm, onProgress: () => void): KktLayout {
  const { n, m, lower, upper, hessian, memory, program } = form;
  const lifted = hessian.lifted.starts.length - 1;
  const unknownOf = memory.integers(n + m);
  const order = kernels.numberUnknowns(lower, upper, n, lifted, unknownOf, n + m) + lifted;
  const layout = memory.temporarily(() => {
    const last = program.isIndependent ? undefined : layouts.get(program.functions);
    const isSame = last !== undefined && !kernels.differ(unknownOf, memory.integersOf(last.unknownOf), n + m);
    return isSame ? last : buildLayout(form, unknownOf, order, onProgress);
  });
  if (!program.isIndependent) layouts.set(program.functions, layout);
  return {
    ...layout,
    unknownOf,
    starts: memory.integersOf(layout.starts),
    hessianSlots: memory.integersOf(layout.hessianSlots),
    jacobianSlots: memory.integersOf(layout.jacobianSlots),
    liftedSlots: memory.integersOf(layout.liftedSlots),
  };
}

/** Its arrays are on the heap, since it outlives the solve. */
function buildLayout(form: StandardForm, unknownOf: Int32Array, order: number, onProgress: () => void): KktLayout {
  const { n, m, lower, upper, hessian, jacobianPattern, memory } = form;
  const lifted = hessian.lifted.starts.length - 1;
  const movable = unknownOf.subarray(0, n).findLast((unknown) => unknown >= 0) ?? -1;
  const primals = movable + 1 + lifted;
  const columnOf = memory.integers(n + lifted);
  const definitions = memory.integers(lifted);
  columnOf.set(unknownOf.subarray(0, n));
  for (let t = 0; t < lifted; t++) {
    columnOf[n + t] = primals - lifted + t;
    definitions[t] = order - lifted + t;
  }

  const given = hessian.pattern.indices.length + jacobianPattern.indices.length + hessian.lifted.indices.length;
  const spareSlot = given + lifted + order;
  const starts = memory.integers(order + 1);
  const columns = memory.integers(spareSlot);
  const append = (pattern: RowPattern, rowOf: Int32Array, firstExtra: number = -1): Int32Array => {
    const [from, indices] = [memory.integersOf(pattern.starts), memory.integersOf(pattern.indices)];
    const slots = memory.integers(indices.length).fill(spareSlot);
    kernels.appendRows(from, indices, rowOf, columnOf, firstExtra, starts, columns, slots, rowOf.length);
    return slots;
  };
  const hessianSlots = append(hessian.pattern, columnOf);
  const jacobianSlots = append(jacobianPattern, unknownOf.subarray(n));
  const liftedSlots = append(hessian.lifted, definitions, primals - lifted);

  const zeroDiagonal = memory.integers(order).fill(1, order - lifted);
  kernels.markEqualities(unknownOf, lower, upper, n, zeroDiagonal, n + m);
  // The first Jacobian tells which variable is the safest partner for each equality's pivot.
  const values = memory.vector(spareSlot + 1).fill(1);
  scatter(form.jacobian, jacobianSlots, values);
  const hints = { zeroDiagonal: new Uint8Array(zeroDiagonal), values: values.subarray(0, starts[order]), onProgress };
  const kept = { starts: starts.slice(), rows: columns.slice(0, starts[order]) };
  return {
    unknownOf: unknownOf.slice(),
    order,
    primals,
    lifted,
    starts: kept.starts,
    hessianSlots: hessianSlots.slice(),
    jacobianSlots: jacobianSlots.slice(),
    liftedSlots: liftedSlots.slice(),
    spareSlot,
    analysis: analyse(kept, hints),
  };
}
