import { Mistake } from "../mistake.ts";
import { INFIX, Level } from "./operators.ts";
import { parsePrimary } from "./primaries.ts";
import { asSet, asTuple, asValue, checkDimension, isEmptyList, type Parser, type Term } from "./terms.ts";
import type { BinaryOperator, Expression, Link, SetExpression, SetOperator } from "./tree.ts";

/** A chain shorter than this grows by copying: `push` reserves room for 17 links, and most chains have two or three. */
const SHORT_CHAIN = 8;

/** Parses by precedence climbing: a first operand, then every operator of `level` or above. */
export function parseTerm(parser: Parser, level: number): Term {
  const outer = parser.tokens.enter();
  const term = continueTerm(parser, parsePrimary(parser), level);
  parser.tokens.leave(outer);
  return term;
}

/** A value that ends before a comparison. */
export function parseValue(parser: Parser, level: number = Level.union): Expression {
  return asValue(parseTerm(parser, level));
}

export function parseCondition(parser: Parser): Expression {
  return parseValue(parser, Level.or);
}

export function parseSet(parser: Parser, dimension?: number): SetExpression {
  return asSet(parseTerm(parser, Level.union), dimension);
}

/** The rest of a term whose first operand is already parsed. */
export function continueTerm(parser: Parser, first: Term, level: number): Term {
  const { tokens } = parser;
  let left = first;
  let lastLevel = 0;
  for (;;) {
    const infix = INFIX.get(tokens.peek().text);
    if (!infix || infix.level < level) return left;
    const { at } = tokens.peek();
    if (infix.level === Level.comparison && lastLevel === Level.comparison) {
      throw new Mistake(at, "a condition cannot chain comparisons; join them with and");
    }
    lastLevel = infix.level;
    if (infix.kind === "value") {
      tokens.take();
      // Only a power groups to the right.
      const operand = parseValue(parser, infix.level === Level.power ? infix.level : infix.level + 1);
      left = extendChain(asValue(left), { at, operator: infix.operator, operand });
    } else if (infix.kind === "set") {
      tokens.take();
      const operand = asSet(parseTerm(parser, infix.level + 1));
      left = extendSetChain(asSet(left), { at, operator: infix.operator, operand });
    } else {
      // These wrap their left operand, so they deepen the tree until the term ends.
      tokens.enter();
      left = infix.kind === "range" ? parseRange(parser, asValue(left)) : parseMembership(parser, left);
    }
  }
}

/** A chain is evaluated from the left, so any operator whose left operand is a chain can join it. */
function extendChain(left: Expression, link: Link<BinaryOperator, Expression>): Expression {
  if (left.kind !== "chain") return { kind: "chain", at: left.at, first: left, links: [link] };
  if (left.links.length < SHORT_CHAIN) left.links = left.links.concat(link);
  else left.links.push(link);
  return left;
}

function extendSetChain(left: SetExpression, link: Link<SetOperator, SetExpression>): SetExpression {
  const { at, operator, operand } = link;
  let dimension = isEmptyList(left) ? operand.dimension : left.dimension;
  if (operator === "cross") dimension = checkDimension(left.dimension + operand.dimension, at);
  else link.operand = asSet(operand, dimension);
  if (left.kind !== "set chain") {
    const first = operator === "cross" ? left : asSet(left, dimension);
    return { kind: "set chain", at: left.at, dimension, first, links: [link] };
  }
  left.links.push(link);
  left.dimension = dimension;
  return left;
}

function parseRange(parser: Parser, from: Expression): SetExpression {
  parser.tokens.expect("..");
  const to = parseValue(parser, Level.range + 1);
  const step = parser.tokens.accept("by") ? parseValue(parser, Level.range + 1) : undefined;
  return { kind: "range", at: from.at, dimension: 1, from, to, step };
}

function parseMembership(parser: Parser, left: Term): Expression {
  const { tokens } = parser;
  const { at } = left;
  const negated = tokens.accept("not") || tokens.accept("!");
  let test: Expression;
  if (tokens.accept("within")) {
    const subset = asSet(left);
    const set = parseSet(parser, isEmptyList(subset) ? undefined : subset.dimension);
    test = { kind: "within", at, subset, set };
  } else {
    tokens.expect("in");
    const tuple = asTuple(left);
    test = { kind: "in", at, tuple, set: parseSet(parser, tuple.length) };
  }
  return negated ? { kind: "not", at, operand: test } : test;
}
