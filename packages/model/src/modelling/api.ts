// The public types of models in code. The brands exist for the compiler alone.
declare const EXPRESSION: unique symbol;
declare const RELATION: unique symbol;
declare const CONSTRAINT: unique symbol;

/** A function of one model's variables and parameters. It never changes, and may be used any number of times. */
export interface Expression {
  readonly [EXPRESSION]: true;
}

/** What `constrain` takes: expressions joined by `<=`, `>=` or `=`. */
export interface Relation {
  readonly [RELATION]: true;
}

/** Null is no bound, as is ±Infinity. */
type Bound = number | null;

/** An unknown. Its start and bounds may be assigned between solves. */
export interface Variable extends Expression {
  readonly name: string;
  start: number;
  get lower(): number;
  set lower(bound: Bound);
  get upper(): number;
  set upper(bound: Bound);
}

/** A number of the model that may change between solves, with nothing built again. */
export interface Parameter extends Expression {
  readonly value: number;
  set(value: number): void;
}

/** A constraint of a model, by which to ask for its multiplier. */
export interface ModelConstraint {
  readonly [CONSTRAINT]: true;
  readonly name: string | undefined;
}

/** Options of `variable`. It starts at 0 and has no bounds, unless they say otherwise. */
export interface VariableOptions {
  name?: string;
  start?: number;
  lower?: Bound;
  upper?: Bound;
}

/** One value for all the variables, or one for each. */
type ForEach<T> = T | ArrayLike<T> | ((index: number) => T);

/** Options of `variables`. With the name `u`, they are called `u[0]`, `u[1]` and so on. */
export interface VariablesOptions {
  name?: string;
  start?: ForEach<number>;
  lower?: ForEach<Bound>;
  upper?: ForEach<Bound>;
}

/** A thing, or arrays of such things to any depth. */
export type Nested<T> = T | readonly Nested<T>[];

/** Numbers in the shape of T. */
export type NumbersLike<T> = T extends readonly unknown[] ? { -readonly [K in keyof T]: NumbersLike<T[K]> } : number;

/** What the result of solving a `Model` has beyond that of any problem. The methods are on its prototype. */
export interface ModelAnswer {
  /** The variables that were given a name. A name that was given more than once has an array, with an item for each time. */
  values: Record<string, number | (number | number[])[]>;
  /** The value at the answer, with the parameters as they were in this solve. */
  value<const T extends Nested<Expression | number>>(expressions: T): NumbersLike<T>;
  /** The derivative of the optimal objective with respect to the active bound of a constraint or of a variable. */
  multiplier<const T extends Nested<ModelConstraint | Variable>>(constraints: T): NumbersLike<T>;
}
