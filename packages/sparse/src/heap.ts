import {
  type Arena,
  borrow,
  compileSimd,
  currentBackend,
  giveBack,
  MAX_WORKSPACE_BYTES,
} from "@karush/linalg/internal";
import { KERNELS_BASE64 } from "./binary.generated.ts";
import { checkpoint } from "./checkpoint.ts";
import * as portable from "./portable/index.ts";
import type { Ints, Reals } from "./portable/platform.ts";

type Kernels = typeof portable;
type CompiledKernels = Kernels & { useHeap(from: number, to: number): void };

let compiled: WebAssembly.Module | null | undefined;
const instances = new WeakMap<WebAssembly.Memory, CompiledKernels>();

/** In bytes: the most whole pages whose addresses fit a signed integer. */
export const LARGEST_HEAP: number = MAX_WORKSPACE_BYTES - 2 ** 16;

export class HeapExhausted extends Error {}

function heapExhausted(): never {
  throw new HeapExhausted("the sparse kernels were given too small a heap");
}

function kernelsIn(memory: WebAssembly.Memory, module: WebAssembly.Module): CompiledKernels {
  let kernels = instances.get(memory);
  if (kernels === undefined) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, platform: { checkpoint, heapExhausted } });
    // The exports are untyped, but compiled from the very source that gives the type.
    kernels = { ...exports } as unknown as CompiledKernels;
    instances.set(memory, kernels);
  }
  return kernels;
}

/**
 * The kernels, with the memory in which they allocate: a loan from linalg's pool in WebAssembly, and ordinary arrays in
 * JavaScript. Only the newest heap may allocate. The arrays of the kernels are opaque, and are read through views.
 */
export class Heap {
  readonly kernels: Kernels = portable;
  private loan: { arena: Arena; start: number; end: number } | undefined;

  constructor(bytes: number) {
    if (currentBackend() !== "simd") return;
    if (compiled === undefined) compiled = compileSimd(KERNELS_BASE64);
    if (compiled === null) return;
    const padded = 16 * Math.ceil(bytes / 16);
    const { arena, start } = borrow(padded);
    if (arena.memory === undefined) {
      giveBack(arena, start, start);
      return;
    }
    const kernels = kernelsIn(arena.memory, compiled);
    kernels.useHeap(start, start + padded);
    this.kernels = kernels;
    this.loan = { arena, start, end: start };
  }

  /** A new array of the kernels with these entries. */
  copyOf(source: ArrayLike<number>): Ints {
    const array = this.kernels.newInts(source.length);
    this.ints(array, source.length).set(source);
    return array;
  }

  ints(array: Ints, length: number): Int32Array {
    return this.loan ? new Int32Array(this.loan.arena.buffer, Number(array), length) : array.subarray(0, length);
  }

  reals(array: Reals, length: number): Float64Array {
    return this.loan ? new Float64Array(this.loan.arena.buffer, Number(array), length) : array.subarray(0, length);
  }

  /** Runs the work that allocates, and notes how far that went. */
  fill<T>(work: (kernels: Kernels) => T): T {
    try {
      return work(this.kernels);
    } finally {
      if (this.loan) this.loan.end = this.kernels.heapMark();
    }
  }

  release(): void {
    if (this.loan) giveBack(this.loan.arena, this.loan.start, this.loan.end);
    this.loan = undefined;
  }
}
