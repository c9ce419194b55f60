// Approximate minimum degree, after Amestoy, Davis and Duff (1996).
import { copyInts, filledInts, greater, lesser, NONE } from "../arrays.ts";
import { checkpoint, freeSince, heapMark, type Int, type Ints, newInts, toInt } from "../platform.ts";
import { Buckets } from "./buckets.ts";
import { LAST_STAGE } from "./dissection.ts";
import { denseDegree, type Graph } from "./graph.ts";

/** Stamps start again here, well before they could overflow. */
const LAST_STAMP: Int = 1 << 30;
/** The stamp of an element that another has absorbed. */
const ABSORBED: Int = 0;
/** Pivots between checkpoints. */
const CHECKPOINT_INTERVAL: Int = 1024;

/**
 * The root of the fill that eliminating a variable would cause, in the manner of Rothberg and Eisenstat (1998): those
 * of its neighbours that are a clique already add little, and the rows that it stands for share the cost.
 */
function fillScore(degree: number, inClique: number, rows: number): Int {
  return toInt(Math.sqrt((degree * degree - 0.8 * inClique * inClique) / Math.sqrt(rows)));
}

/**
 * The graph that elimination leaves, with each clique stored as an element: the pivot that made it. An element lists
 * its variables. A variable lists its elements, and then the variables that it touches in no element.
 */
class QuotientGraph {
  private readonly lists: Ints;
  private readonly capacity: Int;
  private used: Int;
  private readonly start: Ints;
  private readonly length: Ints;
  private readonly elementCount: Ints;
  /** How many rows a variable stands for: zero once it is gone, and negated while it is in the pivot's element. */
  private readonly weight: Ints;
  /** Of a variable, a bound on the weight of its neighbours. Of an element, the weight of its variables. */
  private readonly degree: Ints;
  /** Of an element next to the pivot's, `stamp` plus its weight outside that one. */
  private readonly stamps: Ints;
  private stamp: Int = 2;
  private heaviestElement: Int = 0;
  /** A ring of the rows that each variable stands for. */
  private readonly twin: Ints;
  private readonly hashHeads: Ints;
  private readonly hashNext: Ints;
  private readonly hashes: Ints;
  /** A variable of a later stage waits at the score `total` + its stage, above every degree. */
  private readonly buckets: Buckets;
  private readonly total: Int;
  private stage: Int = 0;
  /** How many rows have their place in `order`, and how many more wait for one. */
  private placed: Int = 0;
  remaining: Int = 0;

  constructor(
    graph: Graph,
    private readonly size: Int,
    private readonly order: Ints,
    private readonly stages: Ints,
  ) {
    const edges = graph.starts[size];
    this.capacity = edges + (edges >> 2) + 2 * size;
    this.lists = newInts(edges + (edges >> 2) + 2 * size);
    this.used = edges;
    this.start = newInts(size);
    this.length = newInts(size);
    this.elementCount = newInts(size);
    this.weight = newInts(size);
    this.degree = newInts(size);
    this.stamps = filledInts(size, 1);
    this.twin = newInts(size);
    this.hashHeads = filledInts(size, NONE);
    this.hashNext = newInts(size);
    this.hashes = newInts(size);
    let total = 0;
    for (let v = 0; v < size; v++) total += graph.weights[v];
    this.buckets = new Buckets(size, total + LAST_STAGE);
    this.total = total;
    copyInts(graph.neighbours, this.lists, edges);
    const dense = denseDegree(graph);
    for (let v = 0, last = size; v < size; v++) {
      const degree = graph.starts[v + 1] - graph.starts[v];
      this.twin[v] = v;
      if (degree > dense) order[--last] = v;
      else {
        this.weight[v] = graph.weights[v];
        this.remaining += graph.weights[v];
        this.start[v] = graph.starts[v];
        this.length[v] = degree;
      }
    }
    for (let v = 0; v < size; v++) {
      if (this.weight[v] === 0) continue;
      let degree = 0;
      for (let p = graph.starts[v]; p < graph.starts[v + 1]; p++) degree += this.weight[this.lists[p]];
      this.degree[v] = degree;
      this.enqueue(v, degree);
    }
  }

