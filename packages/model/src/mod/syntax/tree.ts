import type { Mistake, Position } from "../mistake.ts";
import type { FunctionName, SetFunction } from "./signatures.ts";

/** What a set can hold, and so what a subscript can be. */
export type Member = number | string;
export type Tuple = readonly Member[];

/** A dummy index, by its place in the frame of its statement. No two dummies of a statement share a place. */
export type Slot = number;

export type Comparison = "<" | "<=" | "=" | "!=" | ">=" | ">";
export type Arithmetic = "+" | "-" | "less" | "*" | "/" | "div" | "mod" | "^";
export type BinaryOperator = Arithmetic | Comparison | "&" | "and" | "or";
export type SetOperator = "union" | "inter" | "diff" | "symdiff" | "cross";
export type Reduction = "sum" | "prod" | "min" | "max" | "forall" | "exists";
export type Suffix = "val" | "lb" | "ub";

/** A declared name with its subscripts. */
export interface Reference<D extends Declaration = Declaration> {
  at: Position;
  declaration: D;
  subscripts: Expression[];
}

/** One step of a chain. `a + b - c` is a list, so that its length costs no depth of recursion. */
export interface Link<Operator, Operand> {
  at: Position;
  operator: Operator;
  operand: Operand;
}

/** `if … then … else if … then …`, also a list. */
export interface Branch<T> {
  condition: Expression;
  result: T;
}

/** One entry in a list between `<<` and `>>`. */
export interface Repeated {
  indexing: Indexing | undefined;
  value: Expression;
}

/** Stands for a number, a string or a truth value. */
export type Expression = { at: Position } & (
  | { kind: "literal"; value: Member }
  | { kind: "dummy"; slot: Slot }
  | ({ kind: "reference" } & Reference<Param | Variable | Objective>)
  | ({ kind: "suffix"; suffix: Suffix } & Reference<Variable>)
  | { kind: "negate" | "not"; operand: Expression }
  | { kind: "chain"; first: Expression; links: Link<BinaryOperator, Expression>[] }
  | { kind: "if"; branches: Branch<Expression>[]; otherwise: Expression | undefined }
  | { kind: "reduction"; operator: Reduction; indexing: Indexing; body: Expression }
  | { kind: "call"; name: FunctionName; operands: Expression[] }
  | { kind: "set function"; name: SetFunction; set: SetExpression; operands: Expression[] }
  | { kind: "in"; tuple: Expression[]; set: SetExpression }
  | { kind: "within"; subset: SetExpression; set: SetExpression }
  | { kind: "piecewise"; breakpoints: Repeated[]; slopes: Repeated[]; operand: Expression; zero?: Expression }
);

/** Stands for a set of tuples of `dimension` places. */
export type SetExpression = { at: Position; dimension: number } & (
  | { kind: "range"; from: Expression; to: Expression; step: Expression | undefined }
  | { kind: "interval"; from: Expression; to: Expression; open: [boolean, boolean]; integer: boolean }
  | { kind: "list"; members: Expression[][] }
  | ({ kind: "set reference" } & Reference<SetDeclaration>)
  | { kind: "set chain"; first: SetExpression; links: Link<SetOperator, SetExpression>[] }
  | { kind: "set if"; branches: Branch<SetExpression>[]; otherwise: SetExpression }
  | { kind: "indexing"; indexing: Indexing }
  | { kind: "setof"; indexing: Indexing; tuple: Expression[] }
  | { kind: "set reduction"; operator: "union" | "inter"; indexing: Indexing; body: SetExpression }
);

export type ExpressionOf<Kind> = (Expression | SetExpression) & { kind: Kind };

/** `(i, j) in S`. Each place of S either binds a dummy or must equal an expression, which makes a slice. */
export interface Component {
  set: SetExpression;
  pattern: (Slot | Expression)[];
  /** The names of its dummies, in order, if they have any. */
  names: string[];
}

/** `{i in S, j in T: condition}`. */
export interface Indexing {
  at: Position;
  components: Component[];
  condition: Expression | undefined;
  /** The dummies that it binds, in order. Their values are one member of the set that it stands for. */
  slots: Slot[];
  /** No condition, no slice, and no component that mentions the dummy of another. */
  isProduct: boolean;
}

