// Groups the columns of an elimination tree into fronts: dense matrices in which several are eliminated together.
import { accumulate, filledInts, NONE, triangle } from "../arrays.ts";
import { type Int, type Ints, newInts } from "../platform.ts";
import type { EliminationTree } from "./elimination-tree.ts";

// Costs, in multiply-adds of a dense update.
/** Of setting up a front, in a factorisation and a few solves. */
const FRONT_COST: number = 150;
/** Of clearing an entry of a contribution block, stacking it and adding it to the parent. */
const CONTRIBUTION_COST: number = 6;
/** Of a multiply-add that a leaf scatters into its parent. */
const SCATTER_COST: number = 3;
/** Of an entry of L, in a factorisation and a few solves. */
const ENTRY_COST: number = 16;

/**
 * The fronts in postorder. A leaf is a column that nothing updates, so that it needs no front of its own: it updates
 * its parent's directly. The leaves come first in `order`, front by front, and then the pivots of each front.
 */
export class AssemblyTree {
  count: Int = 0;

  constructor(
    readonly order: Ints,
    /** The range of each front's leaves in `order`, and that of its pivots. */
    readonly leafStarts: Ints,
    readonly pivotStarts: Ints,
    /** How many rows each front has besides its pivots, at most. */
    readonly borders: Ints,
    readonly parents: Ints,
  ) {}

  /** The rows of a front, if none is delayed to it. */
  sizeOf(f: Int): Int {
    return this.pivotStarts[f + 1] - this.pivotStarts[f] + this.borders[f];
  }
}

/** Whether a front costs less as a part of its parent, which so far has `parentSize` rows, in spite of the zeros. */
function paysToMerge(pivots: number, border: number, isLeaf: boolean, parentSize: number): boolean {
  const saved = isLeaf ? SCATTER_COST * triangle(border) : FRONT_COST + CONTRIBUTION_COST * triangle(border);
  const zeros = pivots * (parentSize - border);
  return zeros * (ENTRY_COST + 0.5 * (pivots + border + parentSize)) + (isLeaf ? ENTRY_COST : 0) < saved;
}

/** For each column, the pivots of the front that it ends: zero if that is merged into its parent's, or NONE for a leaf. */
function amalgamate(tree: EliminationTree, mates: Ints): Ints {
  const size = tree.size;
  const counts = tree.counts;
  const pivots = filledInts(size, 1);
  // The child with the longest column has the best claim, so it heads the list.
  const firstChild = filledInts(size, NONE);
  const sibling = newInts(size);
  for (let j = 0; j < size; j++) {
    for (let child = firstChild[j]; child !== NONE; child = sibling[child]) {
      const isLeaf = firstChild[child] === NONE;
      const isPair = mates[tree.order[child]] === tree.order[j];
      if (isPair || paysToMerge(pivots[child], counts[child] - 1, isLeaf, pivots[j] + counts[j] - 1)) {
        pivots[j] += pivots[child];
        pivots[child] = 0;
      } else if (isLeaf) pivots[child] = NONE;
    }
    const parent = tree.parent[j];
    if (parent === NONE) continue;
    const head = firstChild[parent];
    if (head === NONE || counts[j] >= counts[head]) {
      sibling[j] = head;
      firstChild[parent] = j;
    } else {
      sibling[j] = sibling[head];
      sibling[head] = j;
    }
  }
  return pivots;
}

/** Fills `fronts`, whose arrays are zero and have room for a front per column. */
export function findFronts(tree: EliminationTree, mates: Ints, fronts: AssemblyTree): void {
  const size = tree.size;
  const pivots = amalgamate(tree, mates);
  const frontOf = newInts(size);
  let count = 0;
  for (let j = 0; j < size; j++) if (pivots[j] > 0) frontOf[j] = count++;
  for (let j = size - 1; j >= 0; j--) {
    const above = tree.parent[j] === NONE ? NONE : frontOf[tree.parent[j]];
    if (pivots[j] > 0) {
      fronts.parents[frontOf[j]] = above;
      fronts.borders[frontOf[j]] = tree.counts[j] - 1;
    } else frontOf[j] = above;
    const starts = pivots[j] === NONE ? fronts.leafStarts : fronts.pivotStarts;
    starts[frontOf[j]] += 1;
  }
  accumulate(fronts.leafStarts, count);
  fronts.pivotStarts[0] += fronts.leafStarts[count];
  accumulate(fronts.pivotStarts, count);
  for (let j = size - 1; j >= 0; j--) {
    const starts = pivots[j] === NONE ? fronts.leafStarts : fronts.pivotStarts;
    starts[frontOf[j]] -= 1;
    fronts.order[starts[frontOf[j]]] = tree.order[j];
  }
  fronts.count = count;
}
