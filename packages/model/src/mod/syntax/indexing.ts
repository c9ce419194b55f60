import { count, Mistake, type Position } from "../mistake.ts";
import { continueTerm, parseCondition, parseSet, parseTerm } from "./expressions.ts";
import type { Token } from "./lexer.ts";
import { Level } from "./operators.ts";
import { closeParentheses } from "./primaries.ts";
import type { Dummy } from "./scope.ts";
import { asSet, asTuple, asValue, checkDimension, isSet, type Parser, type Term } from "./terms.ts";
import { type Component, type Indexing, type SetExpression, subscriptCount } from "./tree.ts";

/** A place of a pattern: the name of a new dummy, or the value that a slice has there. */
type Place = { newDummy: Token } | Term;

/** What stands between two commas in braces, and the dummies that it has bound. */
type Item = { component: Component; dummies: Dummy[] } | Term;

/** In tokens. It bounds the look-ahead, which nested braces would repeat. */
const LONGEST_BARE_CONDITION = 200;

/** An indexing, whose dummies stay in scope for what follows it. */
export function parseIndexing(parser: Parser): Indexing {
  const braces = parseBracesAndBind(parser);
  return braces.kind === "indexing" ? braces.indexing : toIndexing(parser, [braces], braces.at);
}

export function parseOptionalIndexing(parser: Parser): Indexing | undefined {
  return parser.tokens.sees("{") ? parseIndexing(parser) : undefined;
}

/** Braces as a set: a list of members, or the tuples of an indexing. */
export function parseBraces(parser: Parser): SetExpression {
  const set = parser.scope.nested(() => parseBracesAndBind(parser));
  if (set.dimension === 0) throw new Mistake(set.at, "these braces bind no index, so they are not a set");
  return set;
}

function parseBracesAndBind(parser: Parser): SetExpression {
  const { tokens } = parser;
  const { at } = tokens.expect("{");
  const outer = tokens.enter();
  const set = parseContents(parser, at);
  tokens.leave(outer);
  tokens.expect("}");
  return set;
}

function parseContents(parser: Parser, at: Position): SetExpression {
  const { tokens } = parser;
  if (tokens.sees("}")) return { kind: "list", at, dimension: 1, members: [] };
  if (isBareCondition(parser)) {
    tokens.take();
    const indexing = { at, components: [], condition: parseCondition(parser), slots: [], isProduct: false };
    return { kind: "indexing", at, dimension: 0, indexing };
  }
  const items = tokens.list(() => parseItem(parser));
  if (items.every((item): item is Term => !("component" in item) && !isSet(item))) return toList(items, at);
  const indexing = toIndexing(parser, items, at);
  if (tokens.accept(":")) {
    indexing.condition = parseCondition(parser);
    indexing.isProduct = false;
  }
  return { kind: "indexing", at, dimension: indexing.slots.length, indexing };
}

/** `{if n > 1}` declares something or nothing, while `{if n > 1 then …}` starts with an ordinary expression. */
function isBareCondition({ tokens }: Parser): boolean {
  if (!tokens.sees("if")) return false;
  let depth = 0;
  for (let distance = 1; distance < LONGEST_BARE_CONDITION; distance++) {
    const { text } = tokens.peek(distance);
    if (text === ";" || (depth === 0 && text === "then")) return false;
    if (text === "(" || text === "{") depth++;
    if ((text === ")" || text === "}") && depth-- === 0) return true;
  }
  return false;
}

function parseItem(parser: Parser): Item {
  const { tokens, scope } = parser;
  const { kind, at } = tokens.peek();
  if (kind === "name" && tokens.sees("in", 1)) return parseComponent(parser, [{ newDummy: tokens.take() }]);
  if (!tokens.accept("(")) return parseTerm(parser, Level.union);
  const places = tokens.list(() => parsePlace(parser));
  if (tokens.sees(")") && tokens.sees("in", 1)) {
    tokens.take();
    return parseComponent(parser, places);
  }
  const terms = places.map((place) => {
    if ("newDummy" in place) throw scope.undeclared(place.newDummy);
    return place;
  });
  return continueTerm(parser, closeParentheses(parser, terms, at), Level.union);
}

/** A bare name is a new dummy unless it already has a value. */
function parsePlace(parser: Parser): Place {
  const { tokens, scope } = parser;
  const { kind, text } = tokens.peek();
  if (kind === "name" && (tokens.sees(",", 1) || tokens.sees(")", 1)) && !scope.dummy(text)) {
    const declaration = scope.declarations.get(text);
    const isWhole = (declaration?.kind === "param" || declaration?.kind === "set") && subscriptCount(declaration) === 0;
    if (!isWhole) return { newDummy: tokens.take() };
  }
  return parseTerm(parser, Level.or);
}

function parseComponent(parser: Parser, places: Place[]): Item {
  parser.tokens.expect("in");
  const set = parseSet(parser, places.length);
  const dummies: Dummy[] = [];
  const pattern = places.map((place) => {
    if (!("newDummy" in place)) return asValue(place);
    const { text, at } = place.newDummy;
    if (dummies.some(({ name }) => name === text))
      throw new Mistake(at, `the index ${text} stands twice in this tuple`);
    const dummy = parser.scope.bind(place.newDummy, set);
    dummies.push(dummy);
    return dummy.slot;
  });
  return { component: { set, pattern, names: dummies.map(({ name }) => name) }, dummies };
}

function toList(terms: Term[], at: Position): SetExpression {
  const members = terms.map(asTuple);
  const dimension = members[0].length;
  const odd = members.find((member) => member.length !== dimension);
  if (odd)
    throw new Mistake(odd[0].at, `this member has ${count(odd.length, "place")}, but the first has ${dimension}`);
  return { kind: "list", at, dimension, members };
}

function toIndexing({ scope }: Parser, items: Item[], at: Position): Indexing {
  checkDimension(items.length, at);
  const components = items.map((item): Component => {
    if ("component" in item) return item.component;
    const set = asSet(item);
    return { set, pattern: Array.from({ length: set.dimension }, () => scope.newSlot()), names: [] };
  });
  const places = components.flatMap(({ pattern }) => pattern);
  const slots = places.filter((place) => typeof place === "number");
  checkDimension(slots.length, at);
  const isCoupled = items.some((item) => "component" in item && item.dummies.some(({ used }) => used));
  return { at, components, condition: undefined, slots, isProduct: !isCoupled && slots.length === places.length };
}
