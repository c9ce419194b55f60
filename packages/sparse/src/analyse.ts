import { withCheckpoints } from "./checkpoint.ts";
import { checkLength, FactorTooLargeError, SparseError } from "./errors.ts";
import { Heap, HeapExhausted, LARGEST_HEAP } from "./heap.ts";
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
  /** Called now and then during a long analysis, which it may end by throwing. */
  onProgress?: () => void;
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
  /** The least memory that a `SparseLdl` reserves. */
  readonly bytes: number;
  /** For `SparseLdl` alone. Its shape may change in any release. */
  readonly plan: Plan;
}

/** A heap that is enough for minimum degree. Where a costly factor calls for more, the analysis starts again. */
const BYTES_PER_ROW = 200;
const BYTES_PER_ENTRY = 64;
const SPARE_BYTES = 2 ** 20;
const GROWTH = 6;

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
  if (options.first) checkLength("first", options.first, size);
  if (options.zeroDiagonal) checkLength("zeroDiagonal", options.zeroDiagonal, size);
  if (options.values) checkLength("values", options.values, rows.length);
  for (let bytes = BYTES_PER_ROW * size + BYTES_PER_ENTRY * rows.length + SPARE_BYTES; ; bytes *= GROWTH) {
    const heap = new Heap(Math.min(bytes, LARGEST_HEAP));
    try {
      return heap.fill(() => analyseIn(heap, { starts, rows }, options));
    } catch (error) {
      if (!(error instanceof HeapExhausted)) throw error;
      if (bytes >= LARGEST_HEAP) throw new FactorTooLargeError("the ordering", bytes, LARGEST_HEAP);
    } finally {
      heap.release();
    }
  }
}

function addHint(hints: Int32Array, flags: Uint8Array | undefined, hint: number): void {
  if (flags) for (let i = 0; i < flags.length; i++) if (flags[i]) hints[i] = hint;
}

function analyseIn(heap: Heap, { starts, rows }: Pattern, options: AnalyseOptions): Analysis {
  const { kernels } = heap;
  const size = starts.length - 1;
  const hints = kernels.newInts(size);
  addHint(heap.ints(hints, size), options.zeroDiagonal, ZERO_DIAGONAL);
  addHint(heap.ints(hints, size), options.first, FIRST);
  // Left at zero, all entries count alike.
  const values = kernels.newReals(rows.length);
  if (options.values) heap.reals(values, rows.length).set(options.values);
  const [order, leafStarts, pivotStarts, borders, parents] = Array.from({ length: 5 }, () => kernels.newInts(size + 1));
  const tree = kernels.newTree(0, order, leafStarts, pivotStarts, borders, parents);
  const demands = kernels.newReals(4);
  const fronts = withCheckpoints(options.onProgress, () =>
    kernels.analyse(size, heap.copyOf(starts), heap.copyOf(rows), hints, values, tree, demands),
  );
  if (fronts < 0) checkTriangle({ starts, rows });
  const [factorEntries, operations, frontEntries, frontRows] = heap.reals(demands, 4);
  const plan: Plan = {
    starts,
    rows,
    leafStarts: heap.ints(leafStarts, fronts + 1).slice(),
    pivotStarts: heap.ints(pivotStarts, fronts + 1).slice(),
    borders: heap.ints(borders, fronts).slice(),
    parents: heap.ints(parents, fronts).slice(),
    frontEntries,
    frontRows,
  };
  const bytes = factorBytes(plan, plannedRoom(plan, 1));
  return { size, order: heap.ints(order, size).slice(), factorEntries, operations, bytes, plan };
}