  private enqueue(v: Int, score: Int): void {
    this.buckets.insert(v, this.stages[v] > this.stage ? this.total + this.stages[v] : score);
  }

  private beginNextStage(): void {
    const waiting = this.buckets.lowestScore();
    this.stage = waiting - this.total;
    for (let v = this.buckets.peek(waiting); v !== NONE; v = this.buckets.peek(waiting)) {
      this.buckets.remove(v);
      this.enqueue(v, this.degree[v]);
    }
  }

  eliminateNext(): void {
    if (this.buckets.lowestScore() > this.total) this.beginNextStage();
    const pivot = this.buckets.takeLowest();
    if (this.used + lesser(this.degree[pivot], this.size) > this.capacity) this.compact();
    if (this.stamp > LAST_STAMP) this.restartStamps();
    this.place(pivot, this.weight[pivot]);
    this.formElement(pivot);
    const first = this.start[pivot];
    const end = first + this.length[pivot];
    for (let p = first; p < end; p++) this.weighElementsOf(this.lists[p]);
    for (let p = first; p < end; p++) this.prune(this.lists[p], pivot);
    this.heaviestElement = greater(this.heaviestElement, this.degree[pivot]);
    this.stamp += this.heaviestElement + 1;
    for (let p = first; p < end; p++) if (this.weight[this.lists[p]] < 0) this.mergeTwinsOf(this.lists[p]);
    this.rescore(pivot);
  }

  private place(variable: Int, weight: Int): void {
    let v = variable;
    do {
      this.order[this.placed++] = v;
      v = this.twin[v];
    } while (v !== variable);
    this.remaining -= weight;
    this.weight[variable] = 0;
  }

  /** Makes the pivot an element: the union of its variables and its elements, which it absorbs. */
  private formElement(pivot: Int): void {
    const lists = this.lists;
    const weight = this.weight;
    const own = this.start[pivot];
    const elements = this.elementCount[pivot];
    const first = elements === 0 ? own : this.used;
    let end = first;
    let total = 0;
    for (let k = 0; k <= elements; k++) {
      let from = own + elements;
      let to = own + this.length[pivot];
      if (k < elements) {
        const element = lists[own + k];
        from = this.start[element];
        to = from + this.length[element];
        this.absorb(element);
      }
      for (let p = from; p < to; p++) {
        const v = lists[p];
        const rows = weight[v];
        if (rows <= 0) continue;
        total += rows;
        weight[v] = -rows;
        lists[end++] = v;
        this.buckets.remove(v);
      }
    }
    if (elements > 0) this.used = end;
    this.start[pivot] = first;
    this.length[pivot] = end - first;
    this.degree[pivot] = total;
  }

  private absorb(element: Int): void {
    this.stamps[element] = ABSORBED;
    this.length[element] = 0;
  }

  /** Takes v's weight off each of its elements, which in the end leaves their weights outside the pivot's. */
  private weighElementsOf(v: Int): void {
    const lists = this.lists;
    const stamps = this.stamps;
    const stamp = this.stamp;
    const negatedWeight = this.weight[v];
    for (let p = this.start[v], end = p + this.elementCount[v]; p < end; p++) {
      const element = lists[p];
      const seen = stamps[element];
      if (seen !== ABSORBED) stamps[element] = (seen >= stamp ? seen : stamp + this.degree[element]) + negatedWeight;
    }
  }

