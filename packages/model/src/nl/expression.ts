import type { Graph, Node } from "../graph/graph.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { OPCODES, type Opcode, REFUSED_OPCODES } from "./opcodes.ts";
import { readLastCount, type Scanner } from "./scanner.ts";

/** An operator with the operands that it has so far, of which it needs to keep two at most. */
interface Waiting {
  opcode: Opcode;
  count: number;
  received: number;
  a: Node;
  b: Node;
}

/** Reads one expression in prefix form. `readVariable` reads the number of a variable and gives its node. */
export function readExpression(scanner: Scanner, graph: Graph, readVariable: () => Node): Node {
  const waiting: Waiting[] = [];
  for (;;) {
    const key = scanner.key();
    if (key === "o") {
      if (waiting.push(readOperator(scanner)) > LIMITS.nlNesting) {
        throw scanner.error(tooMany("levels of nesting", LIMITS.nlNesting));
      }
      continue;
    }
    let node: Node | undefined = key === "v" ? readVariable() : graph.constant(readConstant(scanner, key));
    scanner.endRecord();
    while (node !== undefined) {
      if (waiting.length === 0) return node;
      node = receive(graph, waiting[waiting.length - 1], node);
      if (node !== undefined) waiting.pop();
    }
  }
}

/** Hands an operand to an operator. With the last one, it returns the result. */
function receive(graph: Graph, operator: Waiting, operand: Node): Node | undefined {
  const { opcode, a, b } = operator;
  const position = operator.received++;
  const isLast = operator.received === operator.count;
  if (opcode.operands === "list") {
    operator.a = position === 0 ? operand : opcode.build(graph, a, operand, operand);
    return isLast ? operator.a : undefined;
  }
  if (isLast) return opcode.build(graph, position > 0 ? a : operand, position > 1 ? b : operand, operand);
  if (position === 0) operator.a = operand;
  else operator.b = operand;
  return undefined;
}

function readOperator(scanner: Scanner): Waiting {
  const number = scanner.integer();
  const opcode = OPCODES[number];
  if (!opcode) {
    const refused = REFUSED_OPCODES[number];
    throw scanner.error(refused ? `${refused} is not supported` : `there is no operator o${number}`);
  }
  scanner.endRecord();
  const count = opcode.operands === "list" ? readLastCount(scanner) : opcode.operands;
  if (count === 0) throw scanner.error(`the operator o${number} has no operands`);
  return { opcode, count, received: 0, a: 0, b: 0 };
}

function readConstant(scanner: Scanner, key: string): number {
  if (key === "n") return scanner.real();
  if (key === "s" || key === "l") return scanner.integer(key === "s" ? 2 : 4);
  if (key === "f" || key === "h") throw scanner.error("imported functions and their text arguments are not supported");
  throw scanner.error(`expected an operator, a variable or a number, found "${key}"`);
}
