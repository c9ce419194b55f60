import type { Node, Nodes } from "../graph/nodes.ts";
import { applyChoice, applyOperator, Op } from "../graph/operators.ts";

/** The value of one node, given those of its operands. */
export function valueOfNode(
  nodes: Nodes,
  node: Node,
  values: Float64Array,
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
