import { isNegligible, type Tolerances } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { Finding } from "./finding.ts";

/** A variable has grown out of all proportion at this many times its size at the start. */
const GROWN = 1e3;

/** Residuals show a fit at all only from this many times their noise. */
const VISIBLE = 100;

/** The variables that may be running off to infinity. */
export function grownVariables({ sizes }: Setup, x: readonly number[]): number[] {
  return [...x.keys()].filter((j) => Math.abs(x[j]) > GROWN * sizes[j]);
}

/** Whether the shared verdict finds nothing left to gain. Where the model cannot see the gain, it is unknown. */
export function isConverged(finding: Finding, { tolerance }: Tolerances): boolean {
  const { gain, move, spread, noise, residualNoise, onPlateau, runaways, overweight } = finding;
  if (onPlateau.length > 0 || runaways.length > 0 || overweight !== undefined) return false;
  // f has no constant in it, so its range is the way down to zero, and a poor start excuses nothing.
  const range = Math.max(spread, (VISIBLE * residualNoise) ** 2);
  return isNegligible({ gain, move, f: spread, range, noise }, tolerance);
}
