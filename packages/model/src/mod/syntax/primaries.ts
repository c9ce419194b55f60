import { count, Mistake, type Position } from "../mistake.ts";
import { parseCall } from "./calls.ts";
import { parseCondition, parseTerm, parseValue } from "./expressions.ts";
import { describeColumnwise } from "./habits.ts";
import { parseBraces, parseIndexing, parseOptionalIndexing } from "./indexing.ts";
import { numberOf, stringOf, type Token } from "./lexer.ts";
import { Level } from "./operators.ts";
import { isReserved } from "./scope.ts";
import { FUNCTION_NAMES, isFunction } from "./signatures.ts";
import {
  asSet,
  asTuple,
  asValue,
  checkDimension,
  isEmptyList,
  isSet,
  literal,
  type Parser,
  type Term,
} from "./terms.ts";
import {
  type Branch,
  type Declaration,
  type Expression,
  type Reference,
  type Repeated,
  type SetExpression,
  subscriptCount,
} from "./tree.ts";

/** The operators that take an indexing, with the level at which each one's body is parsed. */
const ITERATED = {
  sum: Level.product,
  prod: Level.product,
  min: Level.product,
  max: Level.product,
  forall: Level.and,
  exists: Level.and,
  setof: Level.concatenation,
  union: Level.inter,
  inter: Level.cross,
} as const;

const COUNTING = new Set(["count", "numberof", "atleast", "atmost", "exactly", "alldiff"]);

function isIterated(word: string): word is keyof typeof ITERATED {
  return Object.hasOwn(ITERATED, word);
}

/** An operand, with any operators that stand before it. */
export function parsePrimary(parser: Parser): Term {
  const { tokens } = parser;
  const { kind, text, at } = tokens.peek();
  if (kind === "number") return literal(numberOf(tokens.take()), at);
  if (kind === "string") return literal(stringOf(tokens.take()), at);
  if (kind === "name" && !isReserved(text)) return parseNamed(parser, tokens.take());
  if (text === "{") return parseBraces(parser);
  if (tokens.accept("("))
    return closeParentheses(
      parser,
      tokens.list(() => parseTerm(parser, Level.or)),
      at,
    );
  if (tokens.accept("-")) return { kind: "negate", at, operand: parseValue(parser, Level.power) };
  if (tokens.accept("+")) return parseValue(parser, Level.power);
  if (tokens.accept("not") || tokens.accept("!")) {
    return { kind: "not", at, operand: parseValue(parser, Level.comparison) };
  }
  if (tokens.accept("if")) return parseIf(parser, at);
  if (tokens.accept("<<")) return parsePiecewise(parser, at);
  if (tokens.accept("Infinity")) return literal(Infinity, at);
  if (text === "[") return parseInterval(parser, false);
  throw tokens.unexpected("an expression");
}

/** One term between parentheses is itself; more are a tuple. */
export function closeParentheses({ tokens }: Parser, terms: Term[], at: Position): Term {
  tokens.expect(")");
  checkDimension(terms.length, at);
  return terms.length === 1 ? terms[0] : { kind: "tuple", at, places: terms.map(asValue) };
}

function parseNamed(parser: Parser, name: Token): Term {
  const { tokens, scope } = parser;
  const { text, at } = name;
  if (isIterated(text) && tokens.sees("{")) return scope.nested(() => parseIterated(parser, text, at));
  const dummy = scope.dummy(text);
  if (dummy) {
    dummy.used = true;
    return { kind: "dummy", at, slot: dummy.slot };
  }
  if (isFunction(text) && tokens.sees("(")) return parseCall(parser, text, at);
  const declaration = scope.declarations.get(text);
  if (declaration) return parseReference(parser, declaration, at);
  if (text === "interval" || text === "integer") return parseInterval(parser, text === "integer");
  if (text === "Reals" || text === "Integers") {
    const [from, to] = [literal(-Infinity, at), literal(Infinity, at)];
    return { kind: "interval", at, dimension: 1, from, to, open: [false, false], integer: text === "Integers" };
  }
  if (text === "to_come") throw new Mistake(at, describeColumnwise(text));
  if (text === "net_in" || text === "net_out") throw new Mistake(at, `networks (${text}) are not supported`);
  if (text === "card" && tokens.sees("{"))
    return { kind: "set function", at, name: text, set: parseBraces(parser), operands: [] };
  if (COUNTING.has(text)) throw new Mistake(at, `the counting operator ${text} is not supported`);
  if (isIterated(text) || isFunction(text)) throw tokens.unexpected(`"${isIterated(text) ? "{" : "("}" after ${text}`);
  throw scope.undeclared(name, tokens.sees("(") ? FUNCTION_NAMES : tokens.sees("{") ? Object.keys(ITERATED) : []);
}

