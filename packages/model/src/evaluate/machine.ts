import { instantiateKernels, type Kernels } from "./kernels.ts";
import { type Program, runTape, type Tape } from "./tape.ts";

/** Holds one program at a time, and runs its tapes. */
export interface Machine {
  readonly slots: Float64Array;
  /** The program that was loaded last, to which the slots belong. */
  program: Program | undefined;
  load(program: Program): void;
  run(tape: Tape): void;
}

/** Enough for all but huge models. Pages that are never touched cost nothing. */
const MIN_BYTES = 2 ** 24;

let shared: WasmMachine | undefined;

/**
 * A machine with room for the program. Browsers allow few memories, so all models share one, as a cache: a tape calls
 * no one's code and always runs to its end, and a model that finds another's program loaded just loads its own again.
 */
export function machineFor(program: Program): Machine {
  const bytes = 8 * program.slotCount + program.code.byteLength;
  if (shared && bytes <= shared.slots.byteLength) return shared;
  const kernels = instantiateKernels(Math.max(MIN_BYTES, 2 * bytes));
  if (!kernels) return new JavaScriptMachine(program);
  shared = new WasmMachine(kernels);
  return shared;
}

class WasmMachine implements Machine {
  readonly slots: Float64Array;
  program: Program | undefined;
  private readonly runTape: Kernels["runTape"];
  /** In words. The code follows the slots. */
  private codeStart = 0;

  constructor(kernels: Kernels) {
    this.slots = kernels.slots;
    this.runTape = kernels.runTape;
  }

  load(program: Program): void {
    this.program = program;
    this.slots.set(program.constants, program.variableCount);
    this.codeStart = 2 * program.slotCount;
    new Int32Array(this.slots.buffer, this.slots.byteOffset).set(program.code, this.codeStart);
  }

  run(tape: Tape): void {
    this.runTape(this.codeStart + tape.start, tape.firstSlot);
  }
}

/** Made for one program. */
class JavaScriptMachine implements Machine {
  readonly slots: Float64Array;
  program: Program | undefined;
  private readonly code: Int32Array;

  constructor(program: Program) {
    this.slots = new Float64Array(program.slotCount);
    this.code = program.code;
  }

  load(program: Program): void {
    this.program = program;
    this.slots.set(program.constants, program.variableCount);
  }

  run(tape: Tape): void {
    runTape(this.code, tape, this.slots);
  }
}
