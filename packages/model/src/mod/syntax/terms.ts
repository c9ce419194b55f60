import { MOD_LIMITS } from "../limits.ts";
import { count, Mistake, type Position } from "../mistake.ts";
import { DECIMAL_COMMA_ADVICE } from "./habits.ts";
import type { Scope } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression, SetExpression } from "./tree.ts";

/** What every parsing function works on. */
export interface Parser {
  tokens: Tokens;
  scope: Scope;
}

/** Values, sets and tuples share one grammar. Which of them a term is shows once it is parsed. */
export type Term = Expression | SetExpression | { kind: "tuple"; at: Position; places: Expression[] };

export function isSet(term: Term): term is SetExpression {
  return "dimension" in term;
}

export function asValue(term: Term): Expression {
  if (isSet(term)) throw new Mistake(term.at, "expected a value, but this is a set");
  if (term.kind === "tuple")
    throw new Mistake(term.at, `expected a value, but this is a tuple; ${DECIMAL_COMMA_ADVICE}`);
  return term;
}

export function asTuple(term: Term): Expression[] {
  return term.kind === "tuple" ? term.places : [asValue(term)];
}

/** `{}` fits a set of any dimension. */
export function isEmptyList(set: SetExpression): boolean {
  return set.kind === "list" && set.members.length === 0;
}

/** The term as a set, whose members must have `dimension` places if that is given. */
export function asSet(term: Term, dimension?: number): SetExpression {
  if (!isSet(term)) throw new Mistake(term.at, "expected a set, but this is a value");
  if (dimension === undefined || dimension === term.dimension) return term;
  if (isEmptyList(term)) return { ...term, dimension };
  throw new Mistake(term.at, `the members of this set have ${count(term.dimension, "place")}, not ${dimension}`);
}

export function checkDimension(dimension: number, at: Position): number {
  if (dimension <= MOD_LIMITS.dimension) return dimension;
  throw new Mistake(at, `this tuple is too long: the limit is ${MOD_LIMITS.dimension} places`);
}

export function literal(value: number | string, at: Position): Expression {
  return { kind: "literal", at, value };
}