interface Named {
  at: Position;
  name: string;
  /** Without one, the name has no subscripts. */
  indexing: Indexing | undefined;
  /** The declarations that mention this one, and so must be evaluated again when it changes. */
  dependents: Declaration[];
}

/** `= …` is final, and `default …` yields to data and to `let`. */
export interface Definition<T> {
  value: T;
  final: boolean;
}

/** What a param's values must satisfy. */
export type Restriction =
  | { kind: "integer" | "binary" }
  | { kind: "compare"; operator: Comparison; bound: Expression }
  | { kind: "in"; set: SetExpression };

export interface Param extends Named {
  kind: "param";
  symbolic: boolean;
  restrictions: Restriction[];
  definition?: Definition<Expression>;
}

export interface SetDeclaration extends Named {
  kind: "set";
  dimension: number;
  within: SetExpression[];
  circular: boolean;
  order?: { by: SetExpression; reversed: boolean };
  definition?: Definition<SetExpression>;
}

/** A final definition makes a defined variable; any other is the start. */
export interface Variable extends Named {
  kind: "variable";
  lower: Expression[];
  upper: Expression[];
  definition?: Definition<Expression>;
}

export interface Objective extends Named {
  kind: "objective";
  maximize: boolean;
  definition?: Definition<Expression>;
}

export interface Constraint extends Named {
  kind: "constraint";
  relation: "<=" | "=" | ">=";
  /** Two sides, or the three of a double inequality. */
  sides: Expression[];
}

export type Declaration = Param | SetDeclaration | Variable | Objective | Constraint;

export interface Check {
  at: Position;
  indexing: Indexing | undefined;
  condition: Expression;
}

/** The values that one data statement lists for one name. They can be millions, so none is an object. */
export interface ValueList {
  declaration: Param | Variable;
  /** The subscripts of each value in turn. */
  places: Member[];
  values: Member[];
  positions: Position[];
}

/** The members that a data section lists for one set. */
export interface SetDatum {
  at: Position;
  declaration: SetDeclaration;
  subscripts: Tuple;
  members: { at: Position; tuple: Tuple }[];
}

/** One statement of a data section, whatever its layout was. */
export interface Data {
  kind: "data";
  at: Position;
  lists: ValueList[];
  defaults: { at: Position; declaration: Param | Variable; value: Member }[];
  sets: SetDatum[];
  /** Arrays, objects and maps from code, whose subscripts show only once the indexing is known. */
  nested: { declaration: Param | Variable | SetDeclaration; value: unknown }[];
}

/** What a command acts on. A name without its subscripts stands for all its instances. */
export interface Target<D extends Declaration> {
  indexing: Indexing | undefined;
  target: Reference<D>;
}

export type Command =
  | Data
  | ({ at: Position } & (
      | ({ kind: "let"; value: Expression } & Target<Param | Variable>)
      | ({ kind: "let set"; value: SetExpression } & Target<SetDeclaration>)
      | ({ kind: "fix" | "unfix"; value: Expression | undefined } & Target<Variable>)
      | ({ kind: "drop" | "restore" } & Target<Objective | Constraint>)
      | ({ kind: "objective" } & Target<Objective>)
      | { kind: "for"; label: string | undefined; indexing: Indexing; body: Command[] }
      | { kind: "repeat"; label: string | undefined; before?: Expression; after?: Expression; body: Command[] }
      | { kind: "if"; branches: Branch<Command[]>[]; otherwise: Command[] }
      | { kind: "break" | "continue"; label: string | undefined }
      | { kind: "solve"; objective: Target<Objective> | undefined }
      /** These three follow a `solve`, so they count only if that is never reached. */
      | { kind: "declare"; declaration: Declaration }
      | { kind: "check"; check: Check }
      | { kind: "unread"; mistake: Mistake }
    ));

/** Declarations are evaluated on demand, so only the commands have an order in time. */
export interface Program {
  declarations: Declaration[];
  checks: Check[];
  commands: Command[];
  /** The first statement that would change the model after a `solve`, or solve it again. */
  laterChange: Position | undefined;
}

/** How many subscripts a name takes. */
export function subscriptCount(declaration: Declaration): number {
  return declaration.indexing?.slots.length ?? 0;
}
