import type { Node, Nodes } from "../../graph/nodes.ts";
import { arity, Op } from "../../graph/operators.ts";
import { IntList } from "../../portable/lists.ts";
import { bytes, type Int, ints, larger } from "../../portable/prelude.ts";
import { Expansion, isLinearOperation } from "./expansion.ts";
import { Outline } from "./outline.ts";
import { ShapeTable } from "./shape-table.ts";
import { PARTIALS, Products, type Slots } from "./slots.ts";

/** The element of a term that is a variable, a lifted sum or a number. */
export const NO_ELEMENT: Int = -1;

/**
 * Writes functions in partially separable form (Griewank and Toint): each is a sum of multiples of variables and of
 * elements, which are small nonlinear expressions. Where an element would be too large, a part of it is lifted: that
 * part becomes a sum of its own, and one input of the element.
 *
 * Lifted sums must be known before their readers, so everything has a level: 0 if it reads no lifted sum, and otherwise
 * one more than the highest level among those it reads.
 */
export class Decomposition {
  /** For each sum, after those that it reads: its slot, its level, and where its terms start. */
  readonly sumSlots: IntList;
  readonly sumLevels: IntList;
  readonly termStarts: IntList;
  /** For each term: the step that adds its value times its coefficient to its sum, and its element. */
  readonly terms: Products;
  readonly termElements: IntList;
  /** For each element: its shape, its level, and where its record starts. */
  readonly elementShapes: IntList;
  readonly elementLevels: IntList;
  readonly recordStarts: IntList;
  /** An element's record is its own slot, those of its inputs, and those of its constants and parameters. */
  readonly records: IntList;
  /** Ascending. */
  readonly liftedSlots: IntList = new IntList();
  readonly shapes: ShapeTable = new ShapeTable();
  readonly slots: Slots;
  levelCount: Int = 1;
  /** Past so many terms, sums are left empty and the result is of no use. */
  termBudget: number = Infinity;

  private readonly nodes: Nodes;
  private readonly expansion: Expansion;
  private readonly outline: Outline;
  private readonly isLifted: Uint8Array;
  /** Every element within the node has been cut down to size. */
  private readonly isSettled: Uint8Array;
  /** The slot of a constant, or a lifted node's sum, or another node's element + 1. It is 0 until there is one. */
  private readonly known: Int32Array;

  constructor(nodes: Nodes, slots: Slots, bodyCount: Int) {
    const isLifted = bytes(nodes.size);
    this.nodes = nodes;
    this.slots = slots;
    this.isLifted = isLifted;
    this.isSettled = bytes(nodes.size);
    this.known = ints(nodes.size);
    this.expansion = new Expansion(nodes, isLifted);
    this.outline = new Outline(nodes, isLifted);
    this.sumSlots = new IntList(bodyCount);
    this.sumLevels = new IntList(bodyCount);
    this.termStarts = new IntList(bodyCount + 1);
    this.terms = new Products(slots, nodes.size);
    this.termElements = new IntList(nodes.size);
    this.elementShapes = new IntList(nodes.size >> 1);
    this.elementLevels = new IntList(nodes.size >> 1);
    this.recordStarts = new IntList(nodes.size >> 1);
    this.records = new IntList(2 * nodes.size);
    this.termStarts.push(0);
    this.recordStarts.push(0);
  }

  /** Adds the sum that writes an expression's value to a slot. */
  addSum(root: Node, slot: Int): void {
    const terms = this.expansion.terms;
    const coefficients = this.expansion.coefficients;
    const first = terms.length;
    const offset: number = this.isOverBudget() ? 0 : this.expansion.expand(root);
    // This may lift parts of the elements, whose own sums must come before this one.
    for (let k = terms.length - 1; k >= first; k--) if (this.isElement(terms.items[k])) this.addElement(terms.items[k]);

    let level: Int = 0;
    // The expansion starts from the last term, so this adds them up as they were written.
    for (let k = terms.length - 1; k >= first; k--) {
      const node = terms.items[k];
      if (this.isElement(node)) {
        const element = this.known[node] - 1;
        this.addTerm(slot, coefficients.items[k], this.records.items[this.recordStarts.items[element]], element);
        level = larger(level, this.elementLevels.items[element]);
      } else {
        this.addTerm(slot, coefficients.items[k], this.slotOf(node), NO_ELEMENT);
        level = larger(level, this.levelAfter(node));
      }
    }
    if (offset !== 0) this.addTerm(slot, offset, this.slots.one, NO_ELEMENT);
    terms.length = first;
    coefficients.length = first;
    this.sumSlots.push(slot);
    this.sumLevels.push(level);
    this.termStarts.push(this.termElements.length);
    this.levelCount = larger(this.levelCount, level + 1);
  }

