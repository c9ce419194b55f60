import type { TupleSet } from "./evaluate/sets.ts";
import { showMember } from "./labels.ts";
import type { Member } from "./syntax/tree.ts";

/**
 * Numbers by name, and then by each subscript in turn: `values.x`, `values.buy.bread`, `values.ship.mill[3]`. An entry
 * is a number or a further level, as the model declares it.
 */
export interface ByName {
  [key: string]: number & ByName;
}

/** The instances of one declared name. */
export interface Family {
  name: string;
  /** Their subscripts. A name without any has one instance. */
  domain: TupleSet | undefined;
  /** For each, its place among the variables, the rows or the nodes of the graph; or `ABSENT`. */
  indices: Int32Array;
}

/** A row that is dropped, or a defined variable without a value. */
export const ABSENT = -1;

/** How the names of a model map to the flat arrays of its problem. */
export interface Naming {
  variables: Family[];
  defined: Family[];
  rows: Family[];
}

type Level = Record<string, unknown>;

/** Each list of families comes with the number for each of its indices, if there is one. */
export function byName(...parts: [families: Family[], numberAt: (index: number) => number | undefined][]): ByName {
  const root: Level = {};
  for (const [families, numberAt] of parts) {
    for (const { name, domain, indices } of families) {
      const keysOf = Array.from({ length: domain?.dimension ?? 0 }, (_, place) => keying(domain as TupleSet, place));
      if (keysOf.length > 0) put(root, name, {});
      for (let k = 0; k < indices.length; k++) {
        const value = indices[k] === ABSENT ? undefined : numberAt(indices[k]);
        if (value === undefined) continue;
        let level = root;
        let key: Member = name;
        for (const keyOf of keysOf) {
          if (!Object.hasOwn(level, key)) put(level, key, {});
          level = level[key] as Level;
          key = keyOf(k);
        }
        put(level, key, value);
      }
    }
  }
  return root as ByName;
}

/** The key of each member at one place. Where a set has both 1 and '1', the string keeps its quotes. */
function keying(domain: TupleSet, place: number): (index: number) => Member {
  let members: Set<Member> | undefined;
  return (index) => {
    const member = domain.member(index, place);
    if (typeof member === "number" || String(Number(member)) !== member) return member;
    members ??= new Set(Array.from({ length: domain.size }, (_, k) => domain.member(k, place)));
    return members.has(Number(member)) ? showMember(member) : member;
  };
}

/** An assignment to `__proto__` would set no key. */
function put(level: Level, key: Member, value: unknown): void {
  if (key === "__proto__")
    Object.defineProperty(level, key, { value, enumerable: true, writable: true, configurable: true });
  else level[key] = value;
}
