import type { Limits } from "../input/common-options.ts";
import { Code, Interrupt } from "./codes.ts";

/** Reading the clock costs as much as a small problem's point, so points this quick (in ms) share a reading. */
const QUICK_POINT = 0.02;
const POINTS_PER_READING = 8;

/** Counts the points of a solve, and interrupts it at the limit on their number or on time. */
export class Budget {
  points = 0;
  gradientPoints = 0;
  private readonly began: number;
  private lastReading: number;
  private nextReading: number;

  constructor(
    private readonly limits: Limits,
    timed: boolean,
    private readonly signal: AbortSignal | undefined,
  ) {
    const limited = limits.maxSeconds < Infinity;
    this.began = timed || limited ? performance.now() : 0;
    this.lastReading = this.began;
    // The start is always evaluated, so that there is a point to return.
    this.nextReading = limited ? 1 : -1;
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get aborted(): boolean {
    return this.signal?.aborted === true;
  }

  spendPoint(): void {
    if (this.points > 0 && this.aborted) throw new Interrupt(Code.stopped);
    if (this.points >= this.limits.maxEvaluations) throw new Interrupt(Code.evaluationLimit);
    if (this.points === this.nextReading) this.readClock();
    this.points++;
  }

  /** For long work between points. */
  checkLimits(): void {
    if (this.aborted) throw new Interrupt(Code.stopped);
    if (this.nextReading >= 0 && this.seconds >= this.limits.maxSeconds) throw new Interrupt(Code.timeLimit);
  }

  /** The point was known already, and cost no call. */
  refundPoint(): void {
    this.points--;
  }

  private readClock(): void {
    const now = performance.now();
    if (now - this.began >= 1000 * this.limits.maxSeconds) throw new Interrupt(Code.timeLimit);
    this.nextReading += now - this.lastReading < QUICK_POINT ? POINTS_PER_READING : 1;
    this.lastReading = now;
  }
}
