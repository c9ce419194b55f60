// Small vertex separators: grown breadth first (George), or on a coarsened graph (Karypis and Kumar), and then refined.
import { copyInts, filledInts, NONE } from "../arrays.ts";
import { freeSince, heapMark, type Int, type Ints, newInts } from "../platform.ts";
import { Buckets } from "./buckets.ts";
import { contract, type Graph } from "./graph.ts";

/** The two sides are 0 and 1. */
export const SEPARATOR: Int = 2;

/** Coarsening stops at this many vertices, or when it no longer shrinks the graph by a tenth. */
const COARSEST: Int = 100;
/** A pass of refinement gives up after this many moves without a gain. */
const PATIENCE: Int = 200;
const MOST_PASSES: Int = 12;

/** Two sides that no edge joins, and the separator between them. */
class Partition {
  readonly sides: Ints;
  private readonly weights: Ints;
  /** Each change of side since the last that is sure to stay, as 4·vertex + the side that it left. */
  private readonly changes: Ints;
  private changeCount: Int = 0;

  constructor(private readonly graph: Graph) {
    this.sides = newInts(graph.size);
    this.weights = newInts(3);
    this.changes = newInts(2 * graph.size);
    for (let v = 0; v < graph.size; v++) this.weights[0] += graph.weights[v];
  }

  /** The ratio cut, which weighs a small separator against even sides. */
  cost(): number {
    const left: number = this.weights[0];
    return (this.weights[SEPARATOR] + 1) / (left * this.weights[1]);
  }

  set(v: Int, side: Int): void {
    this.weights[this.sides[v]] -= this.graph.weights[v];
    this.weights[side] += this.graph.weights[v];
    this.sides[v] = side;
  }

  private change(v: Int, side: Int): void {
    this.changes[this.changeCount++] = 4 * v + this.sides[v];
    this.set(v, side);
  }

  private undoTo(count: Int): void {
    while (this.changeCount > count) {
      const change = this.changes[--this.changeCount];
      this.set(change >> 2, change & 3);
    }
    this.changeCount = 0;
  }

  /** Moves v from the separator to a side. Its neighbours on the other side take its place. */
  private move(v: Int, side: Int): void {
    const graph = this.graph;
    this.change(v, side);
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      if (this.sides[graph.neighbours[p]] === 1 - side) this.change(graph.neighbours[p], SEPARATOR);
    }
  }

  /** Grows side 1 breadth first from the seed, as far as is best. Returns the vertex that it would reach last. */
  grow(seed: Int): Int {
    for (let v = 0; v < this.graph.size; v++) this.set(v, 0);
    let best = Infinity;
    let kept = 0;
    let last = seed;
    this.change(seed, SEPARATOR);
    // The changes serve as the queue.
    for (let k = 0, unseen = 0; this.weights[0] > 0; k++) {
      if (k === this.changeCount) {
        while (this.sides[unseen] !== 0) unseen++;
        this.change(unseen, SEPARATOR);
      }
      if ((this.changes[k] & 3) !== 0) continue;
      this.move(this.changes[k] >> 2, 1);
      last = this.changes[this.changeCount - 1] >> 2;
      if (this.cost() < best) {
        best = this.cost();
        kept = this.changeCount;
      }
    }
    this.undoTo(kept);
    return last;
  }

  /** Passes in the manner of Fiduccia and Mattheyses, towards each side in turn, until neither gains. */
  refine(): void {
    const mark = heapMark();
    const total = this.weights[0] + this.weights[1] + this.weights[SEPARATOR];
    const queue = new Buckets(this.graph.size, 2 * total);
    const scores = newInts(this.graph.size);
    let side = this.weights[0] < this.weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side) {
      failures = this.moveTowards(side, queue, scores, total) ? 0 : failures + 1;
    }
    freeSince(mark);
  }

  /** Moves whichever vertex adds least to the separator, again and again, and keeps the best partition on the way. */
  private moveTowards(side: Int, queue: Buckets, scores: Ints, total: Int): boolean {
    const graph = this.graph;
    for (let v = 0; v < graph.size; v++) {
      scores[v] = NONE;
      if (this.sides[v] === SEPARATOR) this.enqueue(v, side, queue, scores, total);
    }
    let best = this.cost();
    let kept = 0;
    for (let idle = 0; idle < PATIENCE && this.weights[SEPARATOR] > 0; idle++) {
      const first = this.changeCount + 1;
      const moved = queue.takeLowest();
      scores[moved] = NONE;
      this.move(moved, side);
      for (let k = first; k < this.changeCount; k++) this.lowerScoresAround(this.changes[k] >> 2, queue, scores);
      for (let k = first; k < this.changeCount; k++) this.enqueue(this.changes[k] >> 2, side, queue, scores, total);
      if (this.cost() < best) {
        best = this.cost();
        kept = this.changeCount;
        idle = 0;
      }
    }
    for (let v = 0; v < graph.size; v++) if (scores[v] !== NONE) queue.remove(v);
    this.undoTo(kept);
    return kept > 0;
  }

  /** A score is what a move would add to the separator, plus `total` so that it is positive. */
  private enqueue(v: Int, side: Int, queue: Buckets, scores: Ints, total: Int): void {
    const graph = this.graph;
    let score = total - graph.weights[v];
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      if (this.sides[graph.neighbours[p]] === 1 - side) score += graph.weights[graph.neighbours[p]];
    }
    scores[v] = score;
    queue.insert(v, score);
  }

  private lowerScoresAround(entered: Int, queue: Buckets, scores: Ints): void {
    const graph = this.graph;
    for (let p = graph.starts[entered], end = graph.starts[entered + 1]; p < end; p++) {
      const v = graph.neighbours[p];
      if (scores[v] === NONE) continue;
      scores[v] -= graph.weights[entered];
      queue.remove(v);
      queue.insert(v, scores[v]);
    }
  }
}

/** Pairs each vertex with the free neighbour that it is most tightly joined to. The labels are the edges' weights. */
function matchHeavyEdges(graph: Graph): Ints {
  const mates = filledInts(graph.size, NONE);
  for (let v = 0; v < graph.size; v++) {
    if (mates[v] !== NONE) continue;
    let best: number = 0;
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = graph.neighbours[p];
      if (mates[u] !== NONE || graph.labels[p] <= best * graph.weights[u]) continue;
      best = graph.labels[p];
      best /= graph.weights[u];
      mates[v] = u;
    }
    if (mates[v] !== NONE) mates[mates[v]] = v;
  }
  return mates;
}

/** Writes the side of each vertex. Growth does best on regular meshes, and coarsening on the rest, so both are tried. */
export function separate(graph: Graph, sides: Ints, isCoarse: boolean): void {
  const mark = heapMark();
  const partition = new Partition(graph);
  let best = Infinity;
  if (graph.size > COARSEST) {
    const merged = newInts(graph.size);
    const coarse = contract(graph, matchHeavyEdges(graph), merged);
    if (coarse.size < 0.9 * graph.size) {
      separate(coarse, sides, true);
      for (let v = 0; v < graph.size; v++) partition.set(v, sides[merged[v]]);
      partition.refine();
      best = partition.cost();
      copyInts(partition.sides, sides, graph.size);
    }
  }
  const tries = best === Infinity ? 4 : isCoarse ? 0 : 2;
  // The first growth only finds a far end, from which the levels are narrow.
  for (let k = 0, seed = 0; k < tries; k++) {
    seed = partition.grow(seed);
    if (k === 0) continue;
    partition.refine();
    if (partition.cost() > best) continue;
    best = partition.cost();
    copyInts(partition.sides, sides, graph.size);
  }
  freeSince(mark);
}
