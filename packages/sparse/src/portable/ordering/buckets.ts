import { filledInts, NONE } from "../arrays.ts";
import { type Int, type Ints, newInts } from "../platform.ts";

/** Vertices in doubly linked lists, one for each score. */
export class Buckets {
  private readonly heads: Ints;
  private readonly next: Ints;
  /** The head of a list holds −1 − its score here. */
  private readonly previous: Ints;
  private lowest: Int = 0;

  constructor(size: Int, highest: Int) {
    this.heads = filledInts(highest + 1, NONE);
    this.next = newInts(size);
    this.previous = newInts(size);
  }

  insert(v: Int, score: Int): void {
    const head = this.heads[score];
    this.next[v] = head;
    this.previous[v] = -1 - score;
    if (head !== NONE) this.previous[head] = v;
    this.heads[score] = v;
    if (score < this.lowest) this.lowest = score;
  }

  remove(v: Int): void {
    const next = this.next[v];
    const previous = this.previous[v];
    if (next !== NONE) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[-1 - previous] = next;
  }

  /** There must be a vertex. */
  lowestScore(): Int {
    while (this.heads[this.lowest] === NONE) this.lowest++;
    return this.lowest;
  }

  /** A vertex with this score, or NONE. */
  peek(score: Int): Int {
    return this.heads[score];
  }

  takeLowest(): Int {
    const v = this.heads[this.lowestScore()];
    this.remove(v);
    return v;
  }
}
