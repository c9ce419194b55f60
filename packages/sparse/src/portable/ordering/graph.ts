import { accumulate, filledInts, NONE } from "../arrays.ts";
import { type Int, type Ints, newInts, toInt } from "../platform.ts";
import { FIRST } from "./hints.ts";

/** A degree stands out if it passes ten times the mean by this much. */
const OUTLIER: number = 100;

const MOST_EDGES: Int = 1 << 29;

/** An undirected graph without loops. The neighbours of v are `neighbours[starts[v] … starts[v + 1])`. */
export class Graph {
  readonly starts: Ints;
  readonly neighbours: Ints;
  /** How many rows of the matrix each vertex stands for. */
  readonly weights: Ints;
  /** A number for each entry of `neighbours`, whose meaning is up to whoever made the graph. */
  readonly labels: Ints;

  constructor(
    readonly size: Int,
    capacity: Int,
  ) {
    this.starts = newInts(size + 1);
    this.neighbours = newInts(capacity);
    this.weights = filledInts(size, 1);
    this.labels = newInts(capacity);
  }
}

/** Whether the columns follow one another, and every row is in range. */
export function isPattern(size: Int, starts: Ints, rows: Ints): boolean {
  for (let j = 0; j < size; j++) if (starts[j] > starts[j + 1]) return false;
  for (let p = 0; p < starts[size]; p++) if (rows[p] < 0 || rows[p] >= size) return false;
  return starts[0] === 0;
}

/**
 * The graph of a symmetric matrix, from one triangle. An edge's label is the place of its entry. A diagonal entry given
 * twice is kept as a loop, for `hasRepeatedEdge` to find.
 */
export function graphOf(size: Int, columnStarts: Ints, rows: Ints): Graph {
  const graph = new Graph(size, 2 * columnStarts[size]);
  const starts = graph.starts;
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
          prependEdge(graph, i, j, p);
          prependEdge(graph, j, i, p);
        }
      }
    }
    if (pass === 0) accumulate(starts, size);
  }
  return graph;
}

function prependEdge(graph: Graph, from: Int, to: Int, label: Int): void {
  const at = graph.starts[from] - 1;
  graph.starts[from] = at;
  graph.neighbours[at] = to;
  graph.labels[at] = label;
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

/**
 * The graph in which each vertex and its mate, unless that is NONE, are one. Weights and labels add up. Writes each
 * vertex's new number to `merged`.
 */
export function contract(graph: Graph, mates: Ints, merged: Ints): Graph {
  let size = 0;
  for (let v = 0; v < graph.size; v++) merged[v] = mates[v] === NONE || mates[v] > v ? size++ : merged[mates[v]];
  const coarse = new Graph(size, graph.starts[graph.size]);
  const placeOf = filledInts(size, NONE);
  for (let v = 0, c = 0; v < graph.size; v++) {
    if (merged[v] !== c) continue;
    coarse.starts[c + 1] = coarse.starts[c];
    coarse.weights[c] = 0;
    mergeInto(coarse, c, graph, v, merged, placeOf);
    if (mates[v] !== NONE) mergeInto(coarse, c, graph, mates[v], merged, placeOf);
    c++;
  }
  return coarse;
}

/** Gives c, the last vertex so far, the weight and the edges of v. */
function mergeInto(coarse: Graph, c: Int, graph: Graph, v: Int, merged: Ints, placeOf: Ints): void {
  const first = coarse.starts[c];
  let end = coarse.starts[c + 1];
  for (let p = graph.starts[v], last = graph.starts[v + 1]; p < last; p++) {
    const u = merged[graph.neighbours[p]];
    if (u === c) continue;
    if (placeOf[u] < first) {
      placeOf[u] = end;
      coarse.neighbours[end++] = u;
    }
    coarse.labels[placeOf[u]] += graph.labels[p];
  }
  coarse.starts[c + 1] = end;
  coarse.weights[c] += graph.weights[v];
}

/**
 * A vertex with more neighbours is set aside and ordered last: it would be scanned at every other step, and end up late
 * anyway. A lower limit than the usual 10√n holds when so few pass it that their dense block costs little.
 */
export function denseDegree(graph: Graph): Int {
  const root = Math.sqrt(graph.size);
  const outlying = OUTLIER + (10.0 * graph.starts[graph.size]) / (graph.size + 1);
  let count = 0;
  for (let v = 0; v < graph.size; v++) if (graph.starts[v + 1] - graph.starts[v] > outlying) count++;
  return toInt(count < 0.5 * root ? Math.min(outlying, 10 * root) : 10 * root);
}

/** The graph of the other vertices, which `others` lists, once those marked FIRST are eliminated. */
export function eliminateFirst(graph: Graph, hints: Ints, others: Ints, size: Int): Graph {
  const numbers = filledInts(graph.size, NONE);
  const seenFrom = newInts(size);
  for (let k = 0; k < size; k++) numbers[others[k]] = k;
  // The first pass only counts.
  let rest = graph;
  for (let pass = 0; pass < 2; pass++) {
    let end = 0;
    for (let k = 0; k < size; k++) {
      const v = others[k];
      const stamp = pass * size + k + 1;
      seenFrom[k] = stamp;
      for (let p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
        const u = graph.neighbours[p];
        const isGone = hints[u] === FIRST;
        for (let q = isGone ? graph.starts[u] : p, last = isGone ? graph.starts[u + 1] : p + 1; q < last; q++) {
          const reached = numbers[graph.neighbours[q]];
          if (reached === NONE || seenFrom[reached] === stamp) continue;
          seenFrom[reached] = stamp;
          if (pass > 0) rest.neighbours[end] = reached;
          end++;
        }
      }
      // No heap holds this many edges, and counting on would overflow.
      if (end > MOST_EDGES) break;
      if (pass === 0) continue;
      rest.starts[k + 1] = end;
      rest.weights[k] = graph.weights[v];
    }
    if (pass === 0) rest = new Graph(size, end);
  }
  return rest;
}
