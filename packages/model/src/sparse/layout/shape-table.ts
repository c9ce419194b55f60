import { IntList } from "../../portable/lists.ts";
import { type Int, ints, mix } from "../../portable/prelude.ts";
import type { Outline } from "./outline.ts";

/** In place of a slot, where the elements of a shape differ. */
export const VARIES: Int = -1;

/** The distinct shapes of a model's elements. Each list of starts has one more entry than there are shapes. */
export class Shapes {
  stepStarts: Int32Array = ints(0);
  steps: Int32Array = ints(0);
  inputCounts: Int32Array = ints(0);
  dataStarts: Int32Array = ints(0);
  /** For each constant or parameter of a shape, the slot from which all its elements take it, or `VARIES`. */
  data: Int32Array = ints(0);
}

/** Numbers shapes in the order that they first appear. */
export class ShapeTable {
  private readonly stepStarts: IntList = new IntList();
  private readonly steps: IntList = new IntList();
  private readonly inputCounts: IntList = new IntList();
  private readonly dataStarts: IntList = new IntList();
  private readonly data: IntList = new IntList();
  /** Shape + 1, by open addressing, at most half full. */
  private table: Int32Array = ints(64);

  constructor() {
    this.stepStarts.push(0);
    this.dataStarts.push(0);
  }

  /** The shape of an element whose data have the slots from `slots[first]` on. */
  enter(outline: Outline, slots: Int32Array, first: Int): Int {
    const place = this.find(outline.steps, 0, outline.stepCount);
    const shape = this.table[place] - 1;
    if (shape < 0) return this.add(outline, slots, first, place);
    const data = this.data.items;
    const start = this.dataStarts.items[shape];
    for (let k = 0; k < outline.dataCount; k++) if (data[start + k] !== slots[first + k]) data[start + k] = VARIES;
    return shape;
  }

  finish(): Shapes {
    const shapes = new Shapes();
    shapes.stepStarts = this.stepStarts.view();
    shapes.steps = this.steps.view();
    shapes.inputCounts = this.inputCounts.view();
    shapes.dataStarts = this.dataStarts.view();
    shapes.data = this.data.view();
    return shapes;
  }

  private add(outline: Outline, slots: Int32Array, first: Int, place: Int): Int {
    for (let k = 0; k < outline.stepCount; k++) this.steps.push(outline.steps[k]);
    for (let k = 0; k < outline.dataCount; k++) this.data.push(slots[first + k]);
    this.stepStarts.push(this.steps.length);
    this.dataStarts.push(this.data.length);
    this.inputCounts.push(outline.inputCount);
    const count = this.inputCounts.length;
    this.table[place] = count;
    if (2 * count > this.table.length) {
      this.table = ints(2 * this.table.length);
      const starts = this.stepStarts.items;
      for (let shape = 0; shape < count; shape++) {
        this.table[this.find(this.steps.items, starts[shape], starts[shape + 1])] = shape + 1;
      }
    }
    return count - 1;
  }

  /** Where these steps stand in the table, or would. */
  private find(steps: Int32Array, start: Int, end: Int): Int {
    let hash: Int = 0;
    for (let k = start; k < end; k++) hash = mix(hash + 1, steps[k]);
    const mask = this.table.length - 1;
    let place = hash & mask;
    while (this.table[place] !== 0 && !this.has(this.table[place] - 1, steps, start, end)) place = (place + 1) & mask;
    return place;
  }

  private has(shape: Int, steps: Int32Array, start: Int, end: Int): boolean {
    const own = this.steps.items;
    const shift = this.stepStarts.items[shape] - start;
    if (this.stepStarts.items[shape + 1] !== end + shift) return false;
    for (let k = start; k < end; k++) if (own[k + shift] !== steps[k]) return false;
    return true;
  }
}
