import type { Node, Nodes } from "../graph/nodes.ts";
import { applyChoice, applyOperator, arity, Op } from "../graph/operators.ts";

/** The value of one node, given those of its operands. */
export function valueOfNode(
  nodes: Nodes,
  node: Node,
  values: ArrayLike<number>,
  x: ArrayLike<number>,
  parameters: ArrayLike<number>,
): number {
  const op = nodes.op(node);
  const a = nodes.operand(node, 0);
  if (op === Op.constant) return nodes.value(node);
  if (op === Op.variable) return x[a];
  if (op === Op.parameter) return parameters[a];
  const b = values[nodes.operand(node, 1)];
  return op === Op.choose ? applyChoice(values[a], b, values[nodes.operand(node, 2)]) : applyOperator(op, values[a], b);
}

/** The value of every node at x. It compiles nothing, and so suits a single point. */
export function nodeValues(nodes: Nodes, x: ArrayLike<number>, parameters: ArrayLike<number> = []): Float64Array {
  const values = new Float64Array(nodes.size);
  for (let node = 0; node < nodes.size; node++) values[node] = valueOfNode(nodes, node, values, x, parameters);
  return values;
}

/**
 * The same for nodes that are asked for one by one, in a graph that may still grow. It computes only what they need, and
 * remembers it. `onMissing` is called for a variable or a parameter that lies beyond those given.
 */
export function valuesAt(
  nodes: Nodes,
  x: ArrayLike<number>,
  parameters: ArrayLike<number>,
  onMissing?: () => void,
): (root: Node) => number {
  const values: number[] = [];
  return (root) => {
    // A node's complement marks it as ready, once its operands are done.
    for (const stack = [root]; stack.length > 0; ) {
      const node = stack.pop() as Node;
      if (node < 0) {
        values[~node] = valueOfNode(nodes, ~node, values, x, parameters);
        if (values[~node] === undefined) onMissing?.();
      } else if (values[node] === undefined) {
        stack.push(~node);
        for (let k = arity(nodes.op(node)) - 1; k >= 0; k--) stack.push(nodes.operand(node, k));
      }
    }
    return values[root];
  };
}
