// Arrays, objects and maps from code, with one level for each subscript.
import { numberIn } from "../../text/numbers.ts";
import { label } from "../labels.ts";
import { count, Mistake, type Position } from "../mistake.ts";
import { describeValue, entriesOf, memberFrom } from "../syntax/object-data.ts";
import { type Data, type Member, type SetDeclaration, subscriptCount, type Tuple } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { domainOf } from "./instances.ts";
import type { TupleSet } from "./sets.ts";

type Visit = (subscripts: Tuple, leaf: unknown) => void;

/** Visits each instance to which a nested value gives something. `null` and `undefined` leave one to its default. */
export function forEachLeaf(
  { declaration, value }: Data["nested"][number],
  context: Context,
  at: Position,
  visit: Visit,
): void {
  const { name } = declaration;
  const dimension = subscriptCount(declaration);
  const domain = (): TupleSet => domainOf(context, declaration) as TupleSet;
  const describe = (prefix: Tuple): string => (prefix.length === 0 ? name : label(name, prefix).replace(/]$/, ",…]"));

  const descend = (prefix: Tuple, part: unknown): void => {
    context.budget.spend(1 + prefix.length);
    if (part === undefined || part === null) return;
    if (prefix.length === dimension) visit(prefix, part);
    else if (isList(part)) byPosition(prefix, part);
    else if (typeof part === "object" && !(part instanceof Set)) byKey(prefix, part);
    else {
      const wanted = `an array, an object or a Map, since ${name} takes ${count(dimension, "subscript")}`;
      throw new Mistake(at, `${describe(prefix)} must be ${wanted}, but the data has ${describeValue(part)}`);
    }
  };

  /** A list follows the order of the indexing. One list of values may also cover several subscripts at once. */
  const byPosition = (prefix: Tuple, list: ArrayLike<unknown>): void => {
    const isFlat = prefix.length === 0 && declaration.kind !== "set" && Array.prototype.every.call(list, isPlain);
    const members = isFlat ? undefined : domain().continuations(prefix, context.budget);
    const size = members?.length ?? domain().size;
    if (list.length !== size) {
      throw new Mistake(
        at,
        `the data has ${count(list.length, "value")} for ${describe(prefix)}, but its indexing has ${size}`,
      );
    }
    for (let k = 0; k < size; k++) descend(members ? [...prefix, members[k]] : domain().tuple(k), list[k]);
  };

  const byKey = (prefix: Tuple, object: object): void => {
    for (const [key, part] of entriesOf(object)) {
      const places = (Array.isArray(key) ? key : [key]).map((place) => memberFrom(place, () => `a key of ${name}`, at));
      if (prefix.length + places.length > dimension)
        throw new Mistake(at, `${name} takes ${count(dimension, "subscript")}, but a key in the data has more`);
      descend(object instanceof Map ? [...prefix, ...places] : [...prefix, memberOfKey(prefix, key as string)], part);
    }
  };

  /** The keys of an object are strings, also where the set holds numbers. */
  const memberOfKey = (prefix: Tuple, key: string): Member => {
    const number = numberIn(key);
    return Number.isNaN(number) || domain().hasPrefix([...prefix, key], context.budget) ? key : number;
  };

  descend([], value);
}

/** The members of one set: a list of them, with an array for each that has several places. */
export function membersFrom(
  { name, dimension }: SetDeclaration,
  subscripts: Tuple,
  value: unknown,
  at: Position,
): Tuple[] {
  const what = (): string => `a member of ${label(name, subscripts)}`;
  if (!isList(value) && !(value instanceof Set)) {
    throw new Mistake(
      at,
      `the set ${label(name, subscripts)} must be an array or a Set, but the data has ${describeValue(value)}`,
    );
  }
  return Array.from(value as Iterable<unknown>, (member) => {
    const places = Array.isArray(member) ? member : [member];
    if (places.length === dimension) return places.map((place) => memberFrom(place, what, at));
    throw new Mistake(at, `${what()} must have ${count(dimension, "place")}, but one in the data has ${places.length}`);
  });
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isPlain(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}
