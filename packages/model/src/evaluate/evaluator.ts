import { type Machine, machineFor } from "./machine.ts";
import type { Program } from "./tape.ts";

/**
 * Evaluates all nonlinear functions of a model together, and remembers the point. A function's remembered value holds
 * whenever its own variables are unchanged, so each call compares just those, and never trusts an array's identity.
 *
 * The gradients lie end to end: entry k belongs to `variables[k]`, and is in the slot `entries[k]`. A function is
 * known here by the range of its entries.
 */
export class Evaluator {
  readonly parameters: Float64Array;
  private readonly program: Program;
  private readonly machine: Machine;
  private readonly variables: Int32Array;
  private readonly entries: Int32Array;
  private hasGradients = false;

  /** The program's first tape gives the values, and its second the gradients. */
  constructor(program: Program, variables: Int32Array, entries: Int32Array, parameters: Float64Array) {
    this.parameters = parameters;
    this.program = program;
    this.machine = machineFor(program);
    this.variables = variables;
    this.entries = entries;
  }

  value(x: ArrayLike<number>, start: number, end: number, slot: number): number {
    if (!this.isAt(x, start, end)) this.moveTo(x);
    return this.machine.slots[slot];
  }

  gradient(x: ArrayLike<number>, start: number, end: number, out: Float64Array): void {
    const { machine, variables, entries } = this;
    if (!this.isAt(x, start, end)) this.moveTo(x);
    if (!this.hasGradients) machine.run(this.program.tapes[1]);
    this.hasGradients = true;
    const { slots } = machine;
    for (let k = start; k < end; k++) out[variables[k]] = slots[entries[k]];
  }

  /** To be called when the parameters have changed. */
  forget(): void {
    if (this.machine.program === this.program) this.machine.program = undefined;
  }

  private isAt(x: ArrayLike<number>, start: number, end: number): boolean {
    const { machine, variables } = this;
    const { slots } = machine;
    for (let k = start; k < end; k++) {
      const j = variables[k];
      if (x[j] !== slots[j]) return false;
    }
    return machine.program === this.program;
  }

  private moveTo(x: ArrayLike<number>): void {
    const { machine, program } = this;
    const { slots } = machine;
    if (machine.program !== program) {
      machine.load(program);
      slots.set(this.parameters, program.variableCount);
    }
    // Adding 0 turns −0, which the comparison cannot tell from 0, into 0: no result depends on an earlier call.
    for (let j = 0; j < program.variableCount; j++) slots[j] = x[j] + 0;
    machine.run(program.tapes[0]);
    this.hasGradients = false;
  }
}
