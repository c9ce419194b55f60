import { accumulate, filledInts, NONE } from "../arrays.ts";
import { type Int, type Ints, newInts } from "../platform.ts";

/** An undirected graph without loops. The neighbours of v are `neighbours[starts[v] … starts[v + 1])`. */
export class Graph {
  constructor(
    readonly size: Int,
    readonly starts: Ints,
    readonly neighbours: Ints,
  ) {}
}

/** Whether the columns follow one another, and every row is in range. */
export function isPattern(size: Int, starts: Ints, rows: Ints): boolean {
  for (let j = 0; j < size; j++) if (starts[j] > starts[j + 1]) return false;
  for (let p = 0; p < starts[size]; p++) if (rows[p] < 0 || rows[p] >= size) return false;
  return starts[0] === 0;
}

/** The graph of a symmetric matrix, from one triangle. A diagonal entry given twice is kept as a loop. */
export function graphOf(size: Int, columnStarts: Ints, rows: Ints): Graph {
  const starts = newInts(size + 1);
  const neighbours = newInts(2 * columnStarts[size]);
  for (let pass = 0; pass < 2; pass++) {
    for (let j = size - 1; j >= 0; j--) {
      let diagonals = 0;
      for (let p = columnStarts[j + 1] - 1; p >= columnStarts[j]; p--) {
        const i = rows[p];
        if (i === j && diagonals++ === 0) continue;
        if (pass === 0) {
          starts[i] += 1;
          starts[j] += 1;
        } else {
          starts[i] -= 1;
          neighbours[starts[i]] = j;
          starts[j] -= 1;
          neighbours[starts[j]] = i;
        }
      }
    }
    if (pass === 0) accumulate(starts, size);
  }
  return new Graph(size, starts, neighbours);
}

export function hasRepeatedEdge(graph: Graph): boolean {
  const seenFrom = filledInts(graph.size, NONE);
  for (let v = 0; v < graph.size; v++) {
    for (let p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      const u = graph.neighbours[p];
      if (seenFrom[u] === v) return true;
      seenFrom[u] = v;
    }
  }
  return false;
}
