import type { Analysis } from "./analyse.ts";
import { withCheckpoints } from "./checkpoint.ts";
import { checkLength, FactorTooLargeError, SparseError } from "./errors.ts";
import { Heap, LARGEST_HEAP } from "./heap.ts";
import { checkFinite } from "./matrix.ts";
import { factorBytes, plannedRoom } from "./plan.ts";
import { FACTORED, NOT_FINITE, OUT_OF_ROOM } from "./portable/numeric/multifrontal.ts";
import type { Solver } from "./portable/numeric/solver.ts";
import type { Reals } from "./portable/platform.ts";

export interface LdlOptions {
  /**
   * The sign of each row's pivot, 1 or −1, for a definite or quasi-definite matrix. The pivots are then taken in the
   * analysed order without a search, and one that has the wrong sign or is lost in rounding is replaced.
   */
  signs?: Int8Array;
  /** The first value of `pivotTolerance`. Default: 0.01. */
  pivotTolerance?: number;
  /** A factor that needs more is refused. Default, and at most: 2 GiB. */
  maxBytes?: number;
  /** Called every few milliseconds of a long factorisation, which it may end by throwing. */
  onProgress?: () => void;
}

/** How many eigenvalues of each sign a matrix has. */
export interface Inertia {
  positive: number;
  negative: number;
  zero: number;
}

/** The room for delayed pivots, as a multiple of the plan: at first, and at each growth. */
const FIRST_SLACK = 2;
const GROWTH = 3;

/** A solver of the kernels with the arrays through which it is used, each as the kernels and as JavaScript see it. */
interface Storage {
  heap: Heap;
  solver: Solver;
  values: Float64Array;
  vector: Reals;
  vectorView: Float64Array;
  report: Reals;
  reportView: Float64Array;
}

/** Returns the memory of a factor that was dropped without `release`. */
const forgotten = /* @__PURE__ */ new FinalizationRegistry<Heap>((heap) => heap.release());

/**
 * The factors LDLᵀ of sparse symmetric matrices that share a pattern. D has 1×1 and 2×2 blocks.
 * @example
 * const ldl = new SparseLdl(analyse(A));
 * ldl.factor(A.values);
 * ldl.refine(b, x);
 * ldl.release();
 */
export class SparseLdl {
  /**
   * A pivot must be this share of the largest entry in its column, from 0 to 0.5. More is more stable, and delays more
   * pivots. It has no effect with `signs`.
   */
  pivotTolerance: number;
  /** How many pivots the last factorisation replaced. Without `signs`, none is. */
  replacedPivots = 0;
  /** How often the last factorisation put off a pivot. With `signs`, it never does. */
  delayedPivots = 0;
  private readonly analysis: Analysis;
  private readonly signs: Int8Array | undefined;
  private readonly maxBytes: number;
  private readonly onProgress: () => void;
  private slack = 0;
  private storage: Storage | undefined;
  private isFactored = false;

  /** Throws a `FactorTooLargeError` if the factor would not fit. */
  constructor(analysis: Analysis, options: LdlOptions = {}) {
    const { signs, pivotTolerance = 0.01, maxBytes = Infinity, onProgress } = options;
    if (analysis?.plan === undefined) throw new SparseError("SparseLdl needs the result of `analyse`");
    if (signs) checkSigns(signs, analysis.size);
    this.analysis = analysis;
    this.signs = signs?.slice();
    this.pivotTolerance = pivotTolerance;
    this.maxBytes = Math.min(maxBytes, LARGEST_HEAP);
    // A listener that releases the factor must not return to kernels that would write to it.
    this.onProgress = () => {
      onProgress?.();
      this.open();
    };
    this.reserve(1, signs ? 1 : FIRST_SLACK);
  }

  /**
   * Factors the matrix with these values, in the order of the pattern. It stops early once it has seen more than
   * `maxNegative` negative pivots: the counts are then those so far, and there is no factor to solve with.
   */
  factor(values: ArrayLike<number>, maxNegative: number = Infinity): Inertia {
    const { pivotTolerance, analysis } = this;
    checkLength("values", values, analysis.plan.rows.length);
    if (!(pivotTolerance >= 0 && pivotTolerance <= 0.5)) {
      throw new SparseError(`pivotTolerance is ${pivotTolerance}, not a number from 0 to 0.5`);
    }
    this.isFactored = false;
    for (;;) {
      const { heap, solver, values: given, report, reportView } = this.open();
      given.set(values);
      const outcome = withCheckpoints(this.onProgress, () =>
        heap.kernels.factor(solver, pivotTolerance, Math.min(maxNegative, analysis.size), report),
      );
      if (outcome === NOT_FINITE) checkFinite("values", values);
      if (outcome !== OUT_OF_ROOM) {
        this.isFactored = outcome === FACTORED;
        this.replacedPivots = reportView[3];
        this.delayedPivots = reportView[4];
        return { positive: reportView[0], negative: reportView[1], zero: reportView[2] };
      }
      this.reserve(1.25 * this.slack, GROWTH * this.slack);
    }
  }

