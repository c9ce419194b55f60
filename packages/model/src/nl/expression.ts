import type { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/nodes.ts";
import { Op } from "../graph/operators.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { IntList } from "../portable/lists.ts";
import { type Int, ints } from "../portable/prelude.ts";
import { buildOperation, LIST, operandCount } from "./opcodes.ts";
import { refusalOfOpcode } from "./refused-opcodes.ts"; // JavaScript only
import type { Scanner } from "./scanner.ts";

/** The letters that open the records of an expression. */
const Key = {
  operator: 111, // o
  variable: 118, // v
  real: 110, // n
  short: 115, // s
  long: 108, // l
  call: 102, // f
  text: 104, // h
} as const;

/** The words of an operator that waits for its operands. It needs to keep two of them at most. */
const Waiting = {
  opcode: 0,
  due: 1,
  a: 2,
  b: 3,
  length: 4,
} as const;

const NONE: Node = -1;

/** Reads the expressions and the linear parts of a file into one graph. */
export class ExpressionReader {
  private readonly scanner: Scanner;
  private readonly graph: Graph;
  private readonly variableCount: Int;
  /** For each defined variable, its node + 1, or 0. */
  private readonly defined: Int32Array;
  private readonly waiting: IntList = new IntList();

  constructor(scanner: Scanner, graph: Graph, variableCount: Int, definedCount: Int) {
    this.scanner = scanner;
    this.graph = graph;
    this.variableCount = variableCount;
    this.defined = ints(definedCount);
  }

  /** One expression in prefix form. */
  expression(): Node {
    // Called from two places, `readRecord` stays a function of its own, which the engine can optimise within one long sum.
    let node = this.readRecord();
    while (node === NONE) node = this.readRecord();
    return node;
  }

  linearPart(count: Int): Node {
    let sum = NONE;
    for (let k = 0; k < count; k++) sum = this.addTerm(sum);
    return sum === NONE ? this.graph.constant(0) : sum;
  }

  /** What follows the key of a V segment. */
  definition(): void {
    const scanner = this.scanner;
    const index = this.variableIndex();
    const place = index - this.variableCount;
    if (place < 0 || this.defined[place] !== 0) throw scanner.fault(`variable ${index} is defined twice`);
    const count = scanner.count();
    scanner.lastCount(); // Which functions use it.
    const linearPart = this.linearPart(count);
    this.defined[place] = this.graph.binary(Op.add, linearPart, this.expression()) + 1;
  }

  private addTerm(sum: Node): Node {
    const graph = this.graph;
    const variable = this.variable();
    const coefficient = this.scanner.real();
    if (!Number.isFinite(coefficient)) throw this.scanner.fault("a coefficient is infinite");
    this.scanner.endRecord();
    // A zero only says that the variable is in the expression.
    if (coefficient === 0) return sum;
    const term = coefficient === 1 ? variable : graph.binary(Op.multiply, graph.constant(coefficient), variable);
    return sum === NONE ? term : graph.binary(Op.add, sum, term);
  }

  /** Returns the expression, if this record completes it. */
  private readRecord(): Node {
    const key = this.scanner.key();
    if (key === Key.operator) {
      this.readOperator();
      return NONE;
    }
    let node = key === Key.variable ? this.variable() : this.graph.constant(this.constant(key));
    this.scanner.endRecord();
    while (node !== NONE && this.waiting.length > 0) node = this.receive(node);
    return node;
  }

  private readOperator(): void {
    const scanner = this.scanner;
    const opcode = scanner.integer(4);
    let count = operandCount(opcode);
    if (count === 0) throw scanner.fault(refusalOfOpcode(opcode));
    scanner.endRecord();
    const isList = count === LIST;
    if (isList) count = scanner.lastCount();
    if (count === 0) throw scanner.fault(`the operator o${opcode} has no operands`);
    const top = this.waiting.extend(Waiting.length);
    if (top >= LIMITS.nlNesting * Waiting.length) throw scanner.fault(tooMany("levels of nesting", LIMITS.nlNesting));
    const words = this.waiting.items;
    words[top + Waiting.opcode] = isList ? ~opcode : opcode;
    words[top + Waiting.due] = count;
    words[top + Waiting.a] = NONE;
    words[top + Waiting.b] = NONE;
  }

  /** Hands an operand to the innermost operator. With the last one, it returns the result. */
  private receive(operand: Node): Node {
    const words = this.waiting.items;
    const top = this.waiting.length - Waiting.length;
    const opcode = words[top + Waiting.opcode];
    const a = words[top + Waiting.a];
    const b = words[top + Waiting.b];
    const isLast = words[top + Waiting.due] === 1;
    if (isLast) this.waiting.length = top;
    else words[top + Waiting.due]--;
    if (opcode < 0) {
      words[top + Waiting.a] = a === NONE ? operand : buildOperation(this.graph, ~opcode, a, operand, operand);
      return isLast ? words[top + Waiting.a] : NONE;
    }
    if (isLast) return buildOperation(this.graph, opcode, a === NONE ? operand : a, b === NONE ? operand : b, operand);
    words[top + (a === NONE ? Waiting.a : Waiting.b)] = operand;
    return NONE;
  }

  private constant(key: Int): number {
    const scanner = this.scanner;
    if (key === Key.real) return scanner.real();
    if (key === Key.short || key === Key.long) return scanner.integer(key === Key.short ? 2 : 4);
    if (key !== Key.call && key !== Key.text) throw scanner.unexpected("an operator, a variable or a number");
    throw scanner.fault("imported functions and their text arguments are not supported");
  }

  private variable(): Node {
    const index = this.variableIndex();
    if (index < this.variableCount) return this.graph.variable(index);
    const node = this.defined[index - this.variableCount] - 1;
    if (node === NONE) throw this.scanner.fault(`variable ${index} is used before it is defined`);
    return node;
  }

  private variableIndex(): Int {
    return this.scanner.index(this.variableCount + this.defined.length, "variable");
  }
}
