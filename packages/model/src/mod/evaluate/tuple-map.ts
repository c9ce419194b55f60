import type { Member, Tuple } from "../syntax/tree.ts";
import { type Budget, Cost } from "./budget.ts";

type Level<V> = Map<Member | undefined, V | Level<V>>;

/** A map from tuples of one length. It is a tree with a level for each place, so a look-up builds no key. */
export class TupleMap<V> {
  private root: Level<V> | undefined;
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  get(tuple: Tuple): V | undefined {
    let level = this.root;
    const last = Math.max(tuple.length - 1, 0);
    for (let i = 0; level && i < last; i++) level = level.get(tuple[i]) as Level<V> | undefined;
    return level?.get(tuple[last]) as V | undefined;
  }

  set(tuple: Tuple, value: V): void {
    this.root ??= this.newLevel();
    let level = this.root;
    const last = Math.max(tuple.length - 1, 0);
    for (let i = 0; i < last; i++) {
      let next = level.get(tuple[i]) as Level<V> | undefined;
      if (!next) {
        next = this.newLevel();
        level.set(tuple[i], next);
      }
      level = next;
    }
    const { size } = level;
    if (level.set(tuple[last], value).size > size) this.budget.spend(Cost.entry);
  }

  /** Visits the entries, whose tuples have `length` places. The tuple is only valid during the visit. */
  forEach(length: number, visit: (value: V, tuple: Tuple) => void): void {
    const tuple: Member[] = [];
    const descend = (level: Level<V>, place: number): void => {
      for (const [member, below] of level) {
        if (member !== undefined) tuple[place] = member;
        if (place < length - 1) descend(below as Level<V>, place + 1);
        else visit(below as V, tuple);
      }
    };
    if (this.root) descend(this.root, 0);
  }

  clear(): void {
    this.root = undefined;
  }

  private newLevel(): Level<V> {
    this.budget.spend(Cost.table);
    return new Map();
  }
}
