import type { DualActiveSet, DualOutcome } from "../engine/dual-active-set.ts";
import type { Settings } from "../input/options.ts";

/** Steps between looks at the clock: a few milliseconds at n = 500. */
const STEPS_PER_LOOK = 32;

/** The default limit on steps. A solve takes a few for each constraint, so only one that cycles meets it. */
const DEFAULT_STEPS = { base: 1000, perConstraint: 100 };

/** The steps and the time that one call may take. */
export class Budget {
  steps = 0;
  private readonly maxSteps: number;
  private readonly deadline: number;

  constructor({ maxIterations, maxSeconds }: Settings, constraints: number) {
    this.maxSteps = maxIterations ?? DEFAULT_STEPS.base + DEFAULT_STEPS.perConstraint * constraints;
    this.deadline = maxSeconds === Infinity ? Infinity : performance.now() + 1000 * maxSeconds;
  }

  isSpent(): boolean {
    return this.steps >= this.maxSteps || this.isLate();
  }

  private isLate(): boolean {
    return this.deadline < Infinity && performance.now() >= this.deadline;
  }

  /** Lets an engine that has begun take up to `most` steps, and counts them. */
  run(engine: DualActiveSet, most: number): DualOutcome {
    const limit = Math.min(most, this.maxSteps - this.steps);
    const stride = this.deadline < Infinity ? STEPS_PER_LOOK : Infinity;
    let outcome: DualOutcome = "limit";
    while (outcome === "limit" && !this.isLate()) {
      outcome = engine.proceed(Math.min(limit, engine.steps + stride));
      if (engine.steps >= limit) break;
    }
    this.steps += engine.steps;
    return outcome;
  }
}
