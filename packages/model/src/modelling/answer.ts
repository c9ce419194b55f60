import type { Solution } from "@karush/problem/internal";
import { ModelError } from "../errors.ts";
import { valuesAt } from "../evaluate/values.ts";
import type { ModelAnswer } from "./api.ts";
import type { Draft } from "./draft.ts";
import { belongsElsewhere, contentOf, faultOf, kindOf, Row, VariableTerm } from "./terms.ts";

const TOO_NEW = "was added to the model after this solve";

/** Gives a result its names. The methods go on a prototype, so that its own fields stay plain data. */
export function answerOf<S extends Solution>(result: S, draft: Draft, parameters: Float64Array): S & ModelAnswer {
  const { x, multipliers } = result;
  const refuseLeaf = (): never => {
    throw new ModelError(`a variable or a parameter of this expression ${TOO_NEW}`);
  };
  const valueOfNode = valuesAt(draft.arithmetic.graph, x, parameters, refuseLeaf);

  const value = (given: unknown): number => {
    const fault = faultOf(given, draft);
    if (fault) throw new ModelError(`the argument of value ${fault}`);
    const content = contentOf(given);
    return typeof content === "number" ? content : valueOfNode(content.node);
  };
  const multiplier = (given: unknown): number => {
    if (!(given instanceof Row || given instanceof VariableTerm)) {
      throw new ModelError(`multiplier takes a variable or what constrain returned, not ${kindOf(given)}`);
    }
    const [what, all] =
      given instanceof Row ? ["constraint", multipliers.constraints] : ["variable", multipliers.bounds];
    if (belongsElsewhere(given, draft)) throw new ModelError(`this ${what} belongs to another model`);
    if (given.index >= all.length) throw new ModelError(`this ${what} ${TOO_NEW}`);
    return all[given.index];
  };

  const methods = { value: { value: overArrays(value) }, multiplier: { value: overArrays(multiplier) } };
  Object.setPrototypeOf(result, Object.create(Object.prototype, methods));
  return Object.assign(result, { values: namedValues(draft, x) }) as S & ModelAnswer;
}

function overArrays(numberOf: (given: unknown) => number): (given: unknown) => unknown {
  const apply = (given: unknown): unknown => (Array.isArray(given) ? given.map(apply) : numberOf(given));
  return apply;
}

function namedValues({ named }: Draft, x: number[]): ModelAnswer["values"] {
  const byName = new Map<string, (number | number[])[]>();
  for (const { name, first, count } of named) {
    if (first + (count ?? 1) > x.length) break;
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name)?.push(count === undefined ? x[first] : x.slice(first, first + count));
  }
  // Unlike assignment, this makes `__proto__` a key like any other.
  return Object.fromEntries([...byName].map(([name, items]) => [name, items.length === 1 ? items[0] : items]));
}
