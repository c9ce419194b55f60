import type { Node, Nodes } from "../../graph/nodes.ts";
import { arity, Op } from "../../graph/operators.ts";
import { type Int, ints, larger } from "../../portable/prelude.ts";

/** An element's Hessian is a dense block. Beyond this many inputs, a lifted variable costs the factorisation less. */
const MAX_INPUTS: Int = 20;
/** Bounds the work of differentiating a shape twice, and what the elements that share an expression can repeat. */
const MAX_STEPS: Int = 600;

/**
 * An expression apart from its leaves. Its shape is code for a stack machine: a step is an operator, which for a leaf
 * stands for the next leaf of that kind, or it is ~k, the k-th value that the code has made.
 */
export class Outline {
  readonly steps: Int32Array = ints(MAX_STEPS);
  stepCount: Int = 0;
  /** The variables and lifted nodes, each once. */
  readonly inputs: Int32Array = ints(MAX_STEPS);
  inputCount: Int = 0;
  /** The constants and parameters, once for each use: two that happen to be equal should not make a new shape. */
  readonly data: Int32Array = ints(MAX_STEPS);
  dataCount: Int = 0;
  private readonly nodes: Nodes;
  private readonly isLifted: Uint8Array;
  /** Values are numbered on from one expression to the next, so this array is never cleared. */
  private readonly valueOf: Int32Array;
  private firstValue: Int = 1;
  private nextValue: Int = 1;
  private visits: Int = 0;

  constructor(nodes: Nodes, isLifted: Uint8Array) {
    this.nodes = nodes;
    this.isLifted = isLifted;
    this.valueOf = ints(nodes.size);
  }

  /** Takes an expression's outline, and returns its size as a share of what an element may have. Above 1 it is cut short. */
  trace(root: Node): number {
    this.stepCount = 0;
    this.inputCount = 0;
    this.dataCount = 0;
    this.visits = 0;
    this.firstValue = this.nextValue;
    this.visit(root);
    const load: number = larger(this.visits * MAX_INPUTS, this.inputCount * MAX_STEPS);
    return load / (MAX_INPUTS * MAX_STEPS);
  }

  private visit(node: Node): void {
    if (++this.visits > MAX_STEPS) return;
    const nodes = this.nodes;
    let op = nodes.op(node);
    if (op === Op.constant || op === Op.parameter) this.data[this.dataCount++] = node;
    else if (this.valueOf[node] >= this.firstValue) {
      this.steps[this.stepCount++] = ~(this.valueOf[node] - this.firstValue);
      return;
    } else {
      if (op === Op.variable || this.isLifted[node] !== 0) {
        op = Op.variable;
        this.inputs[this.inputCount++] = node;
      } else {
        const a = nodes.operand(node, 0);
        const b = nodes.operand(node, 1);
        // The graph orders factors by age, which differs between elements that are otherwise alike.
        const swaps = op === Op.multiply && nodes.op(b) < nodes.op(a);
        this.visit(swaps ? b : a);
        if (arity(op) > 1) this.visit(swaps ? a : b);
        if (arity(op) > 2) this.visit(nodes.operand(node, 2));
      }
      this.valueOf[node] = this.nextValue;
    }
    this.nextValue++;
    this.steps[this.stepCount++] = op;
  }
}
