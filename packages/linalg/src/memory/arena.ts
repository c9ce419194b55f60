import { JavaScriptKernels } from "../kernels/javascript.ts";
import type { Kernels } from "../kernels/kernels.ts";
import { instantiateSimd, simdModule } from "../kernels/simd.ts";

/** Which implementation of the kernels runs. */
export type Backend = "simd" | "javascript";

/** Enough for nearly every process, since memories are scarce; twice this would set off a full collection in V8. */
export const STANDARD_ARENA_BYTES: number = 32 * 2 ** 20;

/** A fixed block of memory with its kernels, lent out in regions. It never grows, which would empty every view. */
export class Arena {
  /** For the kernels of other packages. There is none on the JavaScript backend. */
  readonly memory: WebAssembly.Memory | undefined;
  readonly buffer: ArrayBuffer;
  readonly kernels: Kernels;
  /** All that is not lent out is zero. */
  readonly numbers: Float64Array;
  /** The start and the end of each region on loan, in order. */
  private readonly loans: number[] = [];

  constructor(bytes: number, backend: Backend) {
    const simd = backend === "simd" ? instantiateSimd(bytes) : undefined;
    this.memory = simd?.memory;
    this.buffer = simd?.memory.buffer ?? new ArrayBuffer(bytes);
    this.kernels = simd?.kernels ?? new JavaScriptKernels(this.buffer);
    this.numbers = new Float64Array(this.buffer);
  }

  get idle(): boolean {
    return this.loans.length === 0;
  }

  /** The address of the first gap that fits, now on loan, or −1. */
  lend(bytes: number): number {
    const { loans } = this;
    let start = 0;
    for (let k = 0; k < loans.length; k += 2) {
      if (loans[k] - start >= bytes) {
        loans.splice(k, 0, start, start + bytes);
        return start;
      }
      start = loans[k + 1];
    }
    if (this.numbers.byteLength - start < bytes) return -1;
    loans.push(start, start + bytes);
    return start;
  }

  takeBack(start: number): void {
    const { loans } = this;
    let k = 0;
    while (loans[k] !== start) k += 2;
    for (; k + 2 < loans.length; k++) loans[k] = loans[k + 2];
    loans.pop();
    loans.pop();
  }
}

let backend: Backend | undefined;
let arenas: Arena[] = [];

/** The kernels that new work runs on: `simd`, or `javascript` where WebAssembly is missing or forbidden. */
export function currentBackend(): Backend {
  backend ??= simdModule() === null ? "javascript" : "simd";
  return backend;
}

/** For tests and benchmarks: work that begins from now on runs on these kernels. */
export function useBackend(wanted: Backend): void {
  if (wanted === "simd" && simdModule() === null) throw new Error("WebAssembly SIMD is not available here");
  if (wanted !== backend) arenas = [];
  backend = wanted;
}

/** Lends `bytes` from the first arena that has them, or from a new one. */
export function borrow(bytes: number): { arena: Arena; start: number } {
  for (const arena of arenas) {
    const start = arena.lend(bytes);
    if (start >= 0) return { arena, start };
  }
  const arena = new Arena(Math.max(bytes, STANDARD_ARENA_BYTES), currentBackend());
  arenas.push(arena);
  return { arena, start: arena.lend(bytes) };
}

/** Ends a loan, of which the bytes up to `used` were written. Only the first standard arena is kept while idle. */
export function giveBack(arena: Arena, start: number, used: number): void {
  arena.takeBack(start);
  if (arena.idle && !isPooled(arena)) arenas = arenas.filter((other) => other !== arena);
  else arena.numbers.fill(0, start / 8, used / 8);
}

/** Whether the pool holds on to this arena for good. */
export function isPooled(arena: Arena): boolean {
  return arena === arenas[0] && arena.numbers.byteLength === STANDARD_ARENA_BYTES;
}
