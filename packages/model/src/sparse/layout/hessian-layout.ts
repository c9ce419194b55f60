import { IntList, placeOf } from "../../portable/lists.ts";
import { bytes, type Int, ints, larger, smaller } from "../../portable/prelude.ts";
import { Pattern, PatternBuilder } from "./pattern.ts";

/** The second derivatives that the elements have. */
export class Curvature {
  variableCount: Int = 0;
  liftedSlots: Int32Array = ints(0);
  /** As in `Batches`. */
  shapes: Int32Array = ints(0);
  counts: Int32Array = ints(0);
  starts: Int32Array = ints(0);
  records: Int32Array = ints(0);
  /** For each shape, the pairs of inputs whose second derivative is not zero: two numbers to a pair. */
  pairStarts: Int32Array = ints(0);
  pairs: Int32Array = ints(0);
}

export class HessianLayout {
  pattern: Pattern = new Pattern();
  /** The lifted sums that have a row and a column, in order. Those that are only ever read linearly need none. */
  curved: Int32Array = ints(0);
  /** The entry that each pair of each element adds to, in the order of the batches. */
  targets: Int32Array = ints(0);
}

/** The pairs of all elements together. */
export function countPairs(curvature: Curvature): Int {
  let count: Int = 0;
  for (let batch = 0; batch < curvature.shapes.length; batch++) {
    const shape = curvature.shapes[batch];
    count += curvature.counts[batch] * ((curvature.pairStarts[shape + 1] - curvature.pairStarts[shape]) >> 1);
  }
  return count;
}

export function layOutHessian(curvature: Curvature): HessianLayout {
  const size = curvature.variableCount + curvature.liftedSlots.length;
  const count = countPairs(curvature);
  const lists = new RowLists(size, count);
  for (let batch = 0; batch < curvature.shapes.length; batch++) addBatch(lists, curvature, batch);

  const pattern = new PatternBuilder(size, size, count);
  const entryOf = ints(size);
  // Each pair's column gives way to its entry.
  const targets = lists.columns;
  const previous = lists.previous;
  for (let row = 0; row < size; row++) {
    for (let pair = lists.last[row] - 1; pair >= 0; pair = previous[pair]) pattern.add(targets[pair]);
    pattern.endRow();
    pattern.locate(row, entryOf, 0);
    for (let pair = lists.last[row] - 1; pair >= 0; pair = previous[pair]) targets[pair] = entryOf[targets[pair]];
  }
  const layout = new HessianLayout();
  layout.pattern = pattern.rows(0, size);
  layout.targets = targets;
  if (size > curvature.variableCount) dropEmptySums(layout, curvature.variableCount);
  return layout;
}

function dropEmptySums(layout: HessianLayout, n: Int): void {
  const starts = layout.pattern.starts;
  const indices = layout.pattern.indices;
  const size = starts.length - 1;
  const isColumn = bytes(size);
  for (let k = starts[n]; k < indices.length; k++) isColumn[indices[k]] = 1;
  const curved = new IntList();
  const renumbered = ints(size);
  for (let row = n; row < size; row++) {
    if (isColumn[row] === 0 && starts[row] === starts[row + 1]) continue;
    renumbered[row] = n + curved.length;
    curved.push(row - n);
    starts[n + curved.length] = starts[row + 1];
  }
  for (let k = starts[n]; k < indices.length; k++) if (indices[k] >= n) indices[k] = renumbered[indices[k]];
  layout.pattern.starts = starts.subarray(0, n + curved.length + 1);
  layout.curved = curved.view();
}

/** The pairs in the order that they were added, with a linked list through those of each row of the lower triangle. */
class RowLists {
  /** Each row's last pair + 1. */
  readonly last: Int32Array;
  readonly previous: Int32Array;
  readonly columns: Int32Array;
  private count: Int = 0;

  constructor(rowCount: Int, pairCount: Int) {
    this.last = ints(rowCount);
    this.previous = ints(pairCount);
    this.columns = ints(pairCount);
  }

  add(i: Int, j: Int): void {
    const row = larger(i, j);
    this.columns[this.count] = smaller(i, j);
    this.previous[this.count] = this.last[row] - 1;
    this.last[row] = ++this.count;
  }
}

function addBatch(lists: RowLists, curvature: Curvature, batch: Int): void {
  const records = curvature.records;
  const pairs = curvature.pairs;
  const firstPair = curvature.pairStarts[curvature.shapes[batch]];
  const endPair = curvature.pairStarts[curvature.shapes[batch] + 1];
  const end = curvature.starts[batch + 1];
  const width = (end - curvature.starts[batch]) / curvature.counts[batch];
  for (let inputs = curvature.starts[batch] + 1; inputs < end; inputs += width) {
    for (let k = firstPair; k < endPair; k += 2) {
      lists.add(columnOf(curvature, records[inputs + pairs[k]]), columnOf(curvature, records[inputs + pairs[k + 1]]));
    }
  }
}

function columnOf(curvature: Curvature, slot: Int): Int {
  const n = curvature.variableCount;
  return slot < n ? slot : n + placeOf(curvature.liftedSlots, curvature.liftedSlots.length, slot);
}