  /** Solves Ax = b by substitution, and returns x, which may be b. The row of a zero pivot is left out. */
  solve(b: ArrayLike<number>, x: Float64Array = new Float64Array(this.analysis.size)): Float64Array {
    const { heap, solver, vector, vectorView } = this.load(b, x);
    heap.kernels.solve(solver, vector);
    x.set(vectorView);
    return x;
  }

  /**
   * Solves Ax = b, and refines x until its backward error is within `tolerance` or stops halving. Returns that error:
   * the largest share that an entry of b − Ax has of the terms in its row. x may be b.
   */
  refine(b: ArrayLike<number>, x: Float64Array, tolerance: number = 1e-14, maxSteps: number = 10): number {
    const { heap, solver, vector, vectorView } = this.load(b, x);
    const error = heap.kernels.refine(solver, vector, tolerance, Math.min(maxSteps, 2 ** 30));
    x.set(vectorView);
    return error;
  }

  /** Gives the memory back at once. The factor cannot be used afterwards. */
  release(): void {
    forgotten.unregister(this);
    this.storage?.heap.release();
    this.storage = undefined;
  }

  private open(): Storage {
    if (this.storage === undefined) throw new SparseError("this factor has been released");
    return this.storage;
  }

  private load(b: ArrayLike<number>, x: Float64Array): Storage {
    const storage = this.open();
    if (!this.isFactored) throw new SparseError("there is no factor to solve with: `factor` has not run to its end");
    checkLength("b", b, this.analysis.size);
    if (!(x instanceof Float64Array)) throw new SparseError("x must be a Float64Array");
    checkLength("x", x, this.analysis.size);
    storage.vectorView.set(b);
    return storage;
  }

  /** Moves to storage with the slack that is wanted, or as much as fits, which must be at least `needed`. */
  private reserve(needed: number, wanted: number): void {
    const { analysis, maxBytes } = this;
    const bytesAt = (slack: number): number => factorBytes(analysis.plan, plannedRoom(analysis.plan, slack));
    if (!(bytesAt(needed) <= maxBytes)) {
      const entries = `${analysis.factorEntries.toLocaleString("en-US")} entries`;
      const what = `a sparse factor of ${entries}${needed > 1 ? " and its delayed pivots" : ""}`;
      throw new FactorTooLargeError(what, bytesAt(needed), maxBytes);
    }
    this.slack = wanted;
    while (bytesAt(this.slack) > maxBytes) this.slack = Math.max(needed, 0.9 * this.slack);
    this.release();
    this.storage = allocate(analysis, this.signs, this.slack);
    forgotten.register(this, this.storage.heap, this);
  }
}

function checkSigns(signs: Int8Array, size: number): void {
  checkLength("signs", signs, size);
  for (let i = 0; i < size; i++) {
    if (Math.abs(signs[i]) !== 1) throw new SparseError(`signs[${i}] is ${signs[i]}, not 1 or -1`);
  }
}

function allocate({ size, order, plan }: Analysis, signs: Int8Array | undefined, slack: number): Storage {
  const room = plannedRoom(plan, slack);
  const heap = new Heap(factorBytes(plan, room));
  return heap.fill((kernels) => {
    const [rows, leafStarts, pivotStarts, borders, parents] = [
      order,
      plan.leafStarts,
      plan.pivotStarts,
      plan.borders,
      plan.parents,
    ].map((array) => heap.copyOf(array));
    const tree = kernels.newTree(plan.parents.length, rows, leafStarts, pivotStarts, borders, parents);
    const matrix = kernels.newMatrix(size, plan.rows.length, tree);
    const mark = kernels.heapMark();
    kernels.arrange(matrix, heap.copyOf(plan.starts), heap.copyOf(plan.rows));
    kernels.freeSince(mark);
    const solver = kernels.newSolver(
      tree,
      matrix,
      signs !== undefined,
      heap.copyOf(signs ?? []),
      room.entries,
      room.rows,
    );
    const vector = kernels.newReals(size);
    const report = kernels.newReals(5);
    const values = heap.reals(kernels.valuesOf(solver), plan.rows.length);
    return {
      heap,
      solver,
      values,
      vector,
      vectorView: heap.reals(vector, size),
      report,
      reportView: heap.reals(report, 5),
    };
  });
}
