import { Workspace } from "@karush/linalg/internal";

/** A point with the values of all functions there. */
export class Iterate {
  readonly x: Float64Array;
  /** x as the caller's functions got it. Their gradients get the same array. */
  point: number[] | undefined = undefined;
  /** The rows, and last the objective as the caller wrote it. */
  readonly values: Float64Array;
  /** How far each row is outside its bounds. */
  readonly misses: Float64Array;
  /** The objective to minimise. */
  f: number = NaN;
  /** ψ, the sum of the misses. */
  infeasibility: number = NaN;
  /** The largest miss over max(1, |bound|). */
  violation: number = NaN;
  /** The place of a function that is not finite here, or −1. */
  failure = -1;

  static room(n: number, m: number): number {
    return Workspace.room(1, n) + Workspace.room(2, m + 1);
  }

  constructor(workspace: Workspace, n: number, m: number) {
    this.x = workspace.vector(n);
    this.values = workspace.vector(m + 1);
    this.misses = workspace.vector(m);
  }

  /** Where the objective stands in `values`, after the rows. */
  get objectivePlace(): number {
    return this.misses.length;
  }

  coincidesWith({ x }: Iterate): boolean {
    for (let j = 0; j < x.length; j++) if (x[j] !== this.x[j]) return false;
    return true;
  }

  /** The change in the Lagrangian from `origin` to here, for multipliers in the QP's numbering; NaN outside the domain. */
  lagrangianChangeFrom(origin: Iterate, multipliers: Float64Array): number {
    const { x, values, misses } = this;
    let change = this.failure < 0 ? this.f - origin.f : NaN;
    for (let i = 0; i < misses.length; i++) change -= multipliers[x.length + i] * (values[i] - origin.values[i]);
    return change;
  }

  copyFrom(other: Iterate): void {
    const { x, values, misses } = this;
    for (let j = 0; j < x.length; j++) x[j] = other.x[j];
    for (let i = 0; i < values.length; i++) values[i] = other.values[i];
    for (let i = 0; i < misses.length; i++) misses[i] = other.misses[i];
    this.point = other.point;
    this.f = other.f;
    this.infeasibility = other.infeasibility;
    this.violation = other.violation;
    this.failure = other.failure;
  }
}
