import type { BinaryOperator, Comparison, SetOperator } from "./tree.ts";

/** AMPL's precedence, from the loosest. An expression parsed at a level has only operators of that level or above. */
export const Level = {
  or: 1,
  and: 2,
  comparison: 3,
  membership: 4,
  /** Anything but a condition: the level of bounds, of the sides of a constraint and of the branches of an `if`. */
  union: 5,
  inter: 6,
  cross: 7,
  range: 8,
  concatenation: 9,
  sum: 10,
  /** Also the body of `sum`, `prod`, `min` and `max`. */
  product: 11,
  /** Also the operand of a sign, so that -x^2 is -(x^2). */
  power: 12,
} as const;

export const COMPARISONS: ReadonlyMap<string, Comparison> = new Map([
  ["<", "<"],
  ["<=", "<="],
  ["=", "="],
  ["==", "="],
  ["!=", "!="],
  ["<>", "!="],
  [">=", ">="],
  [">", ">"],
]);

export type Infix = { level: number } & (
  | { kind: "value"; operator: BinaryOperator }
  | { kind: "set"; operator: SetOperator }
  | { kind: "range" | "membership" }
);

const onValues = (level: number, operator: BinaryOperator): Infix => ({ kind: "value", level, operator });
const onSets = (level: number, operator: SetOperator): Infix => ({ kind: "set", level, operator });
const membership: Infix = { kind: "membership", level: Level.membership };

/** The operators that stand between two operands, by their spelling. */
export const INFIX: ReadonlyMap<string, Infix> = new Map([
  ["or", onValues(Level.or, "or")],
  ["||", onValues(Level.or, "or")],
  ["and", onValues(Level.and, "and")],
  ["&&", onValues(Level.and, "and")],
  ...[...COMPARISONS].map(([text, operator]): [string, Infix] => [text, onValues(Level.comparison, operator)]),
  ["in", membership],
  ["within", membership],
  ["not", membership],
  ["!", membership],
  ["union", onSets(Level.union, "union")],
  ["diff", onSets(Level.union, "diff")],
  ["symdiff", onSets(Level.union, "symdiff")],
  ["inter", onSets(Level.inter, "inter")],
  ["cross", onSets(Level.cross, "cross")],
  ["..", { kind: "range", level: Level.range }],
  ["&", onValues(Level.concatenation, "&")],
  ["+", onValues(Level.sum, "+")],
  ["-", onValues(Level.sum, "-")],
  ["less", onValues(Level.sum, "less")],
  ["*", onValues(Level.product, "*")],
  ["/", onValues(Level.product, "/")],
  ["div", onValues(Level.product, "div")],
  ["mod", onValues(Level.product, "mod")],
  ["^", onValues(Level.power, "^")],
  ["**", onValues(Level.power, "^")],
]);
