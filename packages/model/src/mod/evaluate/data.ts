import { label, showTuple } from "../labels.ts";
import { Mistake } from "../mistake.ts";
import type { Data, Declaration, Tuple } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { checkType } from "./instances.ts";
import { ListSet } from "./sets.ts";
import type { Given } from "./store.ts";

/** Stores what one data statement gives. */
export function loadData({ sets, values, defaults }: Data, { store, budget }: Context): void {
  const changed = new Set<Declaration>();
  const give = (declaration: Declaration, subscripts: Tuple, datum: Given): void => {
    const { given } = store.of(declaration);
    if (given.get(subscripts)?.isData) {
      throw new Mistake(datum.at, `the data gives ${label(declaration.name, subscripts)} a second time`);
    }
    given.set(subscripts, datum);
    changed.add(declaration);
  };
  for (const { declaration, subscripts, members, at } of sets) {
    const content = new ListSet(declaration.dimension, budget, at);
    for (const member of members) {
      if (!content.add(member.tuple))
        throw new Mistake(member.at, `${showTuple(member.tuple)} is already in ${declaration.name}`);
    }
    give(declaration, subscripts, { at, content, isData: true });
  }
  for (const { declaration, subscripts, value, at } of values)
    give(declaration, subscripts, { at, content: value, isData: true });
  for (const { declaration, value, at } of defaults) {
    const entity = store.of(declaration);
    entity.fallback = { at, content: checkType(declaration, value, at), isData: true };
    entity.computed.clear();
    changed.add(declaration);
  }
  for (const declaration of changed) store.invalidate(declaration);
}
