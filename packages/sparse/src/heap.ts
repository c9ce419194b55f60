import {
  type Arena,
  borrow,
  compileSimd,
  currentBackend,
  giveBack,
  MAX_WORKSPACE_BYTES,
} from "@karush/linalg/internal";
import { BINARY } from "./binary.generated.ts";
import { checkpoint } from "./checkpoint.ts";
import {
  analyse,
  arrange,
  factor,
  freeSince,
  heapMark,
  newInts,
  newMatrix,
  newReals,
  newSolver,
  newTree,
  refine,
  solve,
  valuesOf,
} from "./portable/index.ts";
import type { Ints, Reals } from "./portable/platform.ts";

// Named one by one, since a bundler cannot drop a namespace that is used as a value.
const portable = {
  analyse,
  arrange,
  factor,
  freeSince,
  heapMark,
  newInts,
  newMatrix,
  newReals,
  newSolver,
  newTree,
  refine,
  solve,
  valuesOf,
};

type Kernels = typeof import("./portable/index.ts");
type CompiledKernels = Kernels & { useHeap(from: number, to: number): void };

let compiled: WebAssembly.Module | null | undefined;
const instances = /* @__PURE__ */ new WeakMap<WebAssembly.Memory, CompiledKernels>();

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

/** A heap's place in linalg's pool, of which the part up to `used` must be cleared again. */
interface Loan {
  arena: Arena;
  kernels: CompiledKernels;
  start: number;
  used: number;
  end: number;
}

/** The loan in which the kernels are allocating. A checkpoint's listener may fill another meanwhile. */
let filling: Loan | undefined;

function switchTo(loan: Loan | undefined): void {
  if (filling) filling.used = filling.kernels.heapMark();
  filling = loan;
  loan?.kernels.useHeap(loan.used, loan.end);
}

/** Nothing where the kernels cannot run as WebAssembly. */
function takeLoan(bytes: number): Loan | undefined {
  if (currentBackend() !== "simd") return undefined;
  if (compiled === undefined) compiled = compileSimd(BINARY);
  if (compiled === null) return undefined;
  const { arena, start } = borrow(bytes);
  if (arena.memory)
    return { arena, kernels: kernelsIn(arena.memory, compiled), start, used: start, end: start + bytes };
  giveBack(arena, start, start);
  return undefined;
}

/**
 * The kernels, with the memory in which they allocate: a loan from linalg's pool in WebAssembly, and ordinary arrays in
 * JavaScript. The arrays of the kernels are opaque, and are read through views.
 */
export class Heap {
  readonly kernels: Kernels;
  private loan: Loan | undefined;

  constructor(bytes: number) {
    this.loan = takeLoan(16 * Math.ceil(bytes / 16));
    this.kernels = this.loan?.kernels ?? portable;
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

  /** Runs the work that allocates. Nothing else may. */
  fill<T>(work: (kernels: Kernels) => T): T {
    const outer = filling;
    switchTo(this.loan);
    try {
      return work(this.kernels);
    } finally {
      switchTo(outer);
    }
  }

  release(): void {
    if (this.loan) giveBack(this.loan.arena, this.loan.start, this.loan.used);
    this.loan = undefined;
  }
}
