import { ModelError } from "../errors.ts";
import { Op } from "../graph/operators.ts";
import type { Arithmetic, Value } from "../mod/evaluate/arithmetic.ts";
import { Mistake } from "../mod/mistake.ts";
import type { Expression, Relation } from "./api.ts";
import { Draft } from "./draft.ts";
import { parseTemplate, type Template } from "./template.ts";
import { templateError } from "./template-error.ts";
import { SLOT } from "./template-tokens.ts";
import { Comparison, contentOf, faultOf, kindOf, Term } from "./terms.ts";

/** JavaScript gives the same array to every run of one template. */
const templates = new WeakMap<TemplateStringsArray, Template>();
let ofNumbers: Draft | undefined;

/** Numbers alone fold into a number, so the graph of their stand-in model stays empty. */
function arithmeticOf(draft: Draft | undefined): Arithmetic {
  ofNumbers ??= new Draft();
  return (draft ?? ofNumbers).arithmetic;
}

/**
 * An expression in ordinary notation, with the operators and functions of the .mod language; or, with `<=`, `>=` or `=`,
 * a relation for `constrain`. TypeScript cannot see into a template, so the result has the type of both.
 *
 * @example
 * const distance = math`sqrt((${x} - 1)^2 + ${y}^2)`;
 * model.constrain(math`1 <= ${distance} <= ${limit}`);
 *
 * @throws ModelError for a mistake in the template, and for a slot that holds a string, NaN or part of another model.
 */
export function math(strings: TemplateStringsArray, ...slots: (Expression | number)[]): Expression & Relation {
  try {
    const { sides, sign, slotPositions } = templates.get(strings) ?? parse(strings);
    const values: Value[] = [];
    let draft: Draft | undefined;
    for (let k = 0; k < slotPositions.length; k++) {
      const given: unknown = slots[k];
      const fault = faultOf(given, draft);
      if (fault) throw new Mistake(slotPositions[k], `this slot ${fault}`);
      if (given instanceof Term) draft ??= given.draft;
      values.push(contentOf(given));
    }
    const arithmetic = arithmeticOf(draft);
    if (!sign) return new Term(draft, sides[0](values, arithmetic)) as unknown as Expression & Relation;
    const built = sides.map((side) => side(values, arithmetic));
    return new Comparison(draft, sign, built) as unknown as Expression & Relation;
  } catch (error) {
    throw error instanceof Mistake ? templateError(strings.raw.join(SLOT), error) : error;
  }
}

function parse(strings: TemplateStringsArray): Template {
  if (!Array.isArray(strings?.raw))
    throw new ModelError("math is a tag, not a function: write math`…` without brackets");
  const template = parseTemplate(strings.raw.join(SLOT));
  templates.set(strings, template);
  return template;
}

/**
 * The sum of any number of expressions and numbers. That of none is 0.
 *
 * @example
 * sum(weights.map((w, i) => math`${returns[i]} * ${w}`));
 */
export function sum(terms: Iterable<Expression | number>): Expression;
export function sum(terms: Iterable<Expression | number>, extra?: unknown): Expression {
  if (typeof terms !== "object" || !terms?.[Symbol.iterator]) {
    throw new ModelError(`sum takes an array of terms, not ${kindOf(terms)}`);
  }
  // `rows.map(sum)` passes an index too. Anything else would be left out of the sum in silence.
  if (extra !== undefined && typeof extra !== "number") {
    throw new ModelError("sum takes a single array: make its terms with map, or join several with concat");
  }
  let draft: Draft | undefined;
  let total: Value = 0;
  let index = 0;
  try {
    for (const term of terms as Iterable<unknown>) {
      const fault = faultOf(term, draft);
      if (fault) throw new ModelError(`term ${index} of this sum ${fault}`);
      if (term instanceof Term) draft ??= term.draft;
      total = arithmeticOf(draft).binary(Op.add, total, contentOf(term), index++);
    }
  } catch (error) {
    throw error instanceof Mistake ? new ModelError(`at term ${error.at} of this sum, ${error.message}`) : error;
  }
  return new Term(draft, total) as unknown as Expression;
}
