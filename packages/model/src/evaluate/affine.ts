import type { Graph } from "../graph/graph.ts";
import { applyOperator, Op } from "../graph/operators.ts";

/** For each node that is affine in x, its value at x = 0. For every other node, NaN. */
export function affineOffsets(graph: Graph): Float64Array {
  const offsets = new Float64Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op === Op.variable) continue;
    const a = graph.operand(node, 0);
    const b = graph.operand(node, 1);
    let offset = Number.NaN;
    if (op === Op.constant) offset = graph.value(node);
    else if (
      op === Op.negate ||
      op === Op.add ||
      op === Op.subtract ||
      (op === Op.multiply && (graph.isConstant(a) || graph.isConstant(b))) ||
      (op === Op.divide && graph.isConstant(b))
    ) {
      offset = applyOperator(op, offsets[a], offsets[b]);
    }
    offsets[node] = Number.isFinite(offset) ? offset : Number.NaN;
  }
  return offsets;
}
