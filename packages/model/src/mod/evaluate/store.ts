import type { Budget } from "../budget.ts";
import type { Position } from "../mistake.ts";
import type { Declaration, Member, Objective, Tuple } from "../syntax/tree.ts";
import type { Value } from "./arithmetic.ts";
import type { TupleSet } from "./sets.ts";
import { TupleMap } from "./tuple-map.ts";

/** What one instance of a name stands for. */
export type Content = Value | TupleSet;

/** A value from a data section or a command. */
export interface Given {
  at: Position;
  content: Member | TupleSet;
  /** Data is read before its sets are known, so its subscripts are checked at the end. */
  isData: boolean;
}

/** Marks an instance whose computation has begun, so that meeting it again shows a cycle. */
export const PENDING: unique symbol = Symbol("pending");

/** All that is known of one declared name. */
class Entity {
  readonly given: TupleMap<Given>;
  /** The default that a data section states. */
  fallback: Given | undefined;
  /** The last data statement for this name, which is to blame for a value that is missing. */
  dataAt: Position | undefined;
  /** The variables that are fixed, or the rows and objectives that are dropped. */
  readonly suspended: TupleMap<boolean>;
  /** The valid subscripts. This and `computed` are caches. */
  domain: TupleSet | undefined;
  readonly computed: TupleMap<Content | typeof PENDING>;
  /** Variables, defined variables and objectives as nodes of the graph, once the commands have run. */
  readonly formulas: TupleMap<Content | typeof PENDING>;

  constructor(budget: Budget) {
    this.given = new TupleMap(budget);
    this.suspended = new TupleMap(budget);
    this.computed = new TupleMap(budget);
    this.formulas = new TupleMap(budget);
  }

  /** The value of a param or a variable, if it needs no computing. */
  known(members: Tuple, from: number, to: number, symbolic: boolean): Content | undefined {
    const given = symbolic ? undefined : this.given.get(members, from, to);
    const found = given ? given.content : (symbolic ? this.formulas : this.computed).get(members, from, to);
    return typeof found === "symbol" ? undefined : found;
  }
}

/** The state of the model. As in AMPL, what is computed from a name follows every change of that name. */
export class Store {
  /** The one that an `objective` command has chosen. */
  objective: { declaration: Objective; subscripts: Tuple } | undefined;
  private readonly entities = new Map<Declaration, Entity>();
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  of(declaration: Declaration): Entity {
    let entity = this.entities.get(declaration);
    if (!entity) {
      entity = new Entity(this.budget);
      this.entities.set(declaration, entity);
    }
    return entity;
  }

  /** Forgets all that was computed from a name whose values have changed. */
  invalidate(changed: Declaration): void {
    // The members of such a set are cached in their order.
    if (changed.kind === "set" && changed.order) this.of(changed).computed.clear();
    if (changed.dependents.length === 0) return;
    // A set that grows while it is iterated serves as the queue.
    const stale = new Set(changed.dependents);
    for (const declaration of stale) {
      this.budget.spend(1 + declaration.dependents.length);
      for (const dependent of declaration.dependents) stale.add(dependent);
      const entity = this.entities.get(declaration);
      if (!entity) continue;
      entity.computed.clear();
      if (declaration !== changed) entity.domain = undefined;
    }
  }
}
