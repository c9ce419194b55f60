import { fitCurve } from "@karush/fit";
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { type Curve, curveOf, SHAPES } from "../curves.ts";
import { probe } from "../measure/probe.ts";
import { printTable } from "../measure/table.ts";
import { timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

const DIGITS = 6;
const WARM_UP = 1000;

/** The peer's default. It takes them all, since its only other test is for a sum of squares near zero. */
const PEER_ITERATIONS = 100;

/** If so many do not give the digits, more do not either. */
const MOST_TUNED_ITERATIONS = 20;

/** Its default first, and then more for the starts from which that diverges. */
const PEER_DAMPINGS = [1e-2, 1, 1e2];

interface PeerSettings {
  damping: number;
  maxIterations: number;
}

/** Its default step for differences is 0.1, with which it cannot reach those digits. */
function runPeer({ model, data, x0 }: Curve, settings: PeerSettings): number[] {
  const options = { ...settings, initialValues: x0, gradientDifference: 1e-7, errorTolerance: 0 };
  try {
    return levenbergMarquardt(data, (parameters) => (t) => model(t, parameters), options).parameterValues;
  } catch {
    // It throws when a step has overflowed.
    return x0;
  }
}

function digitsOf(found: readonly number[], exact: readonly number[]): number {
  return Math.min(...exact.map((value, j) => -Math.log10(Math.abs(found[j] / value - 1) || Number.EPSILON)));
}

/** The cheapest settings with which the peer gets the digits. */
function tunePeer(curve: Curve, exact: readonly number[]): PeerSettings {
  for (let maxIterations = 1; maxIterations <= MOST_TUNED_ITERATIONS; maxIterations++) {
    const damping = PEER_DAMPINGS.find(
      (damping) => digitsOf(runPeer(curve, { damping, maxIterations }), exact) >= DIGITS,
    );
    if (damping !== undefined) return { damping, maxIterations };
  }
  return { damping: PEER_DAMPINGS[0], maxIterations: PEER_ITERATIONS };
}

/** The peer runs twice: until it stops by itself, and for just the iterations that the answer shows to be enough. */
export function printFitRace({ quick }: Plan): void {
  const sizes = quick ? [30] : [30, 300, 10_000];
  // Both solvers get the same warm-up, since a single row's repeats are too few for the compiler.
  for (let k = 0; k < (quick ? 0 : WARM_UP); k++) {
    for (const shape in SHAPES) {
      const curve = curveOf(shape, sizes[0]);
      runPeer(curve, { damping: 1, maxIterations: fitCurve(curve).iterations });
    }
  }
  const rows = Object.keys(SHAPES).flatMap((shape) =>
    sizes.map((points) => {
      const curve = curveOf(shape, points);
      const exact = fitCurve(curve, { tolerance: 1e-10 }).x;
      const settings = tunePeer(curve, exact);
      const ours = timeCalls(() => fitCurve(curve).x);
      const alone = timeCalls(() => runPeer(curve, { ...settings, maxIterations: PEER_ITERATIONS }));
      const told = timeCalls(() => runPeer(curve, settings));
      return {
        Curve: shape,
        Points: points,
        Digits: digitsOf(ours.result, exact),
        ms: 1000 * ours.warm,
        "Peer's digits": digitsOf(alone.result, exact),
        "Speed-up": alone.warm / ours.warm,
        "Its digits, told when to stop": digitsOf(told.result, exact),
        "Speed-up then": told.warm / ours.warm,
      };
    }),
  );
  printTable(rows);
}

export function printFitGrowth({ quick }: Plan): void {
  printTable(
    (quick ? [1000, 10_000] : [10_000, 100_000, 1_000_000]).map((points) => {
      const { m, status, iterations, seconds, megabytes } = probe({ shape: "three peaks", points });
      return { Residuals: m, Status: status, Iterations: iterations, Seconds: seconds, "MB above idle": megabytes };
    }),
  );
}
