import type { Graph, Node } from "../graph/graph.ts";
import { Op } from "../graph/operators.ts";

/** A sum of two terms is as fast in plain instructions. */
const MIN_DOT_TERMS = 3;

/**
 * Finds the chains of additions that can be one `DOT`, with the same roundings, and gives the factors of each in pairs.
 * The sums and products that a `DOT` absorbs lose their only use. `signs` are the constants 1 and −1.
 */
export function findDots(graph: Graph, uses: Int32Array, signs: { plus: Node; minus: Node }): Map<Node, Node[]> {
  const isSum = (node: Node): boolean => graph.op(node) === Op.add || graph.op(node) === Op.subtract;
  const isLink = (node: Node): boolean => uses[node] === 1 && isSum(node);
  /** The operand through which a chain goes on. Addition commutes, so there it may be either. */
  const onward = (sum: Node): number =>
    graph.op(sum) === Op.add && !isLink(graph.operand(sum, 0)) && isLink(graph.operand(sum, 1)) ? 1 : 0;
  const addTerm = (factors: Node[], term: Node, sign: Node): void => {
    if (sign === signs.plus && uses[term] === 1 && graph.op(term) === Op.multiply) {
      uses[term] = 0;
      factors.push(graph.operand(term, 0), graph.operand(term, 1));
    } else factors.push(term, sign);
  };

  const dots = new Map<Node, Node[]>();
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0 || !isSum(node)) continue;
    const chain: Node[] = [];
    let first = node;
    do {
      chain.push(first);
      first = graph.operand(first, onward(first));
    } while (isLink(first));
    if (chain.length + 1 < MIN_DOT_TERMS) continue;
    const factors: Node[] = [];
    addTerm(factors, first, signs.plus);
    for (let k = chain.length - 1, inner = first; k >= 0; inner = chain[k--]) {
      const link = chain[k];
      const term = graph.operand(link, graph.operand(link, 0) === inner ? 1 : 0);
      addTerm(factors, term, graph.op(link) === Op.add ? signs.plus : signs.minus);
      if (k > 0) uses[link] = 0;
    }
    dots.set(node, factors);
  }
  return dots;
}
