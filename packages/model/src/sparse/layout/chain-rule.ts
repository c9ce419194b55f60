import { IntList, placeOf } from "../../portable/lists.ts";
import { type Int, ints } from "../../portable/prelude.ts";
import { type Decomposition, NO_ELEMENT } from "./decomposition.ts";
import { PatternBuilder } from "./pattern.ts";
import { PARTIALS, Products, type Slots, WEIGHT } from "./slots.ts";

/**
 * The chain rule above the elements, both ways: from their partial derivatives to the gradients of the sums, and from
 * the weights of the rows to those of the elements. The gradients form one matrix, whose rows are the lifted sums, the
 * model's rows, and last the objective, which has every column.
 */
export class ChainRule {
  readonly pattern: PatternBuilder;
  readonly gradients: Products;
  readonly weights: Products;
  /** The slot of the matrix's first entry. */
  firstEntry: Int = 0;

  private readonly parts: Decomposition;
  private readonly slots: Slots;
  private readonly inputCounts: Int32Array;
  /** For the sum at hand, the slot of its derivative with respect to each variable and then each lifted sum. */
  private readonly derivativeSlots: Int32Array;
  /** The lifted sums that it reads, and for each lifted sum the last reader + 1. */
  private readonly read: IntList = new IntList();
  private readonly lastReader: Int32Array;
  /** The products for `weights`, which must run in the opposite order where sums read each other. */
  private readonly backwards: IntList = new IntList();

  constructor(parts: Decomposition, slots: Slots, inputCounts: Int32Array) {
    const capacity = parts.termElements.length + parts.records.length + slots.variableCount;
    this.parts = parts;
    this.slots = slots;
    this.inputCounts = inputCounts;
    this.pattern = new PatternBuilder(parts.sumSlots.length, slots.variableCount, capacity);
    this.gradients = new Products(slots, capacity);
    this.weights = new Products(slots, parts.termElements.length);
    this.derivativeSlots = ints(slots.variableCount + parts.liftedSlots.length);
    this.lastReader = ints(parts.liftedSlots.length);
  }

  build(): void {
    const order = this.liftedFirst();
    for (let row = 0; row < order.length; row++) this.addPattern(order[row], row === order.length - 1);
    this.firstEntry = this.slots.initial.extend(this.pattern.indices.length);
    this.lastReader.fill(0);
    for (let row = 0; row < order.length; row++) {
      this.pattern.locate(row, this.derivativeSlots, this.firstEntry);
      this.addProducts(order[row]);
    }
    const steps = this.backwards.items;
    for (let at = this.backwards.length - 3; at >= 0; at -= 3)
      this.weights.add(steps[at], steps[at + 1], steps[at + 2]);
  }

  private liftedFirst(): Int32Array {
    const sumSlots = this.parts.sumSlots;
    const order = ints(sumSlots.length);
    let lifted: Int = 0;
    let body = this.parts.liftedSlots.length;
    for (let sum = 0; sum < order.length; sum++) order[this.isBody(sumSlots.items[sum]) ? body++ : lifted++] = sum;
    return order;
  }

  private isBody(slot: Int): boolean {
    return slot < this.slots.firstWeight;
  }

  private addPattern(sum: Int, isFull: boolean): void {
    const parts = this.parts;
    if (isFull) for (let j = 0; j < this.slots.variableCount; j++) this.pattern.add(j);
    else {
      for (let term = parts.termStarts.items[sum]; term < parts.termStarts.items[sum + 1]; term++) {
        const element = parts.termElements.items[term];
        if (element === NO_ELEMENT) this.addColumns(sum, parts.terms.first(term));
        else {
          const inputs = parts.recordStarts.items[element] + 1;
          const count = this.inputCounts[parts.elementShapes.items[element]];
          for (let k = 0; k < count; k++) this.addColumns(sum, parts.records.items[inputs + k]);
        }
      }
    }
    this.pattern.endRow();
  }