  isOverBudget(): boolean {
    return this.termElements.length > this.termBudget;
  }

  /** Makes an expression a sum of its own, which whatever is added later reads like a variable. */
  lift(node: Node): void {
    // Whatever must be lifted within it gets its slot first, so that the slots ascend.
    if (this.isSettled[node] === 0) this.settle(node);
    const slot = this.slots.initial.extend(PARTIALS);
    this.addSum(node, slot);
    this.liftedSlots.push(slot);
    this.isLifted[node] = 1;
    this.known[node] = this.sumSlots.length - 1;
  }

  private addTerm(sum: Int, coefficient: number, slot: Int, element: Int): void {
    this.terms.add(sum, slot, this.slots.constant(coefficient));
    this.termElements.push(element);
  }

  private isElement(term: Node): boolean {
    return arity(this.nodes.op(term)) > 0 && this.isLifted[term] === 0;
  }

  private addElement(node: Node): void {
    if (this.known[node] !== 0) return;
    const outline = this.outline;
    if (outline.trace(node) > 1) {
      this.settle(node);
      outline.trace(node);
    }
    const records = this.records;
    let level: Int = 0;
    records.push(this.slots.initial.extend(PARTIALS + outline.inputCount));
    for (let k = 0; k < outline.inputCount; k++) {
      records.push(this.slotOf(outline.inputs[k]));
      level = larger(level, this.levelAfter(outline.inputs[k]));
    }
    for (let k = 0; k < outline.dataCount; k++) records.push(this.slotOf(outline.data[k]));
    this.elementShapes.push(this.shapes.enter(outline, records.items, records.length - outline.dataCount));
    this.elementLevels.push(level);
    this.recordStarts.push(records.length);
    this.known[node] = this.elementShapes.length;
  }

  /** The slot of a leaf or of a lifted node. */
  private slotOf(node: Node): Int {
    const nodes = this.nodes;
    const op = nodes.op(node);
    if (op === Op.variable) return nodes.operand(node, 0);
    if (op === Op.parameter) return this.slots.firstParameter + nodes.operand(node, 0);
    if (op !== Op.constant) return this.sumSlots.items[this.known[node]];
    if (this.known[node] === 0) this.known[node] = this.slots.constant(nodes.value(node));
    return this.known[node];
  }

  /** The first level at which a leaf or a lifted node can be read. */
  private levelAfter(node: Node): Int {
    return this.isLifted[node] === 0 ? 0 : this.sumLevels.items[this.known[node]] + 1;
  }

  /** Goes through an expression, operands first, and cuts each nonlinear operation down to an element's size. */
  private settle(root: Node): void {
    const nodes = this.nodes;
    const stack = new IntList();
    stack.push(root);
    while (stack.length > 0) {
      const node = stack.pop();
      if (node < 0) {
        if (!isLinearOperation(nodes, ~node))
          while (this.outline.trace(~node) > 1) this.lift(this.largestOperand(~node));
      } else if (this.isSettled[node] === 0) {
        this.isSettled[node] = 1;
        stack.push(~node);
        for (let k = arity(nodes.op(node)) - 1; k >= 0; k--) stack.push(nodes.operand(node, k));
      }
    }
  }

  private largestOperand(node: Node): Node {
    let largest = node;
    let size: number = 0;
    for (let k = 0; k < arity(this.nodes.op(node)); k++) {
      const operand = this.nodes.operand(node, k);
      const own = this.outline.trace(operand);
      if (own > size) largest = operand;
      size = Math.max(size, own);
    }
    return largest;
  }
}
