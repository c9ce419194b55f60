import { count, Mistake, type Position } from "../mistake.ts";
import { parseSet, parseTerm, parseValue } from "./expressions.ts";
import { DECIMAL_COMMA_ADVICE } from "./habits.ts";
import { parseIndexing } from "./indexing.ts";
import { Level } from "./operators.ts";
import { type FunctionName, isSetFunction, type SetFunction, SIGNATURES } from "./signatures.ts";
import { asValue, type Parser } from "./terms.ts";
import type { Expression } from "./tree.ts";

/** The parentheses after a function's name. */
export function parseCall(parser: Parser, name: FunctionName | SetFunction, at: Position): Expression {
  const { tokens } = parser;
  tokens.expect("(");
  const call = isSetFunction(name) ? parseSetFunction(parser, name, at) : parseOperands(parser, name, at);
  tokens.expect(")");
  return call;
}

function parseOperands(parser: Parser, name: FunctionName, at: Position): Expression {
  const { tokens, scope } = parser;
  const parseOperand = (): Expression => {
    if (!tokens.sees("{") || (name !== "min" && name !== "max")) return asValue(parseTerm(parser, Level.or));
    return scope.nested(() => ({
      kind: "reduction",
      at,
      operator: name,
      indexing: parseIndexing(parser),
      body: parseValue(parser),
    }));
  };
  const operands = tokens.sees(")") ? [] : tokens.list(parseOperand);
  const [least, most = Infinity] = SIGNATURES[name];
  if (operands.length >= least && operands.length <= most) return { kind: "call", at, name, operands };
  const wanted = operands.length < least ? count(least, "argument") : count(most, "argument");
  const advice = operands.length > most && most > 0 ? `; ${DECIMAL_COMMA_ADVICE}` : "";
  throw new Mistake(at, `${name} takes ${wanted}, but has ${operands.length} here${advice}`);
}

function parseSetFunction(parser: Parser, name: SetFunction, at: Position): Expression {
  const { tokens, scope } = parser;
  if (name === "card" || name === "first" || name === "last") {
    return { kind: "set function", at, name, set: parseSet(parser, name === "card" ? undefined : 1), operands: [] };
  }
  const dummy = tokens.sees(")", 1) && name !== "member" ? scope.dummy(tokens.peek().text) : undefined;
  const operands = [parseValue(parser)];
  if (dummy?.set.dimension === 1) return { kind: "set function", at, name, set: dummy.set, operands };
  if (!tokens.accept(",")) throw tokens.unexpected(`"," and the set that ${name} looks in`);
  const set = parseSet(parser, 1);
  if (/^(next|prev)/.test(name) && tokens.accept(",")) operands.push(parseValue(parser));
  return { kind: "set function", at, name, set, operands };
}
