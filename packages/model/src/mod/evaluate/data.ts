import { label, showMember, showTuple } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import { memberFrom } from "../syntax/object-data.ts";
import { type Data, type Declaration, type Member, type SetDatum, subscriptCount, type Tuple } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { checkType } from "./instances.ts";
import { forEachLeaf, membersFrom } from "./nested-data.ts";
import { ListSet, type TupleSet } from "./sets.ts";

/** Stores what one data statement gives. */
export function loadData({ sets, lists, defaults, nested, at }: Data, context: Context): void {
  const { store } = context;
  const finish = (declaration: Declaration): void => {
    store.of(declaration).dataAt = at;
    store.invalidate(declaration);
  };
  for (const set of sets) {
    giveSet(set, context);
    finish(set.declaration);
  }
  for (const { declaration, places, values, positions } of lists) {
    const dimension = subscriptCount(declaration);
    for (let k = 0; k < values.length; k++) {
      give(declaration, places.slice(k * dimension, (k + 1) * dimension), values[k], positions[k], context);
    }
    finish(declaration);
  }
  for (const { declaration, value, at } of defaults) {
    const entity = store.of(declaration);
    entity.fallback = { at, content: checkType(declaration, value, at), isData: true };
    entity.computed.clear();
    finish(declaration);
  }
  for (const entry of nested) {
    const { declaration } = entry;
    forEachLeaf(entry, context, at, (subscripts, leaf) => {
      if (declaration.kind === "set") {
        const members = membersFrom(declaration, subscripts, leaf, at).map((tuple) => ({ at, tuple }));
        giveSet({ at, declaration, subscripts, members }, context);
      } else
        give(
          declaration,
          subscripts,
          memberFrom(leaf, () => label(declaration.name, subscripts), at),
          at,
          context,
        );
    });
    finish(declaration);
  }
}

function giveSet({ declaration, subscripts, members, at }: SetDatum, context: Context): void {
  const content = new ListSet(declaration.dimension, context.budget, at);
  for (const member of members) {
    if (!content.add(member.tuple))
      throw new Mistake(member.at, `${showTuple(member.tuple)} is already in ${declaration.name}`);
  }
  give(declaration, subscripts, content, at, context);
}

function give(
  declaration: Declaration,
  subscripts: Tuple,
  content: Member | TupleSet,
  at: Position,
  { store }: Context,
): void {
  const { given } = store.of(declaration);
  const name = (): string => label(declaration.name, subscripts);
  if (given.get(subscripts)?.isData) throw new Mistake(at, `the data gives ${name()} a second time`);
  if (typeof content === "string" && !(declaration.kind === "param" && declaration.symbolic)) {
    throw new Mistake(at, `${name()} must be a number, but the data has the string ${showMember(content)}`);
  }
  given.set(subscripts, { at, content, isData: true });
}
