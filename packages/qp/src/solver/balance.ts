import type { Program } from "../input/program.ts";

/** Sparse chains of rows converge slowly, but units need only be right to a small factor. */
const MAX_SWEEPS = 40;
/** A pass ends when no logarithm moves by more than this. */
const SETTLED = 0.05;
/** In the second pass no entry pulls harder than one that is off by a factor of e², so noise for zero does no harm. */
const STRONGEST_PULL = 2;

/** The nonzero entries of the matrix to be balanced, with the logarithms of their sizes. */
function logEntries({ n, m, A, H, c }: Program): { rows: Int32Array; columns: Int32Array; logs: Float32Array } {
  let capacity = 2 * n;
  for (let k = 0; k < A.data.length; k++) if (A.data[k] !== 0) capacity++;
  const rows = new Int32Array(capacity);
  const columns = new Int32Array(capacity);
  const logs = new Float32Array(capacity);
  let count = 0;
  for (let i = 0; i < m + 2; i++) {
    for (let j = 0; j < n; j++) {
      const entry = i < m ? A.data[i * A.stride + j] : i === m ? c[j] : Math.sqrt(Math.abs(H.data[j * H.stride + j]));
      if (entry === 0) continue;
      rows[count] = i;
      columns[count] = j;
      logs[count++] = Math.log(Math.abs(entry));
    }
  }
  return { rows, columns, logs: logs.subarray(0, count) };
}

/** One side of the fit, the rows or the columns: each has an offset that is added to the logarithms in it. */
class Side {
  readonly offsets: Float64Array;
  private readonly pulls: Float64Array;
  private readonly weights: Float64Array;
  private readonly indices: Int32Array;

  constructor(count: number, indices: Int32Array) {
    this.offsets = new Float64Array(count);
    this.pulls = new Float64Array(count);
    this.weights = new Float64Array(count);
    this.indices = indices;
  }

  /** Moves each offset to centre its entries, by Huber's weights, and returns the longest move. */
  centre(logs: Float32Array, other: Side, strongestPull: number): number {
    const { offsets, pulls, weights, indices } = this;
    pulls.fill(0);
    weights.fill(0);
    for (let k = 0; k < logs.length; k++) {
      const i = indices[k];
      const error = logs[k] + offsets[i] + other.offsets[other.indices[k]];
      const weight = Math.abs(error) > strongestPull ? strongestPull / Math.abs(error) : 1;
      pulls[i] += weight * error;
      weights[i] += weight;
    }
    let longest = 0;
    for (let i = 0; i < offsets.length; i++) {
      if (weights[i] === 0) continue;
      offsets[i] -= pulls[i] / weights[i];
      longest = Math.max(longest, Math.abs(pulls[i] / weights[i]));
    }
    return longest;
  }
}

/**
 * Curtis and Reid's scaling: the units of the variables that, with free units for the rows, bring the nonzero entries
 * nearest to one in logarithm. Unlike balancing by norms it has one answer, whatever units the caller chose. The
 * matrix is A with two more rows, c and the roots of H's diagonal.
 */
export function balanceUnits(program: Program, units: Float64Array): void {
  const { n, m } = program;
  const entries = logEntries(program);
  const rows = new Side(m + 2, entries.rows);
  const columns = new Side(n, entries.columns);
  for (const strongestPull of [Infinity, STRONGEST_PULL]) {
    for (let sweep = 0, move = Infinity; sweep < MAX_SWEEPS && move > SETTLED; sweep++) {
      rows.centre(entries.logs, columns, strongestPull);
      move = columns.centre(entries.logs, rows, strongestPull);
    }
  }
  for (let j = 0; j < n; j++) units[j] = Math.exp(columns.offsets[j]);
}
