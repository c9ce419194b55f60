import { NONE } from "../arrays.ts";
import { freeSince, heapMark, type Ints, newInts } from "../platform.ts";
import { EliminationTree } from "../symbolic/elimination-tree.ts";
import { contract, type Graph } from "./graph.ts";
import { ZERO_DIAGONAL } from "./hints.ts";
import { orderByMinimumDegree } from "./minimum-degree.ts";

/** Another order is worth a try if a factorisation takes this many multiply-adds for each vertex and edge. */
const COSTLY: number = 200;
/** Delays seldom multiply the work by more than this, so an order without pairs wins if it promises that much less. */
const COST_OF_DELAYS: number = 2.5;

function orderPairs(graph: Graph, hints: Ints, mates: Ints, order: Ints): void {
  const mark = heapMark();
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
  orderByMinimumDegree(pairs, pairHints, pairOrder);
  for (let k = 0, j = 0; k < pairs.size; k++) {
    const v = leaders[pairOrder[k]];
    order[j++] = v;
    if (mates[v] !== NONE) order[j++] = mates[v];
  }
  freeSince(mark);
}

/** The tree of the best order that is found. The mates are consecutive in it, unless that costs too much. */
export function chooseOrder(graph: Graph, hints: Ints, mates: Ints): EliminationTree {
  let isPaired = false;
  for (let v = 0; v < graph.size; v++) if (mates[v] !== NONE) isPaired = true;
  const tree = new EliminationTree(graph.size);
  if (isPaired) orderPairs(graph, hints, mates, tree.order);
  else orderByMinimumDegree(graph, hints, tree.order);
  tree.build(graph);
  if (!isPaired || tree.operations < COSTLY * (graph.size + graph.starts[graph.size])) return tree;
  const unpaired = new EliminationTree(graph.size);
  orderByMinimumDegree(graph, hints, unpaired.order);
  unpaired.build(graph);
  return COST_OF_DELAYS * unpaired.operations < tree.operations ? unpaired : tree;
}
