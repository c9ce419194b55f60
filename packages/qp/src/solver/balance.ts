import type { Program } from "../input/program.ts";

/** Sparse chains of rows converge slowly, but units need only be right to a small factor. */
const MAX_SWEEPS = 40;
/** A pass ends when no logarithm moves by more than this. */
const SETTLED = 0.05;
/** In the second pass no entry pulls harder than one that is off by a factor of e², so a few odd ones do no harm. */
const STRONGEST_PULL = 2;
/** Computed data hold rounding in place of zero, often in so many entries that they would outvote the others. */
const LOG_NOISE = Math.log(1e-13);
/**
 * The damping follows the largest curvature, so one variable with a huge unit would stall all the others. No root of
 * H's diagonal may end more than this factor above the typical one.
 */
const STIFFEST_ROOT = 1e3;

/** The nonzero entries of the matrix to be balanced, with the logarithms of their sizes. */
interface Entries {
  rows: Int32Array;
  columns: Int32Array;
  logs: Float32Array;
}

function logEntries({ n, m, A, H, c }: Program): Entries {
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

/** Leaves out the entries that are noise beside the largest of their row and of their column. */
function withoutNoise({ rows, columns, logs }: Entries, rowCount: number, columnCount: number): Entries {
  const inRow = new Float32Array(rowCount).fill(-Infinity);
  const inColumn = new Float32Array(columnCount).fill(-Infinity);
  for (let k = 0; k < logs.length; k++) {
    inRow[rows[k]] = Math.max(inRow[rows[k]], logs[k]);
    inColumn[columns[k]] = Math.max(inColumn[columns[k]], logs[k]);
  }
  let count = 0;
  for (let k = 0; k < logs.length; k++) {
    if (logs[k] < LOG_NOISE + Math.min(inRow[rows[k]], inColumn[columns[k]])) continue;
    rows[count] = rows[k];
    columns[count] = columns[k];
    logs[count++] = logs[k];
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
  const { n, m, H } = program;
  const entries = withoutNoise(logEntries(program), m + 2, n);
  const rows = new Side(m + 2, entries.rows);
  const columns = new Side(n, entries.columns);
  for (const strongestPull of [Infinity, STRONGEST_PULL]) {
    for (let sweep = 0, move = Infinity; sweep < MAX_SWEEPS && move > SETTLED; sweep++) {
      rows.centre(entries.logs, columns, strongestPull);
      move = columns.centre(entries.logs, rows, strongestPull);
    }
  }
  const stiffest = STIFFEST_ROOT * Math.exp(-rows.offsets[m + 1]);
  for (let j = 0; j < n; j++) {
    units[j] = Math.min(Math.exp(columns.offsets[j]), stiffest / Math.sqrt(Math.abs(H.data[j * H.stride + j])));
  }
}
