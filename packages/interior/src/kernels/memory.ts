import { type Arena, borrow, giveBack, MAX_WORKSPACE_BYTES } from "@karush/linalg/internal";
import { accelerateIn } from "./kernels.ts";

/**
 * Zeroed arrays for one solve, on loan from linalg's pool, where the kernels can reach them. None may be used after
 * `release`. What exceeds the loan comes from the heap, and is only slower to work on.
 */
export class Memory {
  private readonly arena: Arena;
  private readonly start: number;
  private readonly end: number;
  private top: number;

  /** What is never taken costs nothing, so `numbers` may be generous. */
  constructor(numbers: number) {
    const bytes = Math.min(16 * Math.ceil(numbers / 2), MAX_WORKSPACE_BYTES - 2 ** 16);
    const { arena, start } = borrow(bytes);
    if (arena.memory) accelerateIn(arena.memory);
    this.arena = arena;
    this.start = start;
    this.top = start;
    this.end = start + bytes;
  }

  vector(length: number): Float64Array {
    const address = this.take(8 * length);
    return address < 0 ? new Float64Array(length) : new Float64Array(this.arena.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.take(4 * length);
    return address < 0 ? new Int32Array(length) : new Int32Array(this.arena.buffer, address, length);
  }

  /** The entries of the parts, one after another. */
  vectorOf(...parts: ArrayLike<number>[]): Float64Array {
    const vector = this.vector(parts.reduce((sum, { length }) => sum + length, 0));
    let next = 0;
    for (const part of parts) {
      vector.set(part, next);
      next += part.length;
    }
    return vector;
  }

  integersOf(entries: Int32Array): Int32Array {
    const copy = this.integers(entries.length);
    copy.set(entries);
    return copy;
  }

  /** Runs work whose arrays are of no use afterwards, and takes them back. */
  temporarily<T>(work: () => T): T {
    const mark = this.top;
    const outcome = work();
    this.arena.numbers.fill(0, mark / 8, this.top / 8);
    this.top = mark;
    return outcome;
  }

  release(): void {
    giveBack(this.arena, this.start, this.top);
  }

  private take(bytes: number): number {
    const address = this.top;
    const top = address + 8 * Math.ceil(bytes / 8);
    if (top > this.end) return -1;
    this.top = top;
    return address;
  }
}
