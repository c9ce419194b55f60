import { PREPARE, type Preparable } from "@karush/problem/internal";
import { ModelError } from "../errors.ts";
import { Op } from "../graph/operators.ts";
import { LIMITS, tooMany } from "../limits.ts";
import type { Value } from "../mod/evaluate/arithmetic.ts";
import type * as Api from "./api.ts";
import { checkOptions, checkParameter, describe, fieldValue, refuseField, type VariableField } from "./checks.ts";
import { Draft } from "./draft.ts";
import { Preparer } from "./preparer.ts";
import {
  belongsElsewhere,
  Comparison,
  contentOf,
  faultOf,
  kindOf,
  ParameterTerm,
  Row,
  VariableTerm,
  variableName,
} from "./terms.ts";

const DEFAULTS = { start: 0, lower: -Infinity, upper: Infinity };
const FIELDS = ["start", "lower", "upper"] as const;
const VARIABLE_OPTIONS = ["name", ...FIELDS];
const NAME_ONLY = ["name"];

export interface Model extends Required<Preparable<Api.ModelAnswer>> {}

/**
 * A model written in code, with exact first and second derivatives. Pass it to `solve`, as often as you like: new values
 * of its parameters, starts and bounds cost nothing, and after an addition the derivatives are built anew.
 *
 * @example
 * const model = new Model();
 * const [x, y] = model.variables(2, { lower: 0, start: 1 });
 * model.maximize(math`${x} * ${y}`);
 * model.constrain(math`${x} + 2 * ${y} <= 4`);
 * solve(model).value([x, y]); // [2, 1]
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: under isolatedDeclarations a class cannot declare a symbol's method
export class Model {
  readonly #draft = new Draft();

  /** The name appears in reports. */
  constructor(options: { name?: string } = {}) {
    checkOptions("Model", options, NAME_ONLY);
    const preparer = new Preparer(this.#draft, options.name);
    Object.defineProperty(this, PREPARE, { value: () => preparer.prepare() });
  }

  /** Adds one variable. */
  variable(options: Api.VariableOptions = {}): Api.Variable {
    checkOptions("variable", options, VARIABLE_OPTIONS);
    return this.#declare(undefined, options)[0];
  }

  /** Adds an array of variables. */
  variables(count: number, options: Api.VariablesOptions = {}): Api.Variable[] {
    if (!Number.isInteger(count) || count < 0) {
      throw new ModelError(`the number of variables must be a whole number, not ${describe(count)}`);
    }
    checkOptions("variables", options, VARIABLE_OPTIONS);
    return this.#declare(count, options);
  }

  /** Adds a number that `set` can change between solves. */
  parameter(value: number): Api.Parameter {
    const index = this.#draft.parameters.push(checkParameter(value)) - 1;
    return new ParameterTerm(this.#draft, index) as unknown as Api.Parameter;
  }

  /** Sets the objective, in place of any earlier one. A model without one is solved by any feasible point. */
  minimize(objective: Api.Expression | number, options: { name?: string } = {}): void {
    this.#aim(objective, false, options);
  }

  /** As `minimize`. The answer's `f` and multipliers are those of the maximum. */
  maximize(objective: Api.Expression | number, options: { name?: string } = {}): void {
    this.#aim(objective, true, options);
  }

  /** Adds a constraint. A side without variables is its bound; with variables on both, it bounds the left less the right. */
  constrain(relation: Api.Relation, options: { name?: string } = {}): Api.ModelConstraint {
    const draft = this.#draft;
    checkOptions("constrain", options, NAME_ONLY);
    if (!(relation instanceof Comparison)) {
      throw new ModelError(`constrain takes a relation, math\`…\` with <=, >= or =, not ${kindOf(relation)}`);
    }
    if (belongsElsewhere(relation, draft)) throw new ModelError("this relation belongs to another model");
    const [lower, body, upper] = asRow(relation, draft);
    if (lower === Infinity || upper === -Infinity) throw new ModelError("no finite value can meet this constraint");
    return new Row(draft, draft.addRow(lower, body, upper, options.name)) as unknown as Api.ModelConstraint;
  }

  #aim(objective: unknown, maximize: boolean, options: { name?: string }): void {
    const draft = this.#draft;
    checkOptions(maximize ? "maximize" : "minimize", options, NAME_ONLY);
    const fault = faultOf(objective, draft);
    if (fault) throw new ModelError(`the objective ${fault}`);
    draft.objective = { body: draft.arithmetic.toNode(contentOf(objective), 0), maximize, name: options.name };
  }

  /** Adds nothing unless all the options are sound. */
  #declare(count: number | undefined, options: Api.VariablesOptions): Api.Variable[] {
    const draft = this.#draft;
    const { name } = options;
    const length = count ?? 1;
    if (draft.start.length + length > LIMITS.variables) throw new ModelError(tooMany("variables", LIMITS.variables));
    const subscriptOf = (k: number): number | undefined => (count === undefined ? undefined : k);
    const nameOf = (k: number): string => variableName(draft.start.length + k, name, subscriptOf(k));
    const [start, lower, upper] = FIELDS.map((field) => valuesOf(field, options[field], length, nameOf));
    const first = draft.start.length;
    const variables: unknown[] = [];
    for (let k = 0; k < length; k++) {
      draft.start.push(start[k]);
      draft.lower.push(lower[k]);
      draft.upper.push(upper[k]);
      variables.push(new VariableTerm(draft, first + k, name, subscriptOf(k)));
    }
    if (name !== undefined) draft.named.push({ name, first, count });
    return variables as Api.Variable[];
  }
}

function valuesOf(
  field: VariableField,
  option: Api.VariablesOptions[VariableField],
  count: number,
  nameOf: (k: number) => string,
): number[] {
  const given = option ?? DEFAULTS[field];
  const list = describe(given) === "an array" ? (given as ArrayLike<unknown>) : undefined;
  if (list && list.length !== count) throw new ModelError(`${field} has ${list.length} numbers for ${count} variables`);
  const values: number[] = [];
  for (let k = 0; k < count; k++) {
    const value = list ? list[k] : typeof given === "function" ? given(k) : given;
    values.push(fieldValue(field, value) ?? refuseField(field, nameOf(k), value));
  }
  return values;
}

/** The lower bound, the body and the upper bound. */
function asRow({ sign, sides }: Comparison, draft: Draft): readonly Value[] {
  const [left, right, third] = sides;
  if (sides.length === 3) {
    if (!draft.dependsOnVariables(left) && !draft.dependsOnVariables(third)) {
      return sign === "<=" ? sides : sides.toReversed();
    }
    throw new ModelError("the outer sides of a double inequality cannot depend on variables; write two constraints");
  }
  const bounded = (body: Value, bound: Value, isBelow: boolean): Value[] =>
    sign === "=" ? [bound, body, bound] : isBelow ? [-Infinity, body, bound] : [bound, body, Infinity];
  if (!draft.dependsOnVariables(right)) return bounded(left, right, sign === "<=");
  if (!draft.dependsOnVariables(left)) return bounded(right, left, sign === ">=");
  return bounded(draft.arithmetic.binary(Op.subtract, left, right, 0), 0, sign === "<=");
}
