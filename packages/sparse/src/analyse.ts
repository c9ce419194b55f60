import { MAX_WORKSPACE_BYTES } from "@karush/linalg/internal";
import { checkLength, FactorTooLargeError, SparseError } from "./errors.ts";
import { Heap } from "./heap.ts";
import { checkTriangle, type Pattern } from "./matrix.ts";
import { factorBytes, type Plan, plannedRoom } from "./plan.ts";
import { FIRST, ZERO_DIAGONAL } from "./portable/ordering/hints.ts";

export interface AnalyseOptions {
  /**
   * Nonzero for each row whose diagonal entry will be zero or tiny, such as an equality's in a KKT matrix. Each is kept
   * beside a neighbour with which it makes a 2×2 pivot, so that few pivots are delayed.
   */
  zeroDiagonal?: Uint8Array;
  /** Typical values, in the pattern's order, by which the rows of `zeroDiagonal` choose their neighbours. */
  values?: ArrayLike<number>;
  /** Nonzero for rows to eliminate before their neighbours, which gives normal equations. No two may be neighbours. */
  first?: Uint8Array;
}

/** The order of elimination for a pattern, and what a factor in that order costs. It is plain data. */
export interface Analysis {
  /** The number of rows. */
  readonly size: number;
  /** The rows as they are to be eliminated. */
  readonly order: Int32Array;
  /** The nonzeros of L with its diagonal, if no pivot is delayed. */
  readonly factorEntries: number;
  /** The multiply-adds of one factorisation, likewise. */
  readonly operations: number;
  /** The least memory that a `SparseLdl` takes. */
  readonly bytes: number;
  /** For `SparseLdl` alone. Its shape may change in any release. */
  readonly plan: Plan;
}

/** Bounds on what the kernels allocate, for each row and each entry. Memory that is never touched costs nothing. */
const BYTES_PER_ROW = 192;
const BYTES_PER_ENTRY = 64;

function addHint(hints: Int32Array, flags: Uint8Array | undefined, hint: number): void {
  if (flags) for (let i = 0; i < flags.length; i++) if (flags[i]) hints[i] = hint;
}

/**
 * Orders a symmetric pattern so that its factor stays sparse. Give each pair of mirrored entries once, in either
 * triangle and in any order within a column.
 * @example const analysis = analyse(compress({ shape, rows, cols, values }));
 */
export function analyse(pattern: Pattern, options: AnalyseOptions = {}): Analysis {
  if (!(pattern?.starts instanceof Int32Array && pattern.rows instanceof Int32Array && pattern.starts.length > 0)) {
    throw new SparseError("a pattern needs `starts` and `rows` as Int32Arrays; `compress` makes them from triplets");
  }
  const size = pattern.starts.length - 1;
  const starts = pattern.starts.slice();
  const rows = pattern.rows.slice(0, starts[size]);
  checkLength("rows", rows, starts[size]);
  const { first, zeroDiagonal, values } = options;
  if (first) checkLength("first", first, size);
  if (zeroDiagonal) checkLength("zeroDiagonal", zeroDiagonal, size);
  if (values) checkLength("values", values, rows.length);
  const bytes = BYTES_PER_ROW * size + BYTES_PER_ENTRY * rows.length + 4096;
  if (bytes >= MAX_WORKSPACE_BYTES) throw new FactorTooLargeError("the ordering", bytes, MAX_WORKSPACE_BYTES);
  const heap = new Heap(bytes);
  try {
    return heap.fill((kernels) => {
      const [order, leafStarts, pivotStarts, borders, parents] = [0, 1, 1, 0, 0].map((more) =>
        kernels.newInts(size + more),
      );
      const tree = kernels.newTree(0, order, leafStarts, pivotStarts, borders, parents);
      const demands = kernels.newReals(4);
      const hints = kernels.newInts(size);
      addHint(heap.ints(hints, size), zeroDiagonal, ZERO_DIAGONAL);
      addHint(heap.ints(hints, size), first, FIRST);
      // Left at zero, all entries count alike.
      const typical = kernels.newReals(rows.length);
      if (values) heap.reals(typical, rows.length).set(values);
      const count = kernels.analyse(size, heap.copyOf(starts), heap.copyOf(rows), hints, typical, tree, demands);
      if (count < 0) checkTriangle({ starts, rows });
      const [factorEntries, operations, frontEntries, frontRows] = heap.reals(demands, 4);
      const plan: Plan = {
        starts,
        rows,
        leafStarts: heap.ints(leafStarts, count + 1).slice(),
        pivotStarts: heap.ints(pivotStarts, count + 1).slice(),
        borders: heap.ints(borders, count).slice(),
        parents: heap.ints(parents, count).slice(),
        frontEntries,
        frontRows,
      };
      const bytes = factorBytes(plan, plannedRoom(plan, 1));
      return { size, order: heap.ints(order, size).slice(), factorEntries, operations, bytes, plan };
    });
  } finally {
    heap.release();
  }
}
