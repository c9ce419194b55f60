// The objects behind the public types.
import { ModelError } from "../errors.ts";
import type { Formula, Value } from "../mod/evaluate/arithmetic.ts";
import { checkParameter, describe, fieldValue, refuseField, type VariableField } from "./checks.ts";
import type { Draft } from "./draft.ts";

/** Something that belongs to a model. An expression or a relation of numbers alone belongs to none, and suits any. */
abstract class Part {
  /** Private to the language, so that logging a variable does not print its whole model. */
  readonly #draft: Draft | undefined;

  constructor(draft: Draft | undefined) {
    this.#draft = draft;
  }

  get draft(): Draft | undefined {
    return this.#draft;
  }

  /** JavaScript's own `+`, `*` and `<=` come here, and would otherwise give a string, NaN or false. */
  valueOf(): never {
    throw new ModelError("JavaScript's operators do not work on a model's expressions; write them inside math`…`");
  }
}

export class Term extends Part {
  readonly content: number | Formula;

  constructor(draft: Draft | undefined, content: Value) {
    super(draft);
    this.content = content as number | Formula;
  }
}

export class VariableTerm extends Term {
  readonly index: number;
  private readonly family: string | undefined;
  private readonly subscript: number | undefined;

  /** `subscript` is its index among the variables that were declared with it. */
  constructor(draft: Draft, index: number, family: string | undefined, subscript: number | undefined) {
    super(draft, { node: draft.arithmetic.graph.variable(index) });
    this.index = index;
    this.family = family;
    this.subscript = subscript;
  }

  get name(): string {
    return variableName(this.index, this.family, this.subscript);
  }

  get start(): number {
    return this.read("start");
  }

  set start(value: number) {
    this.write("start", value);
  }

  get lower(): number {
    return this.read("lower");
  }

  set lower(value: number | null) {
    this.write("lower", value);
  }

  get upper(): number {
    return this.read("upper");
  }

  set upper(value: number | null) {
    this.write("upper", value);
  }

  private read(field: VariableField): number {
    return (this.draft as Draft)[field][this.index];
  }

  private write(field: VariableField, value: number | null): void {
    (this.draft as Draft)[field][this.index] = fieldValue(field, value) ?? refuseField(field, this.name, value);
  }
}

export function variableName(index: number, family?: string, subscript?: number): string {
  if (family === undefined) return `x[${index}]`;
  return subscript === undefined ? family : `${family}[${subscript}]`;
}

export class ParameterTerm extends Term {
  private readonly index: number;

  constructor(draft: Draft, index: number) {
    super(draft, { node: draft.arithmetic.graph.parameter(index) });
    this.index = index;
  }

  get value(): number {
    return (this.draft as Draft).parameters[this.index];
  }

  set(value: number): void {
    (this.draft as Draft).parameters[this.index] = checkParameter(value);
  }
}

/** Two or three sides. With three, the sign is the same between both pairs. */
export class Comparison extends Part {
  readonly sign: "<=" | ">=" | "=";
  readonly sides: readonly Value[];

  constructor(draft: Draft | undefined, sign: Comparison["sign"], sides: readonly Value[]) {
    super(draft);
    this.sign = sign;
    this.sides = sides;
  }
}

export class Row extends Part {
  readonly index: number;

  constructor(draft: Draft, index: number) {
    super(draft);
    this.index = index;
  }

  get name(): string | undefined {
    return this.draft?.rowNames[this.index];
  }
}

/** Why something cannot stand for an expression of `draft`, to follow the words that name it. */
export function faultOf(given: unknown, draft: Draft | undefined): string | undefined {
  if (given instanceof Term) return belongsElsewhere(given, draft) ? "belongs to another model" : undefined;
  if (typeof given === "number") return Number.isNaN(given) ? "is NaN" : undefined;
  if (typeof given === "string") return "is a string, and text never becomes part of a formula";
  const hint = describe(given) === "an array" ? "; sum(…) adds up an array" : "";
  return `is ${kindOf(given)}, not a number or an expression${hint}`;
}

export function belongsElsewhere(part: Part, draft: Draft | undefined): boolean {
  return draft !== undefined && part.draft !== undefined && part.draft !== draft;
}

export function kindOf(given: unknown): string {
  if (given instanceof Part)
    return given instanceof Term ? "an expression" : given instanceof Row ? "a constraint" : "a relation";
  return describe(given);
}

/** What a number or an expression without a fault stands for. */
export function contentOf(given: unknown): number | Formula {
  return given instanceof Term ? given.content : (given as number);
}
