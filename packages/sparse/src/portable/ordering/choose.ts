import { NONE } from "../arrays.ts";
import { freeSince, heapMark, type Ints, newInts } from "../platform.ts";
import { EliminationTree } from "../symbolic/elimination-tree.ts";
import { dissect } from "./dissection.ts";
import { contract, eliminateFirst, type Graph } from "./graph.ts";
import { FIRST, ZERO_DIAGONAL } from "./hints.ts";
import { orderByMinimumDegree } from "./minimum-degree.ts";

// Another order is worth its time if a factorisation takes this many multiply-adds for each vertex and edge.
const WORTH_UNPAIRING: number = 200;
const WORTH_DISSECTING: number = 900;
/** Delays seldom multiply the work by more than this, so an order without pairs wins if it promises that much less. */
const COST_OF_DELAYS: number = 2.5;

function orderVertices(graph: Graph, hints: Ints, dissects: boolean, order: Ints): void {
  const others = newInts(graph.size);
  let count = 0;
  for (let v = 0; v < graph.size; v++) {
    if (hints[v] === FIRST) order[count++] = v;
    else others[v - count] = v;
  }
  const rest = count > 0 ? eliminateFirst(graph, hints, others, graph.size - count) : graph;
  const stages = newInts(rest.size);
  const restOrder = newInts(rest.size);
  if (dissects) dissect(rest, stages);
  orderByMinimumDegree(rest, stages, restOrder);
  for (let k = 0; k < rest.size; k++) order[count + k] = others[restOrder[k]];
}

/** Each row with a zero diagonal directly follows its mate. */
function orderPairs(graph: Graph, hints: Ints, mates: Ints, dissects: boolean, order: Ints): void {
  const merged = newInts(graph.size);
  const pairs = contract(graph, mates, merged);
  const pairOrder = newInts(pairs.size);
  const pairHints = newInts(pairs.size);
  const leaders = newInts(pairs.size);
  for (let v = 0; v < graph.size; v++) {
    if (mates[v] !== NONE && hints[v] === ZERO_DIAGONAL) continue;
    leaders[merged[v]] = v;
    pairHints[merged[v]] = hints[v];
  }
  orderVertices(pairs, pairHints, dissects, pairOrder);
  for (let k = 0, j = 0; k < pairs.size; k++) {
    const v = leaders[pairOrder[k]];
    order[j++] = v;
    if (mates[v] !== NONE) order[j++] = mates[v];
  }
}

function treeOf(graph: Graph, hints: Ints, mates: Ints, pairs: boolean, dissects: boolean): EliminationTree {
  const tree = new EliminationTree(graph.size);
  const mark = heapMark();
  if (pairs) orderPairs(graph, hints, mates, dissects, tree.order);
  else orderVertices(graph, hints, dissects, tree.order);
  freeSince(mark);
  tree.build(graph);
  return tree;
}

/** The tree of a minimum degree order, or of a better one if the factor is costly enough to look further. */
export function chooseOrder(graph: Graph, hints: Ints, mates: Ints): EliminationTree {
  const extent = graph.size + graph.starts[graph.size];
  let pairs = false;
  for (let v = 0; v < graph.size; v++) if (mates[v] !== NONE) pairs = true;
  let best = treeOf(graph, hints, mates, pairs, false);
  if (pairs && best.operations > WORTH_UNPAIRING * extent) {
    const unpaired = treeOf(graph, hints, mates, false, false);
    pairs = best.operations < COST_OF_DELAYS * unpaired.operations;
    if (!pairs) best = unpaired;
  }
  if (best.operations <= WORTH_DISSECTING * extent) return best;
  const dissected = treeOf(graph, hints, mates, pairs, true);
  return dissected.operations < best.operations ? dissected : best;
}
