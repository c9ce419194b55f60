// Nested dissection (George, 1973). It only finds the separators: minimum degree then orders all, stage by stage.
import { greater } from "../arrays.ts";
import { checkpoint, freeSince, heapMark, type Int, type Ints, newInts, toInt } from "../platform.ts";
import { denseDegree, Graph } from "./graph.ts";
import { SEPARATOR, separate } from "./separator.ts";

/** The first separator has this stage, and each later one a lower one. */
export const LAST_STAGE: Int = 16;
/** Nearly all the work of a factorisation is in the first few separators, and below those minimum degree does as well. */
const PARTS: Int = 32;
const SMALLEST_PART: Int = 200;

/** The graph on one side, with edges of weight 1. Writes the `names` of its vertices to `kept`. */
function subgraph(graph: Graph, sides: Ints, side: Int, names: Ints, kept: Ints): Graph {
  const numbers = newInts(graph.size);
  let size = 0;
  let edges = 0;
  for (let v = 0; v < graph.size; v++) {
    if (sides[v] !== side) continue;
    numbers[v] = size++;
    edges += graph.starts[v + 1] - graph.starts[v];
  }
  const part = new Graph(size, edges);
  for (let v = 0, end = 0; v < graph.size; v++) {
    if (sides[v] !== side) continue;
    for (let p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      if (sides[graph.neighbours[p]] !== side) continue;
      part.labels[end] = 1;
      part.neighbours[end++] = numbers[graph.neighbours[p]];
    }
    part.starts[numbers[v] + 1] = end;
    part.weights[numbers[v]] = graph.weights[v];
    kept[numbers[v]] = names[v];
  }
  return part;
}

function dissectSide(graph: Graph, names: Ints, sides: Ints, side: Int, stage: Int, smallest: Int, stages: Ints): void {
  const mark = heapMark();
  const partNames = newInts(graph.size);
  const part = subgraph(graph, sides, side, names, partNames);
  if (part.size > smallest && stage > 0) {
    const partSides = newInts(part.size);
    separate(part, partSides, false);
    checkpoint();
    for (let v = 0; v < part.size; v++) if (partSides[v] === SEPARATOR) stages[partNames[v]] = stage;
    for (let next = 0; next < 2; next++) dissectSide(part, partNames, partSides, next, stage - 1, smallest, stages);
  }
  freeSince(mark);
}

/** Writes the stage of each separator's vertices, and leaves the others at zero. */
export function dissect(graph: Graph, stages: Ints): void {
  const names = newInts(graph.size);
  const sides = newInts(graph.size);
  const dense = denseDegree(graph);
  for (let v = 0; v < graph.size; v++) {
    names[v] = v;
    if (graph.starts[v + 1] - graph.starts[v] > dense) sides[v] = SEPARATOR;
  }
  dissectSide(graph, names, sides, 0, LAST_STAGE, greater(SMALLEST_PART, toInt(graph.size / PARTS)), stages);
}
