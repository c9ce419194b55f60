// A row with a zero diagonal is no pivot until a neighbour has been eliminated, or is eliminated with it. An order that
// ignores this is undone by delays. So each such row is matched with a neighbour by a large entry, and the two are
// ordered as one (Duff and Pralet, 2005).
import { filledInts, greater, lesser, NONE } from "../arrays.ts";
import { freeSince, heapMark, type Int, type Ints, logarithm, newInts, type Reals } from "../platform.ts";
import type { Graph } from "./graph.ts";
import { ZERO_DIAGONAL } from "./hints.ts";

/** Benefits and prices are logarithms, in these parts of a factor of two. */
const OCTAVE: Int = 16;
/** An entry this far below the largest in its row is of no use as a pivot. */
const USELESS: Int = 24 * OCTAVE;
/** A few rows may stay unmatched: the last rounds of an auction gain little. */
const ROUNDS: Int = 64;

/**
 * An auction (Bertsekas) that nearly maximises the product of the matched entries. Each bidder takes the neighbour that
 * is best at the present prices, and raises its price until the second best is as good.
 */
class Auction {
  private readonly prices: Ints;

  constructor(
    private readonly graph: Graph,
    private readonly hints: Ints,
    private readonly values: Reals,
    private readonly mates: Ints,
  ) {
    this.prices = newInts(graph.size);
  }

  /** Returns the bidder that was outbid, or NONE. */
  bid(v: Int, increment: Int): Int {
    const graph = this.graph;
    let choice = NONE;
    let largest = -1 << 30;
    let best = largest;
    let second = largest;
    for (let p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
      const u = graph.neighbours[p];
      if (this.hints[u] !== 0) continue;
      const benefit = logarithm(this.values[graph.labels[p]]);
      const gain = benefit - this.prices[u];
      largest = greater(largest, benefit);
      second = greater(second, lesser(gain, best));
      if (gain > best) {
        best = gain;
        choice = u;
      }
    }
    if (choice === NONE || best < largest - USELESS) return NONE;
    this.prices[choice] += best - greater(second, largest - USELESS) + increment;
    const outbid = this.mates[choice];
    if (outbid !== NONE) this.mates[outbid] = NONE;
    this.mates[choice] = v;
    this.mates[v] = choice;
    return outbid;
  }
}

/** The mate of each vertex, or NONE. The graph's labels are places in `values`. */
export function matchZeroDiagonals(graph: Graph, hints: Ints, values: Reals): Ints {
  const mates = filledInts(graph.size, NONE);
  const mark = heapMark();
  const auction = new Auction(graph, hints, values, mates);
  const bidders = newInts(graph.size);
  let count = 0;
  for (let v = 0; v < graph.size; v++) if (hints[v] === ZERO_DIAGONAL) bidders[count++] = v;
  for (let round = 1; round <= ROUNDS; round++) {
    let left = 0;
    for (let k = 0; k < count; k++) {
      const outbid = auction.bid(bidders[k], round);
      if (outbid !== NONE) bidders[left++] = outbid;
    }
    count = left;
  }
  freeSince(mark);
  return mates;
}
