import { instantiateKernels, type Kernels } from "../evaluate/kernels.ts";
import { type BatchRun, runBatch, runProducts } from "./batch-code.ts";

/** Browsers allow few memories, so the machines that fit in this many bytes take turns in one. */
const SHARED_BYTES = 2 ** 22;
/** A memory of its own has room for the Hessian, which comes later. Pages that are never touched cost nothing. */
const HEADROOM = 2.5;

/** A memory, with the kernels that work on it unless WebAssembly is forbidden. */
class Core {
  readonly kernels: Kernels | undefined;
  readonly slots: Float64Array;
  readonly words: Int32Array;
  tenant: Machine | undefined;

  constructor(slotCount: number) {
    this.kernels = instantiateKernels(8 * slotCount);
    this.slots = this.kernels?.slots ?? new Float64Array(slotCount);
    this.words = new Int32Array(this.slots.buffer, this.slots.byteOffset, 2 * this.slots.length);
  }
}

let shared: Core | undefined;

function coreFor(slotCount: number): Core {
  if (8 * slotCount > SHARED_BYTES) return new Core(Math.ceil(HEADROOM * slotCount));
  shared ??= new Core(SHARED_BYTES / 8);
  return shared;
}

/** The numbers and the code of one model's sparse functions. What it holds is kept, whoever else uses its memory. */
export class Machine {
  private core: Core;
  /** In slots. */
  private size = 0;
  /** The contents, while another machine has the memory. */
  private saved: Float64Array | undefined;

  constructor(expectedBytes: number) {
    this.core = coreFor(Math.ceil(expectedBytes / 8));
  }

  /** Valid until another machine is used, or this one grows. */
  get slots(): Float64Array {
    return this.enter().slots;
  }

  get words(): Int32Array {
    return this.enter().words;
  }

  /** Sets slots aside, with any contents, and returns the first. */
  reserve(count: number): number {
    const first = this.size;
    // An even count keeps the registers aligned for SIMD.
    const size = first + count + (count & 1);
    if (size > this.core.slots.length) {
      this.leave();
      this.core = coreFor(size);
    }
    this.enter();
    this.size = size;
    return first;
  }

  /** Stores words, and returns the place of the first. */
  store(words: ArrayLike<number>): number {
    const first = 2 * this.reserve((words.length + 1) >> 1);
    this.core.words.set(words, first);
    return first;
  }

  runBatches(runs: readonly BatchRun[]): void {
    const { kernels, words, slots } = this.enter();
    for (let k = 0; k < runs.length; k++) {
      const run = runs[k];
      if (!kernels) runBatch(words, slots, run);
      else {
        const { code, codeEnd, registers, lanes, records, recordLength, count, targets, pairCount, firstEntry } = run;
        kernels.runBatch(code, codeEnd, registers, lanes, records, recordLength, count, targets, pairCount, firstEntry);
      }
    }
  }

  runProducts(start: number, end: number): void {
    const { kernels, words, slots } = this.enter();
    if (kernels) kernels.runProducts(start, end);
    else runProducts(words, slots, start, end);
  }

  private enter(): Core {
    const { core } = this;
    if (core.tenant !== this) {
      core.tenant?.leave();
      core.tenant = this;
      if (this.saved) core.slots.set(this.saved);
      this.saved = undefined;
    }
    return core;
  }

  private leave(): void {
    const { core } = this;
    if (core.tenant !== this) return;
    this.saved = core.slots.slice(0, this.size);
    core.tenant = undefined;
  }
}
