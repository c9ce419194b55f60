// What the rest of the package calls. In WebAssembly, an array or an object here is an address.

import { Factor } from "./numeric/factor.ts";
import { Multifrontal } from "./numeric/multifrontal.ts";
import { OrderedMatrix } from "./numeric/ordered-matrix.ts";
import { Pivots } from "./numeric/pivots.ts";
import { Solver } from "./numeric/solver.ts";
import { chooseOrder } from "./ordering/choose.ts";
import { graphOf, hasRepeatedEdge, isPattern } from "./ordering/graph.ts";
import { matchZeroDiagonals } from "./ordering/matching.ts";
import type { Int, Ints, Reals } from "./platform.ts";
import { AssemblyTree, findFronts } from "./symbolic/assembly-tree.ts";
import { insertCollectors } from "./symbolic/collectors.ts";
import { measureDemands } from "./symbolic/demands.ts";

export { freeSince, heapMark, newInts, newReals } from "./platform.ts";

export function newTree(
  count: Int,
  order: Ints,
  leafStarts: Ints,
  pivotStarts: Ints,
  borders: Ints,
  parents: Ints,
): AssemblyTree {
  const fronts = new AssemblyTree(order, leafStarts, pivotStarts, borders, parents);
  fronts.count = count;
  return fronts;
}

/** Fills `fronts` and `demands`. Returns the number of fronts, or −1 if the pattern is malformed. */
export function analyse(
  size: Int,
  starts: Ints,
  rows: Ints,
  hints: Ints,
  values: Reals,
  fronts: AssemblyTree,
  demands: Reals,
): Int {
  if (!isPattern(size, starts, rows)) return -1;
  const graph = graphOf(size, starts, rows);
  if (hasRepeatedEdge(graph)) return -1;
  const mates = matchZeroDiagonals(graph, hints, values);
  const tree = chooseOrder(graph, hints, mates);
  findFronts(tree, mates, fronts);
  insertCollectors(fronts);
  measureDemands(tree, fronts, demands);
  return fronts.count;
}

export function newMatrix(size: Int, entryCount: Int, fronts: AssemblyTree): OrderedMatrix {
  return new OrderedMatrix(size, entryCount, fronts.order);
}

export function arrange(matrix: OrderedMatrix, starts: Ints, rows: Ints): void {
  matrix.arrange(starts, rows);
}

/** `signs` are in the caller's order, and are read only if `isStatic`. */
export function newSolver(
  fronts: AssemblyTree,
  matrix: OrderedMatrix,
  isStatic: boolean,
  signs: Ints,
  entryCapacity: Int,
  rowCapacity: Int,
): Solver {
  const pivots = new Pivots(matrix.size, isStatic, signs, matrix.order);
  const factor = new Factor(matrix, pivots, fronts.count, fronts.leafStarts[fronts.count], entryCapacity, rowCapacity);
  return new Solver(matrix, pivots, factor, new Multifrontal(fronts, matrix, pivots, factor));
}

/** Where the values go before `factor`. */
export function valuesOf(solver: Solver): Reals {
  return solver.factor.entries;
}

export function factor(solver: Solver, tolerance: number, mostNegative: Int, report: Reals): Int {
  return solver.factorise(tolerance, mostNegative, report);
}

export function solve(solver: Solver, b: Reals): void {
  solver.solve(b);
}

export function refine(solver: Solver, b: Reals, tolerance: number, mostSteps: Int): number {
  return solver.refine(b, tolerance, mostSteps);
}