  /** The columns that a sum gains by reading a slot. */
  private addColumns(sum: Int, slot: Int): void {
    const pattern = this.pattern;
    if (slot < this.slots.variableCount) {
      pattern.add(slot);
      return;
    }
    const lifted = this.liftedAt(slot);
    if (lifted < 0 || !this.isFirstRead(sum, lifted)) return;
    const end = pattern.starts.items[lifted + 1];
    for (let k = pattern.starts.items[lifted]; k < end; k++) pattern.add(pattern.indices.items[k]);
  }

  private addProducts(sum: Int): void {
    const parts = this.parts;
    const slots = this.slots;
    const own = parts.sumSlots.items[sum];
    const weight = own + (this.isBody(own) ? slots.firstWeight - slots.firstBody : WEIGHT);
    const start = parts.termStarts.items[sum];
    const end = parts.termStarts.items[sum + 1];
    for (let term = start; term < end; term++) {
      const element = parts.termElements.items[term];
      const slot = parts.terms.first(term);
      const coefficient = parts.terms.second(term);
      if (element !== NO_ELEMENT) {
        const inputs = parts.recordStarts.items[element] + 1;
        const count = this.inputCounts[parts.elementShapes.items[element]];
        for (let k = 0; k < count; k++) {
          this.gradients.add(
            this.derivativeSlot(sum, parts.records.items[inputs + k]),
            coefficient,
            slot + PARTIALS + k,
          );
        }
        this.passWeight(slot + WEIGHT, weight, coefficient);
      } else if (slot >= slots.variableCount && this.liftedAt(slot) >= 0) {
        this.gradients.add(this.derivativeSlot(sum, slot), coefficient, slots.one);
      }
    }
    while (this.read.length > 0) this.passThrough(this.read.pop(), weight);
    // An entry that has only a linear term never changes, and needs no code.
    for (let term = start; term < end; term++) {
      if (parts.terms.first(term) >= slots.variableCount) continue;
      const entry = this.derivativeSlots[parts.terms.first(term)];
      const coefficient = parts.terms.second(term);
      if (slots.isComputed(entry)) this.gradients.add(entry, coefficient, slots.one);
      else slots.initial.items[entry] += slots.initial.items[coefficient];
    }
  }

  /** Where a sum's derivative with respect to a variable or a lifted sum is gathered. */
  private derivativeSlot(sum: Int, input: Int): Int {
    const n = this.slots.variableCount;
    if (input < n) return this.derivativeSlots[input];
    const lifted = this.liftedAt(input);
    if (this.isFirstRead(sum, lifted)) {
      this.read.push(lifted);
      this.derivativeSlots[n + lifted] = this.slots.initial.extend(1);
    }
    return this.derivativeSlots[n + lifted];
  }

  /** With d = ∂sum/∂t for a lifted sum t, the gradient gains d·∇t, and t's weight gains the sum's own times d. */
  private passThrough(lifted: Int, weight: Int): void {
    const pattern = this.pattern;
    const derivative = this.derivativeSlots[this.slots.variableCount + lifted];
    for (let k = pattern.starts.items[lifted]; k < pattern.starts.items[lifted + 1]; k++) {
      this.gradients.add(this.derivativeSlots[pattern.indices.items[k]], derivative, this.firstEntry + k);
    }
    this.passWeight(this.parts.liftedSlots.items[lifted] + WEIGHT, weight, derivative);
  }

  private passWeight(target: Int, weight: Int, factor: Int): void {
    if (this.parts.levelCount === 1) {
      this.weights.add(target, weight, factor);
      return;
    }
    this.backwards.push(target);
    this.backwards.push(weight);
    this.backwards.push(factor);
  }

  private liftedAt(slot: Int): Int {
    return placeOf(this.parts.liftedSlots.items, this.parts.liftedSlots.length, slot);
  }

  private isFirstRead(sum: Int, lifted: Int): boolean {
    const isFirst = this.lastReader[lifted] !== sum + 1;
    this.lastReader[lifted] = sum + 1;
    return isFirst;
  }
}
