import { applyOperator } from "../graph/operators.ts";
import { KERNELS_BASE64 } from "./binary.generated.ts";
import { type Program, runTape, type Tape } from "./tape.ts";

/** Holds one program at a time, and runs its tapes. */
export interface Machine {
  readonly slots: Float64Array;
  /** The program that was loaded last, to which the slots belong. */
  program: Program | undefined;
  load(program: Program): void;
  run(tape: Tape): void;
}

const PAGE_BYTES = 2 ** 16;
/** Enough for all but huge models. Pages that are never touched cost nothing. */
const MIN_PAGES = 256;

/** null where WebAssembly is absent or forbidden. */
let kernel: WebAssembly.Module | null | undefined;
let shared: WasmMachine | undefined;

/**
 * A machine with room for the program. Browsers allow few memories, so all models share one, as a cache: a tape calls
 * no one's code and always runs to its end, and a model that finds another's program loaded just loads its own again.
 */
export function machineFor(program: Program): Machine {
  if (kernel === undefined) kernel = compileKernel();
  if (kernel === null) return new JavaScriptMachine(program);
  const bytes = 8 * program.slotCount + program.code.byteLength;
  if (shared && bytes <= shared.slots.byteLength) return shared;
  try {
    // A new memory, because growing one slows every typed array in the process.
    shared = new WasmMachine(kernel, Math.max(MIN_PAGES, Math.ceil((2 * bytes) / PAGE_BYTES)));
    return shared;
  } catch {
    return new JavaScriptMachine(program);
  }
}

function compileKernel(): WebAssembly.Module | null {
  try {
    const text = atob(KERNELS_BASE64);
    const binary = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
    return new WebAssembly.Module(binary);
  } catch {
    return null;
  }
}

class WasmMachine implements Machine {
  readonly slots: Float64Array;
  program: Program | undefined;
  private readonly runAt: (address: number, firstSlot: number) => void;
  private codeAddress = 0;

  constructor(module: WebAssembly.Module, pages: number) {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, tape: { applyOperator } });
    this.slots = new Float64Array(memory.buffer, (exports.SLOTS as WebAssembly.Global).value);
    this.runAt = exports.run as WasmMachine["runAt"];
  }

  load(program: Program): void {
    this.program = program;
    this.slots.set(program.constants, program.variableCount);
    this.codeAddress = this.slots.byteOffset + 8 * program.slotCount;
    new Int32Array(this.slots.buffer, this.codeAddress).set(program.code);
  }

  run(tape: Tape): void {
    this.runAt(this.codeAddress + 4 * tape.start, tape.firstSlot);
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
