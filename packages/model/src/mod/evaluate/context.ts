import type { Budget } from "../budget.ts";
import type { Declaration, Expression, Member, Tuple } from "../syntax/tree.ts";
import { Arithmetic } from "./arithmetic.ts";
import { Demands } from "./demands.ts";
import type { Run } from "./expressions.ts";
import { Random } from "./random.ts";
import { Store } from "./store.ts";

/** What lasts for the whole of one reading. */
export class Context {
  readonly budget: Budget;
  readonly arithmetic: Arithmetic;
  readonly store: Store;
  readonly demands: Demands;
  readonly random: Random = new Random();
  /** The subscripts that are being evaluated. On one stack, a look-up allocates nothing. */
  readonly subscripts: { members: Member[]; top: number } = { members: [""], top: 0 };
  readonly compiled: Map<Expression, Run> = new Map();

  constructor(budget: Budget) {
    this.budget = budget;
    this.arithmetic = new Arithmetic(budget);
    this.store = new Store(budget);
    this.demands = new Demands(budget);
  }
}

/** Where an expression is evaluated. */
export interface Frame {
  context: Context;
  /** The values of the dummies, by slot. */
  dummies: Member[];
  /** A variable stands for itself, as in a constraint, and not for its current value, as in `let`. */
  symbolic: boolean;
}

export function emptyFrame(context: Context): Frame {
  return { context, dummies: [], symbolic: false };
}

/** The frame of a declaration's own expressions, for one of its instances. */
export function instanceFrame(context: Context, { indexing }: Declaration, subscripts: Tuple, symbolic = false): Frame {
  const slots = indexing?.slots ?? [];
  const dummies = new Array<Member>(slots.length);
  for (let i = 0; i < slots.length; i++) dummies[slots[i]] = subscripts[i];
  return { context, dummies, symbolic };
}
