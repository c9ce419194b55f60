import { tooMany } from "../../limits.ts";
import { type Budget, Cost } from "../budget.ts";
import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position } from "../mistake.ts";
import type { Member, Tuple } from "../syntax/tree.ts";
import { TupleMap } from "./tuple-map.ts";

/** A set of tuples. Every set keeps the order in which its members came. */
export abstract class TupleSet {
  abstract readonly dimension: number;
  abstract readonly size: number;
  /** For each choice of places, the indices of the members by what they have there. */
  private slices: Map<string, TupleMap<number[]>> | undefined;

  /** One place of the member at an index. */
  abstract member(index: number, place: number): Member;

  /** The index of a member, or -1. The member may be part of a longer tuple, from its place `first` on. */
  abstract indexOf(tuple: Tuple, first?: number): number;

  has(tuple: Tuple): boolean {
    return this.indexOf(tuple) >= 0;
  }

  tuple(index: number): Tuple {
    const tuple = new Array<Member>(this.dimension);
    for (let place = 0; place < tuple.length; place++) tuple[place] = this.member(index, place);
    return tuple;
  }

  /** The indices of the members that have `values` in `places`. All slices together cost one pass over the set. */
  slice(places: readonly number[], values: Tuple, budget: Budget): readonly number[] {
    this.slices ??= new Map();
    let groups = this.slices.get(places.join());
    if (!groups) {
      groups = new TupleMap(budget);
      this.slices.set(places.join(), groups);
      budget.spend(this.size * (places.length + Cost.entry));
      for (let index = 0; index < this.size; index++) {
        const key = places.map((place) => this.member(index, place));
        const group = groups.get(key);
        if (group) group.push(index);
        else groups.set(key, [index]);
      }
    }
    return groups.get(values) ?? [];
  }

  /** Whether some member begins with these places. */
  hasPrefix(prefix: Tuple, budget: Budget): boolean {
    return prefix.length === this.dimension
      ? this.has(prefix)
      : this.slice([...prefix.keys()], prefix, budget).length > 0;
  }

  /** What the members that begin with these places have in the next one, in order and without repeats. */
  continuations(prefix: Tuple, budget: Budget): Member[] {
    const indices = prefix.length === 0 ? Array(this.size).keys() : this.slice([...prefix.keys()], prefix, budget);
    return [...new Set(Array.from(indices, (index) => this.member(index, prefix.length)))];
  }
}

function checkSize(size: number, at: Position): number {
  if (size > MOD_LIMITS.setMembers) throw new Mistake(at, tooMany("members in one set", MOD_LIMITS.setMembers));
  return size;
}

/** The share of a step by which the end of a range may be missed, so that 0..0.3 by 0.1 has four members. */
const RANGE_ROUNDING = 1e-9;

/** `from..to by step`, which is never written out. */
export class RangeSet extends TupleSet {
  readonly dimension = 1;
  readonly size: number;
  private readonly from: number;
  private readonly step: number;

  constructor(from: number, to: number, step: number, at: Position) {
    super();
    if (step === 0 || !Number.isFinite(step) || !Number.isFinite(from)) {
      throw new Mistake(at, "a range needs a finite start, and a finite step that is not 0");
    }
    this.from = from;
    this.step = step;
    this.size = checkSize(Math.max(0, Math.floor((to - from) / step + RANGE_ROUNDING) + 1), at);
  }

  member(index: number): number {
    return this.from + index * this.step;
  }

  indexOf(tuple: Tuple, first = 0): number {
    const member = tuple[first];
    if (typeof member !== "number") return -1;
    const index = Math.round((member - this.from) / this.step);
    return index >= 0 && index < this.size && this.member(index) === member ? index + 0 : -1;
  }
}

/** A cross product, which is never written out either: a sparse table may have a huge one as its domain. */
export class ProductSet extends TupleSet {
  readonly dimension: number;
  readonly size: number;
  private readonly left: TupleSet;
  private readonly right: TupleSet;

  constructor(left: TupleSet, right: TupleSet) {
    super();
    this.left = left;
    this.right = right;
    this.dimension = left.dimension + right.dimension;
    this.size = left.size * right.size;
  }

  member(index: number, place: number): Member {
    const { left, right } = this;
    if (place < left.dimension) return left.member(Math.floor(index / right.size), place);
    return right.member(index % right.size, place - left.dimension);
  }

  indexOf(tuple: Tuple, first = 0): number {
    const { left, right } = this;
    const row = left.indexOf(tuple, first);
    const column = right.indexOf(tuple, first + left.dimension);
    return row < 0 || column < 0 ? -1 : row * right.size + column;
  }

  override hasPrefix(prefix: Tuple, budget: Budget): boolean {
    const { left, right } = this;
    if (prefix.length <= left.dimension) return left.hasPrefix(prefix, budget);
    return left.indexOf(prefix) >= 0 && right.hasPrefix(prefix.slice(left.dimension), budget);
  }

  override continuations(prefix: Tuple, budget: Budget): Member[] {
    const { left, right } = this;
    if (prefix.length < left.dimension) return left.continuations(prefix, budget);
    return right.continuations(prefix.slice(left.dimension), budget);
  }
}

/** Members that are written out. */
export class ListSet extends TupleSet {
  readonly dimension: number;
  size = 0;
  private readonly places: Member[] = [];
  private readonly indices: TupleMap<number>;
  private readonly budget: Budget;
  private readonly at: Position;

  constructor(dimension: number, budget: Budget, at: Position) {
    super();
    this.dimension = dimension;
    this.indices = new TupleMap(budget);
    this.budget = budget;
    this.at = at;
    budget.spend(Cost.entry);
  }

  /** Adds a member while the set is being built, and tells whether it is new. */
  add(tuple: Tuple): boolean {
    this.budget.spend(tuple.length);
    if (this.has(tuple)) return false;
    this.indices.set(tuple, this.size);
    this.size = checkSize(this.size + 1, this.at);
    for (const member of tuple) this.places.push(member);
    return true;
  }

  /** Adds the members of a set that pass a test. */
  addAll(set: TupleSet, accepts: (tuple: Tuple) => boolean = () => true): this {
    this.budget.spend(set.size * set.dimension);
    for (let index = 0; index < set.size; index++) {
      const tuple = set.tuple(index);
      if (accepts(tuple)) this.add(tuple);
    }
    return this;
  }

  member(index: number, place: number): Member {
    return this.places[index * this.dimension + place];
  }

  indexOf(tuple: Tuple, first = 0): number {
    return this.indices.get(tuple, first, first + this.dimension) ?? -1;
  }
}
