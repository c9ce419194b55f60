import type { Node, Nodes } from "../../graph/nodes.ts";
import { arity, Op } from "../../graph/operators.ts";
import { IntList } from "../../portable/lists.ts";
import { bytes, type Int, smaller } from "../../portable/prelude.ts";
import { isLinearOperation } from "./expansion.ts";

/** Up to this many terms, it is quicker to write a sum out for each of its users. */
const MAX_REPEATED_TERMS: Int = 64;

/**
 * The long sums that have several users, operands first. Written out for each user, the running totals of a recurrence
 * would take the square of its length.
 */
export function findSharedSums(nodes: Nodes, roots: Int32Array): Int32Array {
  const uses = countUses(nodes, roots);
  // How many additions each node would be written out with.
  const lengths = bytes(nodes.size);
  const found = new IntList();
  for (let node = 0; node < nodes.size; node++) {
    const op = nodes.op(node);
    if (arity(op) === 0) continue;
    let length: Int = lengths[nodes.operand(node, 0)];
    if (arity(op) > 1) length += lengths[nodes.operand(node, 1)];
    if (op === Op.add || op === Op.subtract) length++;
    else if (length === 0 || !isLinearOperation(nodes, node)) continue;
    if (length >= MAX_REPEATED_TERMS && uses[node] > 1) found.push(node);
    else lengths[node] = smaller(length, MAX_REPEATED_TERMS);
  }
  return found.view();
}

/** 0, 1, or 2 for more. */
function countUses(nodes: Nodes, roots: Int32Array): Uint8Array {
  const uses = bytes(nodes.size);
  for (let i = 0; i < roots.length; i++) use(uses, roots[i]);
  for (let node = nodes.size - 1; node >= 0; node--) {
    if (uses[node] !== 0) for (let k = arity(nodes.op(node)) - 1; k >= 0; k--) use(uses, nodes.operand(node, k));
  }
  return uses;
}

function use(uses: Uint8Array, node: Node): void {
  uses[node] = uses[node] === 0 ? 1 : 2;
}
