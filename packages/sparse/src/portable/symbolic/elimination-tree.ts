import { copyInts, filledInts, inverseOf, NONE, triangle } from "../arrays.ts";
import type { Graph } from "../ordering/graph.ts";
import { freeSince, heapMark, type Int, type Ints, newInts } from "../platform.ts";

/** An order of elimination with the shape of its factor. Columns are numbered in postorder. */
export class EliminationTree {
  /** The vertex of each column. */
  readonly order: Ints;
  readonly parent: Ints;
  /** The entries in each column of L, with the diagonal. */
  readonly counts: Ints;
  /** The entries of L, and the multiply-adds that make it. */
  entries: number = 0;
  operations: number = 0;

  constructor(readonly size: Int) {
    this.order = newInts(size);
    this.parent = newInts(size);
    this.counts = newInts(size);
  }

  /** Finds the rest from `order`, which it changes to one with the same fill. */
  build(graph: Graph): void {
    const mark = heapMark();
    const column = inverseOf(this.order, this.size);
    const ancestor = newInts(this.size);
    for (let j = 0; j < this.size; j++) this.adoptSubtrees(graph, j, column, ancestor);
    const firstDescendant = this.postorder(column, ancestor);
    this.countColumns(graph, column, firstDescendant, ancestor);
    freeSince(mark);
  }

  /** Liu's algorithm: column j becomes the parent of each tree so far that its row touches. */
  private adoptSubtrees(graph: Graph, j: Int, column: Ints, ancestor: Ints): void {
    const v = this.order[j];
    this.parent[j] = NONE;
    ancestor[j] = j;
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      for (let k = column[graph.neighbours[p]]; k < j; ) {
        const above = ancestor[k];
        ancestor[k] = j;
        if (above === k) this.parent[k] = j;
        k = above === k ? j : above;
      }
    }
  }

  /** Renumbers the columns so that each subtree is a range, and returns the start of each range. */
  private postorder(column: Ints, scratch: Ints): Ints {
    const size = this.size;
    const parent = this.parent;
    const firstDescendant = newInts(size);
    // A column holds the size of its subtree, until it is numbered; and then the end of the numbers left for its children.
    const room = this.counts;
    for (let j = 0; j < size; j++) room[j] = 1;
    for (let j = 0; j < size; j++) if (parent[j] !== NONE) room[parent[j]] += room[j];
    let roomForRoots = size;
    for (let j = size - 1; j >= 0; j--) {
      const above = parent[j];
      const end = above === NONE ? roomForRoots : room[above];
      const first = end - room[j];
      if (above === NONE) roomForRoots = first;
      else room[above] = first;
      room[j] = end - 1;
      firstDescendant[end - 1] = first;
      column[this.order[j]] = end - 1;
      scratch[end - 1] = above === NONE ? NONE : column[this.order[above]];
    }
    copyInts(scratch, parent, size);
    for (let v = 0; v < size; v++) this.order[column[v]] = v;
    return firstDescendant;
  }

  /**
   * After Gilbert, Ng and Peyton (1994). A row of L is a subtree. It adds one at each of its leaves and takes one off
   * where two of them meet and above its root, so that the sum over a column's descendants counts the column's rows.
   */
  private countColumns(graph: Graph, column: Ints, firstDescendant: Ints, ancestor: Ints): void {
    const size = this.size;
    const counts = this.counts;
    const lastLeaf = filledInts(size, NONE);
    for (let j = 0; j < size; j++) {
      counts[j] = firstDescendant[j] === j ? 1 : 0;
      ancestor[j] = j;
    }
    for (let j = 0; j < size; j++) {
      const v = this.order[j];
      for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
        const i = column[graph.neighbours[p]];
        if (i < j || lastLeaf[i] >= firstDescendant[j]) continue;
        counts[j] += 1;
        if (lastLeaf[i] !== NONE) {
          const meeting = rootOf(lastLeaf[i], ancestor);
          counts[meeting] -= 1;
        }
        lastLeaf[i] = j;
      }
      this.entries += counts[j];
      this.operations += triangle(counts[j] - 1);
      const above = this.parent[j];
      if (above === NONE) continue;
      counts[above] += counts[j] - 1;
      ancestor[j] = above;
    }
  }
}

/** The root of a set, with path halving. */
function rootOf(member: Int, ancestor: Ints): Int {
  let j = member;
  while (ancestor[j] !== j) {
    ancestor[j] = ancestor[ancestor[j]];
    j = ancestor[j];
  }
  return j;
}
