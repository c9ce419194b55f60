import { IntList, RealList } from "../../portable/lists.ts";
import type { Int } from "../../portable/prelude.ts";

/** An element and a lifted sum have their value in their own slot, and then their weight in the Lagrangian. */
export const WEIGHT: Int = 1;
/** After those, an element has its derivative with respect to each input. */
export const PARTIALS: Int = 2;

/** The array of numbers that evaluation works on, as it starts. It opens with x, and then these parts. */
export class Slots {
  readonly initial: RealList;
  readonly variableCount: Int;
  /** The values of the rows and then of the objective, and their weights in the same order. */
  readonly firstBody: Int;
  readonly firstWeight: Int;
  readonly firstParameter: Int;
  readonly one: Int;
  private readonly minusOne: Int;

  constructor(variableCount: Int, bodyCount: Int, parameterCount: Int, capacity: Int) {
    const initial = new RealList(capacity);
    initial.extend(variableCount);
    this.initial = initial;
    this.variableCount = variableCount;
    this.firstBody = initial.extend(bodyCount);
    this.firstWeight = initial.extend(bodyCount);
    this.firstParameter = initial.extend(parameterCount);
    this.one = initial.push(1);
    this.minusOne = initial.push(-1);
  }

  constant(value: number): Int {
    return value === 1 ? this.one : value === -1 ? this.minusOne : this.initial.push(value);
  }

  /** A slot that some product adds to starts as NaN. */
  isComputed(slot: Int): boolean {
    return Number.isNaN(this.initial.items[slot]);
  }
}

/**
 * Code of the form target += a·b, three slots to a step, in which a zero `a` wins over an infinite or NaN `b`. The first
 * step for each target has ~target, and starts from zero.
 */
export class Products {
  readonly code: IntList;
  private readonly slots: Slots;

  constructor(slots: Slots, capacity: Int) {
    this.slots = slots;
    this.code = new IntList(3 * capacity);
  }

  /** The `a` and the `b` of a step. */
  first(step: Int): Int {
    return this.code.items[3 * step + 1];
  }

  second(step: Int): Int {
    return this.code.items[3 * step + 2];
  }

  add(target: Int, a: Int, b: Int): void {
    const at = this.code.extend(3);
    const code = this.code.items;
    code[at] = this.slots.isComputed(target) ? target : ~target;
    code[at + 1] = a;
    code[at + 2] = b;
    this.slots.initial.items[target] = Number.NaN;
  }
}
