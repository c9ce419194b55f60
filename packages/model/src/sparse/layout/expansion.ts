import type { Node, Nodes } from "../../graph/nodes.ts";
import { Op } from "../../graph/operators.ts";
import { IntList, RealList } from "../../portable/lists.ts";
import type { Int } from "../../portable/prelude.ts";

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

/** Multiplies out the linear operations at the top of an expression: offset + Σ coefficient·term. */
export class Expansion {
  /** A term may come more than once. */
  readonly terms: IntList;
  readonly coefficients: RealList;
  private readonly nodes: Nodes;
  private readonly isLifted: Uint8Array;
  /** The newest sum goes first, so one that is shared has heard from all its users, and is expanded only once. */
  private readonly sums: WeightedHeap = new WeightedHeap();
  private offset: number = 0;

  constructor(nodes: Nodes, isLifted: Uint8Array) {
    this.terms = new IntList(nodes.size >> 1);
    this.coefficients = new RealList(nodes.size >> 1);
    this.nodes = nodes;
    this.isLifted = isLifted;
  }

  /** Appends the terms and their coefficients, and returns the offset. */
  expand(root: Node): number {
    this.offset = 0;
    this.take(root, 1);
    while (!this.sums.isEmpty()) this.expandNewest();
    return this.offset;
  }

  private expandNewest(): void {
    const nodes = this.nodes;
    const sums = this.sums;
    const sum = sums.largest();
    let weight = sums.pop();
    while (!sums.isEmpty() && sums.largest() === sum) weight += sums.pop();
    this.take(nodes.operand(sum, 1), nodes.op(sum) === Op.add ? weight : -weight);
    this.take(nodes.operand(sum, 0), weight);
  }

  /** Takes the constant factors off a node, and files what is left. */
  private take(scaled: Node, factor: number): void {
    const nodes = this.nodes;
    let node = scaled;
    let weight = factor;
    while (isLinearOperation(nodes, node) && this.isLifted[node] === 0) {
      const op = nodes.op(node);
      if (op === Op.add || op === Op.subtract) {
        this.sums.push(node, weight);
        return;
      }
      const a = nodes.operand(node, 0);
      const b = nodes.operand(node, 1);
      const isFirstConstant = nodes.isConstant(a);
      if (op === Op.negate) weight = -weight;
      else if (op === Op.divide) weight /= nodes.value(b);
      else weight *= nodes.value(isFirstConstant ? a : b);
      node = isFirstConstant ? b : a;
    }
    if (nodes.isConstant(node)) this.offset += weight * nodes.value(node);
    else {
      this.terms.push(node);
      this.coefficients.push(weight);
    }
  }
}

/** A binary heap of nodes, each with a weight. */
class WeightedHeap {
  private readonly nodes: IntList = new IntList();
  private readonly weights: RealList = new RealList();

  isEmpty(): boolean {
    return this.nodes.length === 0;
  }

  largest(): Node {
    return this.nodes.items[0];
  }

  push(node: Node, weight: number): void {
    this.nodes.push(node);
    let place = this.weights.push(weight);
    for (; place > 0 && this.nodes.items[(place - 1) >> 1] < node; place = (place - 1) >> 1)
      this.move((place - 1) >> 1, place);
    this.nodes.items[place] = node;
    this.weights.items[place] = weight;
  }

  /** Removes the largest node, and returns its weight. */
  pop(): number {
    const nodes = this.nodes.items;
    const weight = this.weights.items[0];
    const last = --this.nodes.length;
    this.weights.length = last;
    let place: Int = 0;
    for (let child = 1; child < last; child = 2 * place + 1) {
      if (child + 1 < last && nodes[child + 1] > nodes[child]) child++;
      if (nodes[child] <= nodes[last]) break;
      this.move(child, place);
      place = child;
    }
    this.move(last, place);
    return weight;
  }

  private move(from: Int, to: Int): void {
    this.nodes.items[to] = this.nodes.items[from];
    this.weights.items[to] = this.weights.items[from];
  }
}