/** The subscripts after a name, which must be as many as it is declared with. */
export function parseSubscripts(parser: Parser, declaration: Declaration, at: Position): Expression[] {
  const { tokens } = parser;
  let subscripts: Expression[] = [];
  if (tokens.accept("[")) {
    subscripts = tokens.list(() => parseValue(parser));
    tokens.expect("]");
  }
  const wanted = subscriptCount(declaration);
  if (subscripts.length === wanted) return subscripts;
  throw new Mistake(at, `${declaration.name} takes ${count(wanted, "subscript")}, but has ${subscripts.length} here`);
}

function parseReference(parser: Parser, declaration: Declaration, at: Position): Term {
  const { tokens, scope } = parser;
  if (declaration.kind === "constraint") {
    throw new Mistake(at, `${declaration.name} is a constraint, whose value and dual are not known before the solve`);
  }
  const subscripts = parseSubscripts(parser, declaration, at);
  let term: Term & Reference;
  if (declaration.kind === "set") {
    term = { kind: "set reference", at, dimension: declaration.dimension, declaration, subscripts };
  } else if (declaration.kind === "variable" && tokens.accept(".")) {
    const { text: suffix, at: suffixAt } = tokens.expectName();
    if (suffix !== "val" && suffix !== "lb" && suffix !== "ub") {
      throw new Mistake(suffixAt, `the suffix .${suffix} is not supported; a variable has .val, .lb and .ub`);
    }
    term = { kind: "suffix", at, declaration, subscripts, suffix };
  } else term = { kind: "reference", at, declaration, subscripts };
  scope.mentions.push(term);
  return term;
}

function parseIterated(parser: Parser, operator: keyof typeof ITERATED, at: Position): Term {
  const indexing = parseIndexing(parser);
  const body = parseTerm(parser, ITERATED[operator]);
  if (operator === "setof") {
    const tuple = asTuple(body);
    return { kind: "setof", at, dimension: tuple.length, indexing, tuple };
  }
  if (operator === "union" || operator === "inter") {
    const set = asSet(body);
    return { kind: "set reduction", at, dimension: set.dimension, operator, indexing, body: set };
  }
  return { kind: "reduction", at, operator, indexing, body: asValue(body) };
}

function parseIf(parser: Parser, at: Position): Term {
  const { tokens } = parser;
  const branches: Branch<Term>[] = [];
  let otherwise: Term | undefined;
  for (;;) {
    const condition = parseCondition(parser);
    tokens.expect("then");
    branches.push({ condition, result: parseTerm(parser, Level.union) });
    if (!tokens.accept("else")) break;
    if (tokens.accept("if")) continue;
    otherwise = parseTerm(parser, Level.union);
    break;
  }
  const convert = <T>(as: (term: Term) => T): Branch<T>[] =>
    branches.map(({ condition, result }) => ({ condition, result: as(result) }));
  if (!isSet(branches[0].result)) {
    return { kind: "if", at, branches: convert(asValue), otherwise: otherwise && asValue(otherwise) };
  }
  if (!otherwise) throw tokens.unexpected('"else", which an if between sets needs');
  const { dimension } = convert(asSet).find(({ result }) => !isEmptyList(result))?.result ?? asSet(otherwise);
  const sets = convert((term) => asSet(term, dimension));
  return { kind: "set if", at, dimension, branches: sets, otherwise: asSet(otherwise, dimension) };
}

/** `[a, b]`, where a round bracket leaves its end out. */
function parseInterval(parser: Parser, integer: boolean): SetExpression {
  const { tokens } = parser;
  const { at } = tokens.peek();
  const openBelow = tokens.accept("(");
  if (!openBelow) tokens.expect("[");
  const from = parseValue(parser);
  tokens.expect(",");
  const to = parseValue(parser);
  const openAbove = tokens.accept(")");
  if (!openAbove) tokens.expect("]");
  return { kind: "interval", at, dimension: 1, from, to, open: [openBelow, openAbove], integer };
}

/** `<<breakpoints; slopes>> x`, or `… (x, zero)` for a function that vanishes elsewhere than at 0. */
function parsePiecewise(parser: Parser, at: Position): Expression {
  const { tokens, scope } = parser;
  const parseRepeated = (): Repeated =>
    scope.nested(() => ({ indexing: parseOptionalIndexing(parser), value: parseValue(parser) }));
  const breakpoints = tokens.sees(";") ? [] : tokens.list(parseRepeated);
  tokens.expect(";");
  const slopes = tokens.list(parseRepeated);
  tokens.expect(">>");
  const argument = parseTerm(parser, Level.power + 1);
  const [operand, zero, extra] = asTuple(argument);
  if (extra) throw new Mistake(extra.at, "a piecewise-linear term takes an argument and at most the place of its zero");
  return { kind: "piecewise", at, breakpoints, slopes, operand, zero };
}
