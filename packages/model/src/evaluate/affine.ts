import type { Nodes } from "../graph/nodes.ts";
import { applyOperator, Op } from "../graph/operators.ts";
import type { ModelFunction } from "../graph/problem.ts";

/** For each node that is affine in x, its value at x = 0. For every other node, NaN. */
export function affineOffsets(graph: Nodes): Float64Array {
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

/** offset + Σ coefficients[k]·x[variables[k]], over a range of k. The arrays hold many functions end to end. */
export function affineFunction(
  variables: Int32Array,
  coefficients: Float64Array,
  start: number,
  end: number,
  offset: number,
): ModelFunction {
  return {
    value: (x) => {
      let sum = 0;
      for (let k = start; k < end; k++) sum += coefficients[k] * x[variables[k]];
      return sum + offset;
    },
    gradient: (_, out) => {
      for (let k = start; k < end; k++) out[variables[k]] = coefficients[k];
    },
    linear: true,
  };
}
