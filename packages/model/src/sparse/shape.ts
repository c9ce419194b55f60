import { repeatableDerivative } from "../evaluate/partials.ts";
import { ReverseMode } from "../evaluate/reverse.ts";
import { Graph } from "../graph/graph.ts";
import { NODE_WORDS, type Node } from "../graph/nodes.ts";
import { arity, Op, type Operator } from "../graph/operators.ts";
import { ACCUMULATE, GATHER, INSTRUCTION_WORDS, STORE } from "./batch-code.ts";
import type { Layout } from "./layout/layout.ts";
import { VARIES } from "./layout/shape-table.ts";
import { PARTIALS, WEIGHT } from "./layout/slots.ts";

/**
 * One shape of element as a small graph of its own, which is differentiated once for all its elements. The graph's
 * variables are the inputs, and its parameters the other columns of an element's record.
 */
export class Shape {
  private readonly graph = new Graph();
  private readonly root: Node;
  private readonly partials: Node[];

  constructor(layout: Layout, index: number) {
    const { graph } = this;
    this.root = rebuild(graph, layout, index);
    this.partials = new Array<Node>(layout.shapes.inputCounts[index]).fill(graph.constant(0));
    const reverse = new ReverseMode(graph, repeatableDerivative);
    for (const [input, partial] of gradientOf(reverse, this.root)) this.partials[input] = partial;
  }

  valueCode(): number[] {
    const { code, registers } = this.compile([this.root]);
    code.push(STORE, registers[0], 0, 0);
    return code;
  }

  gradientCode(): number[] {
    const { code, registers } = this.compile(this.partials);
    for (let k = 0; k < registers.length; k++) code.push(STORE, registers[k], PARTIALS + k, 0);
    return code;
  }

  /** `pairs` has the two inputs of each second derivative that is not identically zero. */
  hessianCode(): { code: number[]; pairs: number[] } {
    const { graph } = this;
    const reverse = new ReverseMode(graph, repeatableDerivative);
    const pairs: number[] = [];
    const entries: Node[] = [];
    for (let i = 0; i < this.partials.length; i++) {
      for (const [j, entry] of gradientOf(reverse, this.partials[i])) {
        if (j > i || (graph.isConstant(entry) && graph.value(entry) === 0)) continue;
        pairs.push(i, j);
        entries.push(entry);
      }
    }
    const { code, registers } = this.compile(entries);
    const weight = code.length / INSTRUCTION_WORDS;
    code.push(GATHER, 0, WEIGHT, 0);
    for (let pair = 0; pair < registers.length; pair++) code.push(ACCUMULATE, registers[pair], pair, weight);
    return { code, pairs };
  }

  /** The instructions that the roots need, and the register of each root. */
  private compile(roots: readonly Node[]): { code: number[]; registers: number[] } {
    const { graph } = this;
    const { words } = graph;
    const isNeeded = new Uint8Array(graph.size);
    for (const root of roots) isNeeded[root] = 1;
    for (let node = graph.size - 1; node >= 0; node--) {
      if (isNeeded[node]) for (let k = arity(graph.op(node)) - 1; k >= 0; k--) isNeeded[graph.operand(node, k)] = 1;
    }
    const code: number[] = [];
    const registerOf = new Int32Array(graph.size);
    for (let node = 0; node < graph.size; node++) {
      if (!isNeeded[node]) continue;
      registerOf[node] = code.length / INSTRUCTION_WORDS;
      const at = node * NODE_WORDS;
      const op = words[at];
      if (op === Op.constant) code.push(op, 0, words[at + 2], words[at + 3]);
      else if (arity(op) === 0) code.push(GATHER, 1 + words[at + 1], 0, 0);
      else code.push(op, registerOf[words[at + 1]], registerOf[words[at + 2]], registerOf[words[at + 3]]);
    }
    return { code, registers: roots.map((root) => registerOf[root]) };
  }
}

function gradientOf(reverse: ReverseMode, root: Node): [number, Node][] {
  const gradient = reverse.differentiate(reverse.collect(root));
  if (!gradient) throw new Error("an element is too large to differentiate");
  return gradient.variables.map((input, k) => [input, gradient.entries[k]]);
}

/** Runs the steps of a shape's outline. A constant that all its elements share goes into the graph, where it folds. */
function rebuild(graph: Graph, { shapes, slots }: Layout, index: number): Node {
  const made: Node[] = [];
  const stack: Node[] = [];
  let inputs = 0;
  let data = 0;
  const leaf = (op: Operator): Node => {
    if (op === Op.variable) return graph.variable(inputs++);
    const slot = shapes.data[shapes.dataStarts[index] + data];
    const column = shapes.inputCounts[index] + data++;
    return op === Op.constant && slot !== VARIES ? graph.constant(slots[slot]) : graph.parameter(column);
  };
  for (let k = shapes.stepStarts[index]; k < shapes.stepStarts[index + 1]; k++) {
    const step = shapes.steps[k];
    if (step < 0) {
      stack.push(made[~step]);
      continue;
    }
    const op = step as Operator;
    const operands = stack.splice(stack.length - arity(op));
    let node: Node;
    if (operands.length === 0) node = leaf(op);
    else if (operands.length === 1) node = graph.unary(op, operands[0]);
    else if (operands.length === 2) node = graph.binary(op, operands[0], operands[1]);
    else node = graph.choose(operands[0], operands[1], operands[2]);
    made.push(node);
    stack.push(node);
  }
  return stack[0];
}
