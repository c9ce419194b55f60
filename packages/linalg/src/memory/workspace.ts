import type { Kernels } from "../kernels/kernels.ts";
import { addressOf, withAddress } from "./address.ts";
import { type Allocator, DryRun, integerSpace } from "./allocator.ts";
import { type Arena, borrow, giveBack, isPooled } from "./arena.ts";
import { DenseMatrix, paddedLength } from "./dense-matrix.ts";

/** Addresses must fit a signed 32-bit integer. */
export const MAX_WORKSPACE_BYTES: number = 2 ** 31;

/** The views of the last workspace released. Making one costs 30 ns, and the next solve often wants the same. */
interface Views {
  buffer: ArrayBuffer;
  vectors: Float64Array[];
  integers: Int32Array[];
}

let spareViews: Views | undefined;

/**
 * Pooled, zeroed memory for one solve, from which it takes its vectors and matrices. The kernels work only on
 * these. None of them may be used after `release`.
 */
export class Workspace implements Allocator {
  readonly kernels: Kernels;
  protected readonly arena: Arena;
  protected readonly start: number;
  protected readonly end: number;
  protected readonly views: Views;
  protected top: number;
  private vectorCount = 0;
  private integerCount = 0;

  /**
   * The capacity that `build` needs, found by a dry run of it, so that the two cannot disagree. In that run vectors
   * overlap and matrices have no entries: a constructor may take them and write entries, but must compute nothing.
   */
  static capacityFor(build: (memory: Allocator) => unknown): number {
    const dryRun = new DryRun();
    build(dryRun);
    return dryRun.taken;
  }

  /** `capacity` is in numbers. What is never taken costs nothing, so an upper bound will do. */
  constructor(capacity: number) {
    const bytes = 8 * paddedLength(Math.max(capacity, 1));
    if (!(bytes < MAX_WORKSPACE_BYTES)) {
      throw new RangeError(`the dense workspace would take ${(bytes / 2 ** 30).toFixed(1)} GiB; the limit is 2 GiB`);
    }
    const { arena, start } = borrow(bytes);
    this.arena = arena;
    this.kernels = arena.kernels;
    this.start = start;
    this.top = start;
    this.end = start + bytes;
    const { buffer } = arena;
    this.views = spareViews?.buffer === buffer ? spareViews : { buffer, vectors: [], integers: [] };
    spareViews = undefined;
  }

  vector(length: number): Float64Array {
    const address = this.take(length);
    const { vectors, buffer } = this.views;
    const k = this.vectorCount++;
    if (k === vectors.length || addressOf(vectors[k]) !== address || vectors[k].length !== length) {
      vectors[k] = withAddress(new Float64Array(buffer, address, length), address);
    }
    return vectors[k];
  }

  integers(length: number): Int32Array {
    const address = this.take(integerSpace(length));
    const { integers, buffer } = this.views;
    const k = this.integerCount++;
    if (k === integers.length || addressOf(integers[k]) !== address || integers[k].length !== length) {
      integers[k] = withAddress(new Int32Array(buffer, address, length), address);
    }
    return integers[k];
  }

  matrix(rows: number, columns: number): DenseMatrix {
    return new DenseMatrix(this.kernels, this.vector(rows * paddedLength(columns)), rows, columns);
  }

  release(): void {
    giveBack(this.arena, this.start, this.top);
    // Spare views must not keep alive an arena that the pool has dropped.
    if (isPooled(this.arena)) spareViews = this.views;
  }

  private take(length: number): number {
    const address = this.top;
    const top = address + 8 * paddedLength(length);
    if (top > this.end) throw new Error("a workspace was given too small a capacity");
    this.top = top;
    return address;
  }
}

/** A workspace whose contents can be set aside, and which can be borrowed again after its release. */
export class ReusableWorkspace extends Workspace {
  /** A view of all that has been taken. A copy of it fits any workspace that gave the same things in the same order. */
  get contents(): Int32Array {
    return new Int32Array(this.arena.buffer, this.start, (this.top - this.start) / 4);
  }

  /** Whether `renew` can ever succeed. Keeping any other released workspace would keep its arena alive. */
  get isRenewable(): boolean {
    return isPooled(this.arena) && this.start === 0;
  }

  /** Borrows a released workspace again if its place is free. All that was taken from it is then valid, and zero. */
  renew(): boolean {
    if (!this.isRenewable || !this.arena.idle) return false;
    this.arena.lend(this.end);
    if (spareViews === this.views) spareViews = undefined;
    return true;
  }
}
