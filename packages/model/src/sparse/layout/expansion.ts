import type { Node, Nodes } from "../../graph/nodes.ts";
import { Op } from "../../graph/operators.ts";
import { IntList, RealList } from "../../portable/lists.ts";
import { ints, reals } from "../../portable/prelude.ts";

/** Whether a node is a sum, or a finite constant multiple, of its operands. */
export function isLinearOperation(nodes: Nodes, node: Node): boolean {
  const op = nodes.op(node);
  if (op === Op.add || op === Op.subtract || op === Op.negate) return true;
  if (op !== Op.multiply && op !== Op.divide) return false;
  const a = nodes.operand(node, 0);
  const b = nodes.operand(node, 1);
  if (op === Op.divide) return nodes.isConstant(b) && Number.isFinite(1 / nodes.value(b));
  if (nodes.isConstant(a)) return Number.isFinite(nodes.value(a));
  return nodes.isConstant(b) && Number.isFinite(nodes.value(b));
}

/** Multiplies out the linear operations at the top of an expression: offset + Σ coefficient·term, each term once. */
export class Expansion {
  readonly terms: IntList = new IntList();
  readonly coefficients: RealList = new RealList();
  private readonly nodes: Nodes;
  private readonly isLifted: Uint8Array;
  /** A shared node waits for all its users, so that it is expanded once, with its whole coefficient. */
  private readonly usersDue: Int32Array;
  private readonly weights: Float64Array;
  private readonly stack: IntList = new IntList();
  private offset: number = 0;

  constructor(nodes: Nodes, isLifted: Uint8Array) {
    this.nodes = nodes;
    this.isLifted = isLifted;
    this.usersDue = ints(nodes.size);
    this.weights = reals(nodes.size);
  }

  /** Appends the terms and their coefficients, and returns the offset. */
  expand(root: Node): number {
    const stack = this.stack;
    this.countUsers(root);
    this.offset = 0;
    this.give(root, 1);
    while (stack.length > 0) {
      const node = stack.pop();
      const weight = this.weights[node];
      this.weights[node] = 0;
      if (this.opens(node)) this.distribute(node, weight);
      else {
        this.terms.push(node);
        this.coefficients.push(weight);
      }
    }
    return this.offset;
  }

  private opens(node: Node): boolean {
    return isLinearOperation(this.nodes, node) && this.isLifted[node] === 0;
  }

  private countUsers(root: Node): void {
    const nodes = this.nodes;
    this.use(root);
    while (this.stack.length > 0) {
      const node = this.stack.pop();
      this.use(nodes.operand(node, 0));
      if (nodes.op(node) !== Op.negate) this.use(nodes.operand(node, 1));
    }
  }

  private use(node: Node): void {
    if (this.nodes.isConstant(node)) return;
    const users = this.usersDue[node];
    this.usersDue[node] = users + 1;
    if (users === 0 && this.opens(node)) this.stack.push(node);
  }

  /** The second operand goes on the stack first, so that the terms come out in the order they were written. */
  private distribute(node: Node, weight: number): void {
    const nodes = this.nodes;
    const op = nodes.op(node);
    const a = nodes.operand(node, 0);
    const b = nodes.operand(node, 1);
    if (op === Op.negate) this.give(a, -weight);
    else if (op === Op.divide) this.give(a, weight / nodes.value(b));
    else if (op !== Op.multiply) {
      this.give(b, op === Op.add ? weight : -weight);
      this.give(a, weight);
    } else if (nodes.isConstant(a)) this.give(b, weight * nodes.value(a));
    else this.give(a, weight * nodes.value(b));
  }

  private give(node: Node, weight: number): void {
    if (this.nodes.isConstant(node)) {
      this.offset += weight * this.nodes.value(node);
      return;
    }
    this.weights[node] += weight;
    const users = this.usersDue[node] - 1;
    this.usersDue[node] = users;
    if (users === 0) this.stack.push(node);
  }
}
