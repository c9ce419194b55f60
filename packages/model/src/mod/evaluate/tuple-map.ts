import { type Budget, Cost } from "../budget.ts";
import type { Member, Tuple } from "../syntax/tree.ts";

/** A map from members. Subscripts mostly come as 1, 2, 3 and so on, and such a run needs no hashing and little room. */
class Level<V> {
  /** The key of `run[0]`. */
  private first = 0;
  private readonly run: V[] = [];
  private others: Map<Member, V> | undefined;

  get(key: Member): V | undefined {
    const index = this.indexOf(key);
    return index >= 0 && index < this.run.length ? this.run[index] : this.others?.get(key);
  }

  set(key: Member, value: V, budget: Budget): void {
    const { run } = this;
    if (run.length === 0 && typeof key === "number" && key === (key | 0)) this.first = key | 0;
    const index = this.indexOf(key);
    if (index >= 0 && index < run.length) run[index] = value;
    else if (index === run.length && !this.others?.has(key)) {
      budget.spend(Cost.runEntry);
      run.push(value);
    } else {
      if (!this.others) budget.spend(Cost.table);
      this.others ??= new Map();
      const { size } = this.others;
      if (this.others.set(key, value).size > size) budget.spend(Cost.entry);
    }
  }

  forEach(visit: (value: V, key: Member) => void): void {
    for (let index = 0; index < this.run.length; index++) visit(this.run[index], this.first + index);
    this.others?.forEach(visit);
  }

  private indexOf(key: Member): number {
    return typeof key === "number" && key === (key | 0) ? (key | 0) - this.first : -1;
  }
}

/** A map from tuples of one length. It is a tree with a level for each place, so a look-up builds no key. */
export class TupleMap<V> {
  /** A value for the empty tuple, and otherwise a level. */
  private root: unknown;
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** The key may be part of a longer tuple. */
  get(tuple: Tuple, from = 0, to: number = tuple.length): V | undefined {
    let found = this.root;
    for (let place = from; place < to && found !== undefined; place++)
      found = (found as Level<unknown>).get(tuple[place]);
    return found as V | undefined;
  }

  set(tuple: Tuple, value: V): void {
    const last = tuple.length - 1;
    this.root = last < 0 ? value : (this.root ?? this.newLevel());
    if (last < 0) return;
    let level = this.root as Level<unknown>;
    for (let place = 0; place < last; place++) {
      let next = level.get(tuple[place]) as Level<unknown> | undefined;
      if (!next) {
        next = this.newLevel();
        level.set(tuple[place], next, this.budget);
      }
      level = next;
    }
    level.set(tuple[last], value, this.budget);
  }

  /** Visits the entries, whose tuples have `length` places. The tuple is only valid during the visit. */
  forEach(length: number, visit: (value: V, tuple: Tuple) => void): void {
    const tuple: Member[] = [];
    const descend = (found: unknown, place: number): void => {
      if (place === length) visit(found as V, tuple);
      else {
        (found as Level<unknown>).forEach((below, member) => {
          tuple[place] = member;
          descend(below, place + 1);
        });
      }
    };
    if (this.root !== undefined) descend(this.root, 0);
  }

  clear(): void {
    this.root = undefined;
  }

  private newLevel(): Level<unknown> {
    this.budget.spend(Cost.table);
    return new Level();
  }
}
