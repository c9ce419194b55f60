import { Cost } from "../budget.ts";
import { label, showMember } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import { suggest } from "../syntax/spelling.ts";
import type { Constraint, Declaration, Member, Reference, Tuple, Variable } from "../syntax/tree.ts";
import { toNumber } from "./arithmetic.ts";
import { type Context, emptyFrame, type Frame, instanceFrame } from "./context.ts";
import { evaluate, evaluateNumber, evaluateTuple } from "./expressions.ts";
import { evaluateIndexing, evaluateSet, putInOrder } from "./set-expressions.ts";
import type { TupleSet } from "./sets.ts";
import { type Content, PENDING } from "./store.ts";

type Valued = Exclude<Declaration, Constraint>;

/** A misspelt member is compared with this many of the set's first members. */
const SUGGESTED_MEMBERS = 1000;

/** The set that a reference stands for. */
export function lookUpSet(
  { declaration, subscripts, at }: Reference<Valued & { kind: "set" }>,
  frame: Frame,
): TupleSet {
  return contentOf(frame.context, declaration, evaluateTuple(subscripts, frame), false, at) as TupleSet;
}

/** What one instance stands for: the value given to it, or else the one that its declaration computes. */
export function contentOf(
  context: Context,
  declaration: Valued,
  subscripts: Tuple,
  symbolic: boolean,
  at: Position,
): Content {
  const entity = context.store.of(declaration);
  const given = symbolic ? undefined : entity.given.get(subscripts);
  const needsOrder = declaration.kind === "set" && declaration.order !== undefined;
  if (given && !needsOrder) return given.content;
  const cache = symbolic ? entity.formulas : entity.computed;
  const cached = cache.get(subscripts);
  if (cached === PENDING) throw new Mistake(at, `${label(declaration.name, subscripts)} is defined in terms of itself`);
  if (cached !== undefined) return cached;
  context.budget.spend(Cost.call);
  cache.set(subscripts, PENDING);
  context.demands.run(() => {
    checkSubscripts(context, declaration, subscripts, at);
    const frame = instanceFrame(context, declaration, subscripts, symbolic);
    const content = (given ?? entity.fallback)?.content ?? compute(declaration, frame);
    if (content === undefined)
      throw new Mistake(entity.dataAt ?? at, `no value is given for ${label(declaration.name, subscripts)}`);
    cache.set(subscripts, needsOrder ? putInOrder(declaration, content as TupleSet, frame) : content);
  });
  return cache.get(subscripts) as Content;
}

function compute(declaration: Valued, frame: Frame): Content | undefined {
  if (!declaration.definition) return declaration.kind === "variable" ? 0 : undefined;
  if (declaration.kind === "set") return evaluateSet(declaration.definition.value, frame);
  const expression = declaration.definition.value;
  const value = evaluate(expression, frame);
  return typeof value === "string" ? checkType(declaration, value, expression.at) : value;
}

/** Only a symbolic param can hold a string. */
export function checkType(declaration: Declaration, value: Member, at: Position): Member {
  return declaration.kind === "param" && declaration.symbolic ? value : toNumber(value, at);
}

export function domainOf(context: Context, declaration: Declaration): TupleSet | undefined {
  if (!declaration.indexing) return undefined;
  const entity = context.store.of(declaration);
  entity.domain ??= evaluateIndexing(declaration.indexing, emptyFrame(context));
  return entity.domain;
}

export function checkSubscripts(context: Context, declaration: Declaration, subscripts: Tuple, at: Position): void {
  const domain = domainOf(context, declaration);
  if (!domain || domain.has(subscripts)) return;
  const { name } = declaration;
  const message = `${label(name, subscripts)} does not exist: its subscript is outside the indexing of ${name}`;
  throw new Mistake(at, message + suggestMember(domain, subscripts));
}

function suggestMember(domain: TupleSet, subscripts: Tuple): string {
  for (const [place, member] of subscripts.entries()) {
    if (typeof member !== "string") continue;
    const length = Math.min(domain.size, SUGGESTED_MEMBERS);
    const known = Array.from({ length }, (_, index) => domain.member(index, place));
    if (known.includes(member)) continue;
    if (known.some((other) => String(other).normalize() === member.normalize())) {
      return `; the set has ${showMember(member)} with its accents in another Unicode form`;
    }
    return suggest(showMember(member), known.map(showMember));
  }
  return "";
}

/** Visits the subscripts of each instance of a name, in order. */
export function forEachInstance(context: Context, declaration: Declaration, visit: (subscripts: Tuple) => void): void {
  const domain = domainOf(context, declaration);
  if (!domain) {
    visit([]);
    return;
  }
  context.budget.spend(domain.size);
  for (let index = 0; index < domain.size; index++) visit(domain.tuple(index));
}

export function instanceCount(context: Context, declaration: Declaration): number {
  return domainOf(context, declaration)?.size ?? 1;
}

/** The current value of a variable. */
export function startOf(context: Context, variable: Variable, subscripts: Tuple, at: Position): number {
  return contentOf(context, variable, subscripts, false, at) as number;
}

/** The declared bounds of one variable. */
export function boundsOf(context: Context, variable: Variable, subscripts: Tuple): { lower: number; upper: number } {
  const frame = instanceFrame(context, variable, subscripts);
  let lower = -Infinity;
  let upper = Infinity;
  for (const bound of variable.lower) lower = Math.max(lower, evaluateNumber(bound, frame));
  for (const bound of variable.upper) upper = Math.min(upper, evaluateNumber(bound, frame));
  return { lower, upper };
}