  /** Drops from v's list what the pivot's element covers, adds that element, and bounds v's degree outside it. */
  private prune(v: Int, pivot: Int): void {
    const lists = this.lists;
    const first = this.start[v];
    let kept = first;
    let outside = 0;
    let hash = 0;
    let p = first;
    for (const end = first + this.elementCount[v]; p < end; p++) {
      const element = lists[p];
      const excess = this.stamps[element] - this.stamp;
      if (excess > 0) {
        outside += excess;
        hash += element;
        lists[kept++] = element;
      } else if (excess === 0) this.absorb(element);
    }
    const firstVariable = kept;
    for (const end = first + this.length[v]; p < end; p++) {
      const u = lists[p];
      const rows = this.weight[u];
      if (rows <= 0) continue;
      outside += rows;
      hash += u;
      lists[kept++] = u;
    }
    if (kept === first) {
      // It touches nothing else, so it follows the pivot without fill.
      this.degree[pivot] += this.weight[v];
      this.length[v] = 0;
      this.place(v, -this.weight[v]);
      return;
    }
    // The list has lost the pivot or one of its elements, so there is room.
    lists[kept] = lists[firstVariable];
    lists[firstVariable] = lists[first];
    lists[first] = pivot;
    this.elementCount[v] = firstVariable - first + 1;
    this.length[v] = kept - first + 1;
    this.degree[v] = lesser(this.degree[v], outside);
    hash = (hash & 0x7fffffff) % this.size;
    this.hashes[v] = hash;
    this.hashNext[v] = this.hashHeads[hash];
    this.hashHeads[hash] = v;
  }

  /** Among the variables with the hash of this one, merges those whose lists are the same. */
  private mergeTwinsOf(variable: Int): void {
    const lists = this.lists;
    const next = this.hashNext;
    const head = this.hashHeads[this.hashes[variable]];
    this.hashHeads[this.hashes[variable]] = NONE;
    for (let v = head; v !== NONE && next[v] !== NONE; v = next[v]) {
      const length = this.length[v];
      const stamp = this.stamp++;
      for (let k = 1; k < length; k++) this.stamps[lists[this.start[v] + k]] = stamp;
      for (let previous = v, u = next[v]; u !== NONE; u = next[u]) {
        let k = this.length[u] === length ? 1 : 0;
        while (k > 0 && k < length && this.stamps[lists[this.start[u] + k]] === stamp) k++;
        if (k < length) {
          previous = u;
          continue;
        }
        this.weight[v] += this.weight[u];
        this.stages[v] = greater(this.stages[v], this.stages[u]);
        this.weight[u] = 0;
        this.length[u] = 0;
        const after = this.twin[v];
        this.twin[v] = this.twin[u];
        this.twin[u] = after;
        next[previous] = next[u];
      }
    }
  }

  /** Gives the variables that are left in the pivot's element their new degrees. */
  private rescore(pivot: Int): void {
    const first = this.start[pivot];
    let kept = first;
    for (let p = first, end = first + this.length[pivot]; p < end; p++) {
      const v = this.lists[p];
      const rows = -this.weight[v];
      if (rows === 0) continue;
      const degree = lesser(this.degree[v] + this.degree[pivot], this.remaining) - rows;
      this.weight[v] = rows;
      this.degree[v] = degree;
      this.enqueue(v, fillScore(degree, lesser(degree, this.degree[pivot] - rows), rows));
      this.lists[kept++] = v;
    }
    this.length[pivot] = kept - first;
  }

  /** Closes the gaps between the lists. Each is found by its owner's number, swapped into its first place. */
  private compact(): void {
    const lists = this.lists;
    for (let v = 0; v < this.size; v++) {
      if (this.length[v] === 0) continue;
      const first = this.start[v];
      this.start[v] = lists[first];
      lists[first] = -1 - v;
    }
    let kept = 0;
    for (let p = 0; p < this.used; ) {
      const v = -1 - lists[p++];
      if (v < 0) continue;
      lists[p - 1] = 0;
      lists[kept] = this.start[v];
      this.start[v] = kept++;
      for (let k = 1; k < this.length[v]; k++) lists[kept++] = lists[p++];
    }
    this.used = kept;
  }

  private restartStamps(): void {
    for (let v = 0; v < this.size; v++) this.stamps[v] = lesser(this.stamps[v], 1);
    this.stamp = 2;
  }
}

/** Writes the vertices to `order` as they are to be eliminated: stage by stage, and the dense ones last. */
export function orderByMinimumDegree(graph: Graph, stages: Ints, order: Ints): void {
  const mark = heapMark();
  const quotient = new QuotientGraph(graph, graph.size, order, stages);
  for (let pivots = 1; quotient.remaining > 0; pivots++) {
    quotient.eliminateNext();
    if (pivots % CHECKPOINT_INTERVAL === 0) checkpoint();
  }
  freeSince(mark);
}
