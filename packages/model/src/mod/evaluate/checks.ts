import { label, showMember, showTuple } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import {
  type Check,
  type Declaration,
  type Member,
  type Restriction,
  subscriptCount,
  type Tuple,
} from "../syntax/tree.ts";
import { isFormula } from "./arithmetic.ts";
import { type Context, emptyFrame, type Frame, instanceFrame } from "./context.ts";
import { evaluateMember, holds } from "./expressions.ts";
import { checkSubscripts } from "./instances.ts";
import { boundTuple, iterate } from "./iteration.ts";
import { findOutsider, membershipTest } from "./set-expressions.ts";
import { TupleSet } from "./sets.ts";
import { type Content, PENDING } from "./store.ts";

/** Tests what data and commands have given to a name against its declaration. */
export function checkGiven(declaration: Declaration, context: Context): void {
  context.budget.at = declaration.at;
  context.store.of(declaration).given.forEach(subscriptCount(declaration), ({ content, isData, at }, subscripts) => {
    if (isData) checkSubscripts(context, declaration, subscripts, at);
    checkContent(declaration, subscripts, content, context, at);
  });
}

/** Tests the values that a declaration has computed. Those that nothing needed are never computed. */
export function checkComputed(declaration: Declaration, context: Context): void {
  context.budget.at = declaration.at;
  const { computed, fallback } = context.store.of(declaration);
  computed.forEach(subscriptCount(declaration), (content, subscripts) => {
    if (content !== PENDING) checkContent(declaration, subscripts, content, context, (fallback ?? declaration).at);
  });
}

export function runCheck({ indexing, condition, at }: Check, context: Context): void {
  context.budget.at = at;
  const frame = emptyFrame(context);
  iterate(indexing, frame, () => {
    if (holds(condition, frame)) return;
    throw new Mistake(at, `this check fails${indexing ? ` for ${showTuple(boundTuple(indexing, frame))}` : ""}`);
  });
}

function checkContent(
  declaration: Declaration,
  subscripts: Tuple,
  content: Content,
  context: Context,
  at: Position,
): void {
  const name = (): string => label(declaration.name, subscripts);
  if (content instanceof TupleSet) {
    for (const superset of declaration.kind === "set" ? declaration.within : []) {
      const outsider = findOutsider(content, superset, instanceFrame(context, declaration, subscripts));
      if (outsider)
        throw new Mistake(
          at,
          `${name()} has ${showTuple(outsider)}, which is not in the set that it is declared within`,
        );
    }
  } else if (declaration.kind === "param" && !isFormula(content)) {
    for (const restriction of declaration.restrictions) {
      context.budget.spend(1);
      const demand = unmetDemand(restriction, content, instanceFrame(context, declaration, subscripts));
      if (demand) throw new Mistake(at, `${name()} is ${showMember(content)}, but it is declared to be ${demand}`);
    }
  }
}

function unmetDemand(restriction: Restriction, value: Member, frame: Frame): string | undefined {
  switch (restriction.kind) {
    case "integer":
      return typeof value === "number" && Math.floor(value) === value ? undefined : "an integer";
    case "binary":
      return value === 0 || value === 1 ? undefined : "0 or 1";
    case "in":
      return membershipTest(restriction.set, frame)([value]) ? undefined : "in a set that does not have it";
    case "compare": {
      const { operator, bound } = restriction;
      const limit = evaluateMember(bound, frame);
      return frame.context.arithmetic.apply(operator, value, limit, bound.at)
        ? undefined
        : `${operator} ${showMember(limit)}`;
    }
  }
}
