import { asReals, bytes, type Int, larger, smaller } from "../portable/prelude.ts";
import { arity, Op, type Operator } from "./operators.ts";

/** A node of a graph, by its position. Operands always come before the nodes that use them. */
export type Node = Int;

/** Each node is its operator and three operands. A constant keeps its bits in the last two places. */
export const NODE_WORDS: Int = 4;

/** The degree of whatever is no polynomial, or one above the second degree. */
export const HIGHER_DEGREE: Int = 3;

/** The nodes of a graph, for reading. */
export class Nodes {
  size: Int;
  words: Int32Array;
  protected numbers: Float64Array;

  constructor(words: Int32Array, size: Int = words.length >> 2) {
    this.size = size;
    this.words = words;
    this.numbers = asReals(words);
  }

  op(node: Node): Operator {
    return this.words[node * NODE_WORDS] as Operator;
  }

  /** The operand at a position from 0 to 2. Operand 0 of a variable or a parameter is its index. */
  operand(node: Node, position: Int): Node {
    return this.words[node * NODE_WORDS + 1 + position];
  }

  isConstant(node: Node): boolean {
    return this.words[node * NODE_WORDS] === Op.constant;
  }

  /** The value of a constant. */
  value(node: Node): number {
    return this.numbers[2 * node + 1];
  }

  /** The words of the nodes so far. */
  view(): Int32Array {
    return this.words.subarray(0, this.size * NODE_WORDS);
  }
}

/** The degree of each node as a polynomial in x. */
export function degreesOf(nodes: Nodes): Uint8Array {
  const degrees = bytes(nodes.size);
  for (let node = 0; node < nodes.size; node++) {
    const op = nodes.op(node);
    const count = arity(op);
    const a: Int = count > 0 ? degrees[nodes.operand(node, 0)] : 0;
    const b: Int = count > 1 ? degrees[nodes.operand(node, 1)] : 0;
    const c: Int = count > 2 ? degrees[nodes.operand(node, 2)] : 0;
    if (op === Op.variable) degrees[node] = 1;
    else if (op === Op.add || op === Op.subtract || op === Op.negate) degrees[node] = larger(a, b);
    else if (op === Op.multiply) degrees[node] = smaller(a + b, HIGHER_DEGREE);
    else if (op === Op.divide && b === 0) degrees[node] = a;
    else if (a + b + c > 0) degrees[node] = HIGHER_DEGREE;
  }
  return degrees;
}
