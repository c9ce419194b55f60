import type { DescribedFunction, Problem } from "@karush/sqp";
import { uniformSource } from "./random-qp.ts";

/** Vectors with entries uniform on [−1, 1), the same in every run. */
function randomVectors(count: number, n: number): Float64Array[] {
  const uniform = uniformSource(1);
  return Array.from({ length: count }, () => new Float64Array(n).map(() => 2 * uniform() - 1));
}

/**
 * Σ wⱼ·(uⱼ² + uⱼ⁴), with u = x − centre and weights from 1 to `spread`. It costs O(n), so it does not hide the solver's
 * own growth.
 */
function bowl(centre: ArrayLike<number>, spread: number): DescribedFunction {
  const weights = Float64Array.from(centre, (_, j) => spread ** (j / centre.length));
  return {
    value(x) {
      let sum = 0;
      for (let j = 0; j < x.length; j++) {
        const square = (x[j] - centre[j]) * (x[j] - centre[j]);
        sum += weights[j] * square * (1 + square);
      }
      return sum;
    },
    gradient(x, out) {
      for (let j = 0; j < x.length; j++) {
        const u = x[j] - centre[j];
        out[j] = weights[j] * u * (2 + 4 * u * u);
      }
    },
  };
}

/** Positive within a ball about `centre` that holds the origin with a margin of about 0.5. */
function ball(centre: Float64Array): DescribedFunction {
  const room = Math.hypot(...centre);
  return {
    value(x) {
      let sum = room;
      for (let j = 0; j < x.length; j++) sum -= x[j] * (x[j] - 2 * centre[j]);
      return sum;
    },
    gradient(x, out) {
      for (let j = 0; j < x.length; j++) out[j] = 2 * (centre[j] - x[j]);
    },
  };
}

/** A convex problem with m dense, nonlinear inequalities. */
export function withinBalls(n: number, m: number): Problem {
  const [target, ...centres] = randomVectors(m + 1, n);
  return { x0: new Array(n).fill(0), objective: bowl(target, 10), inequalities: centres.map(ball) };
}

/** So ill-conditioned that the iteration goes on long after the working set has settled. */
const SLOW_SPREAD = 1e3;

/** Every second variable ends on a bound. */
export function againstBounds(n: number): Problem {
  const target = randomVectors(1, n)[0].map((entry, j) => (j % 2 === 0 ? entry : entry - 4));
  return { x0: new Array(n).fill(0), lower: new Array(n).fill(-2), objective: bowl(target, SLOW_SPREAD) };
}

/** With n / 2 dense linear equalities. */
export function onLinearRows(n: number): Problem {
  const [target, ...A] = randomVectors(1 + (n >> 1), n);
  const zeros = A.map(() => 0);
  return { x0: new Array(n).fill(0), objective: bowl(target, SLOW_SPREAD), A, lowerA: zeros, upperA: zeros };
}
