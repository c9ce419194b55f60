import type { Graph, Node } from "../graph/graph.ts";
import { arity, Op } from "../graph/operators.ts";
import { LIMITS } from "../limits.ts";
import { type Algebra, binaryDerivative, NUMBERS, unaryDerivative } from "./partials.ts";
import { valueOfNode } from "./values.ts";

/** A gradient: `entries[k]` belongs to `variables[k]`. It lists every variable that the expression reads. */
export interface SparseGradient {
  variables: number[];
  entries: number[];
}

/** How far a sweep has come with a node. */
const UNSEEN = 0;
const COLLECTED = 1;
const HAS_ADJOINT = 2;
/** Beneath a branch, where a zero adjoint means "not taken" and must stay zero whatever multiplies it. */
const HAS_GUARDED_ADJOINT = 3;

/** The operators that may ignore an operand. */
const BRANCHING: readonly number[] = [Op.choose, Op.min, Op.max, Op.guardedMultiply];

/** More nodes than one step of the chain rule adds, and than scheduling adds after the last one. */
const SPARE_NODES = 64;

/** Reverse-mode differentiation of the expressions that a graph holds when this is made. */
export class ReverseMode {
  private readonly graph: Graph;
  private readonly binaryRule: typeof binaryDerivative;
  private readonly state: Uint8Array;
  private readonly adjoint: Float64Array;
  private readonly queue: Int32Array;
  private values: Float64Array | undefined;

  constructor(graph: Graph, binaryRule: typeof binaryDerivative = binaryDerivative) {
    this.graph = graph;
    this.binaryRule = binaryRule;
    this.state = new Uint8Array(graph.size);
    this.adjoint = new Float64Array(graph.size);
    this.queue = new Int32Array(graph.size);
  }

  /** The nodes of an expression, operands first. The array is valid until the next call. */
  collect(root: Node): Int32Array {
    const { graph, state, queue } = this;
    let count = 0;
    queue[count++] = root;
    for (let next = 0; next < count; next++) {
      const node = queue[next];
      for (let position = arity(graph.op(node)) - 1; position >= 0; position--) {
        const operand = graph.operand(node, position);
        if (state[operand] === UNSEEN) queue[count++] = operand;
        state[operand] = COLLECTED;
      }
    }
    for (let k = 0; k < count; k++) state[queue[k]] = UNSEEN;
    return queue.subarray(0, count).sort();
  }

  /** The gradient of a collected expression, as new nodes of the graph, or nothing if the graph has no room for it. */
  differentiate(nodes: Int32Array): SparseGradient | undefined {
    if (this.isFull()) return undefined;
    const gradient = this.sweep(nodes, this.graph, (node) => node);
    return this.isFull() ? undefined : gradient;
  }

  /** The gradient of a collected expression at x. Slow, but it stores nothing for the expression. */
  evaluate(nodes: Int32Array, x: ArrayLike<number>, parameters: Float64Array): SparseGradient {
    this.values ??= new Float64Array(this.state.length);
    const { graph, values } = this;
    for (const node of nodes) values[node] = valueOfNode(graph, node, values, x, parameters);
    return this.sweep(nodes, NUMBERS, (node) => values[node]);
  }

  private isFull(): boolean {
    return this.graph.size > LIMITS.operations - SPARE_NODES;
  }

  /** Carries adjoints from the root down to the variables. `read` gives a node's value in the algebra. */
  private sweep(nodes: Int32Array, algebra: Algebra, read: (node: Node) => number): SparseGradient {
    const { graph, state, adjoint } = this;
    const gradient: SparseGradient = { variables: [], entries: [] };
    const root = nodes[nodes.length - 1];
    adjoint[root] = algebra.constant(1);
    state[root] = HAS_ADJOINT;
    for (let k = nodes.length - 1; k >= 0; k--) {
      const node = nodes[k];
      if (graph.op(node) === Op.variable) {
        gradient.variables.push(graph.operand(node, 0));
        gradient.entries.push(state[node] === UNSEEN ? algebra.constant(0) : adjoint[node]);
      } else if (state[node] !== UNSEEN && !graph.isConstant(node)) {
        if (algebra !== graph || !this.isFull()) this.passDown(node, algebra, read);
      }
      state[node] = UNSEEN;
    }
    return gradient;
  }

  /** The chain rule at one node. */
  private passDown(node: Node, algebra: Algebra, read: (node: Node) => number): void {
    const { graph, state, adjoint } = this;
    const op = graph.op(node);
    const a = graph.operand(node, 0);
    const b = graph.operand(node, 1);
    const guarded = state[node] === HAS_GUARDED_ADJOINT || BRANCHING.includes(op);
    const isSquare = op === Op.multiply && a === b;
    const firstPosition = op === Op.choose ? 1 : 0;
    for (let position = firstPosition; position < (isSquare ? 1 : arity(op)); position++) {
      const operand = graph.operand(node, position);
      if (graph.isConstant(operand)) continue;
      const partial =
        arity(op) === 1
          ? unaryDerivative(algebra, op, read(a), read(node))
          : this.binaryRule(algebra, op, position === firstPosition, read(a), read(b), read(node));
      if (partial === undefined) continue;
      const weight = isSquare ? algebra.binary(Op.multiply, algebra.constant(2), adjoint[node]) : adjoint[node];
      const term = op === Op.add ? weight : algebra.binary(guarded ? Op.guardedMultiply : Op.multiply, weight, partial);
      adjoint[operand] = state[operand] === UNSEEN ? term : algebra.binary(Op.add, adjoint[operand], term);
      state[operand] = Math.max(state[operand], guarded ? HAS_GUARDED_ADJOINT : HAS_ADJOINT);
    }
  }
}
