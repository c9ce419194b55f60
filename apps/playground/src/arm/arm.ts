import { minimize, type Status, type WarmStartState } from "@karush/sqp";
import type { Point } from "./geometry.ts";
import { contactsOf, frameProblem } from "./problem.ts";

/** How one frame's solve went. */
export interface Solve {
  status: Status;
  milliseconds: number;
  iterations: number;
  warm: boolean;
}

/** A pose that is clear of the obstacles and the floor. */
const FIRST_POSE = [0.1, -0.1, -0.1, -0.2, -0.3, -0.3, -0.3];
/** Turns below this, in radians, move the hand by far less than a pixel. */
const AT_REST = 1e-5;
/** A frame must end. A solve that needs more steps than this goes on from its best point in the next frame. */
const MAX_ITERATIONS = 60;
/** An unfinished solve may still move the arm, if its violation is too small to see. */
const HARMLESS_VIOLATION = 1e-6;

/** The arm's pose, and what one solve hands to the next. */
export class Arm {
  angles: readonly number[] = FIRST_POSE;
  contacts: readonly boolean[] = [];
  moving = true;
  private state: WarmStartState | undefined;

  /** Moves one frame towards the target. */
  advance(target: Point, useWarmStart: boolean): Solve {
    const warmStart = useWarmStart ? this.state : undefined;
    const began = performance.now();
    const result = minimize(frameProblem(this.angles, target), { warmStart, maxIterations: MAX_ITERATIONS });
    const milliseconds = performance.now() - began;

    const angles = result.violation <= HARMLESS_VIOLATION ? result.x : this.angles;
    this.moving = angles.some((angle, j) => Math.abs(angle - this.angles[j]) > AT_REST);
    this.angles = angles;
    this.contacts = contactsOf(result.multipliers.inequalities);
    this.state = result.success ? result.state : undefined;
    return { status: result.status, milliseconds, iterations: result.iterations, warm: warmStart !== undefined };
  }
}
