import type { Size } from "../input/program.ts";
import { ProximalSolver, type SolverState } from "./proximal-solver.ts";

/** What idle solvers may hold of the pool between them: a quarter of the memory that the pool keeps in any case. */
const RESIDENT_BYTES = 8 * 2 ** 20;
/** Every loan from the pool searches the list of the others, so that list stays short. */
const RESIDENT_COUNT = 32;

/** The idle solvers that have a workspace, the one used longest ago first. */
const residents: KeptSolver[] = [];
let residentBytes = 0;

/**
 * A solver that lives between calls without leaking. Nothing tells the pool when a caller drops one (finalisers do not
 * run inside a loop), so only those used last stay in the pool; the others move to memory that is garbage collected.
 */
export class KeptSolver {
  private readonly size: Size;
  private readonly bytes: number;
  private solver: ProximalSolver | undefined;
  private parked: { memory: Int32Array; state: SolverState } | undefined;

  constructor(size: Size) {
    this.size = size;
    this.bytes = ProximalSolver.bytes(size);
  }

  use<T>(work: (solver: ProximalSolver) => T): T {
    const solver = this.wake();
    try {
      return work(solver);
    } finally {
      this.rest();
    }
  }

  /** Gives back the workspace of a solver that will not be used again. */
  discard(): void {
    if (this.solver !== undefined) this.wake().release();
    this.solver = undefined;
  }

  /** A solver in use is not a resident, and so cannot be moved. */
  private wake(): ProximalSolver {
    if (this.solver !== undefined) {
      residents.copyWithin(residents.indexOf(this), residents.indexOf(this) + 1).pop();
      residentBytes -= this.bytes;
      return this.solver;
    }
    const solver = ProximalSolver.borrow(this.size);
    if (this.parked !== undefined) {
      solver.workspace.contents.set(this.parked.memory);
      solver.state = this.parked.state;
    }
    this.parked = undefined;
    this.solver = solver;
    return solver;
  }

  private rest(): void {
    if (this.bytes > RESIDENT_BYTES) {
      this.park();
      return;
    }
    residents.push(this);
    residentBytes += this.bytes;
    while (residentBytes > RESIDENT_BYTES || residents.length > RESIDENT_COUNT) {
      const [oldest] = residents.splice(0, 1);
      residentBytes -= oldest.bytes;
      oldest.park();
    }
  }

  private park(): void {
    const { solver } = this;
    if (solver === undefined) return;
    this.parked = { memory: solver.workspace.contents.slice(), state: solver.state };
    this.solver = undefined;
    solver.release();
  }
}
