import type { Program } from "./schedule.ts";
import { runTape } from "./tape.ts";

/** The sparse rows of a model, end to end: entry k belongs to `variables[k]`, and its value is in slot `entries[k]`. */
export interface Sparsity {
  variables: Int32Array;
  entries: Int32Array;
}

/**
 * Evaluates all nonlinear functions of a model together, and remembers the point. A function's remembered value holds
 * whenever its own variables are unchanged, so each call compares just those, and never trusts an array's identity.
 * A function is known here by the range of its entries in the sparsity.
 */
export class Evaluator {
  private readonly program: Program;
  private readonly slots: Float64Array;
  private readonly variables: Int32Array;
  private readonly entries: Int32Array;
  private readonly variableCount: number;
  private hasValues = false;
  private hasGradients = false;

  constructor(program: Program, sparsity: Sparsity, variableCount: number) {
    this.program = program;
    this.slots = program.slots;
    this.variables = sparsity.variables;
    this.entries = sparsity.entries;
    this.variableCount = variableCount;
  }

  value(x: ArrayLike<number>, start: number, end: number, slot: number): number {
    this.moveTo(x, start, end);
    return this.slots[slot];
  }

  gradient(x: ArrayLike<number>, start: number, end: number, out: Float64Array): void {
    this.moveTo(x, start, end);
    if (!this.hasGradients) runTape(this.program.tapes[1], this.slots);
    this.hasGradients = true;
    this.scatter(start, end, out);
  }

  /** For an affine function, whose entries are constants. */
  dot(x: ArrayLike<number>, start: number, end: number): number {
    const { slots, variables, entries } = this;
    let sum = 0;
    for (let k = start; k < end; k++) sum += slots[entries[k]] * x[variables[k]];
    return sum;
  }

  scatter(start: number, end: number, out: Float64Array): void {
    const { slots, variables, entries } = this;
    for (let k = start; k < end; k++) out[variables[k]] = slots[entries[k]];
  }

  private moveTo(x: ArrayLike<number>, start: number, end: number): void {
    const { slots, variables } = this;
    let k = start;
    while (k < end && x[variables[k]] === slots[variables[k]]) k++;
    if (k === end && this.hasValues) return;
    // Adding 0 turns −0, which the comparison cannot tell from 0, into 0: no result depends on an earlier call.
    for (let j = 0; j < this.variableCount; j++) slots[j] = x[j] + 0;
    runTape(this.program.tapes[0], slots);
    this.hasValues = true;
    this.hasGradients = false;
  }
}
