import { Code } from "@karush/problem/internal";
import type { PrimalDual } from "./form/primal-dual.ts";
import type { FinalCheck } from "./outcome/final-check.ts";
import { Nudge } from "./start/nudge.ts";
import { placeSlacks, tryPoint } from "./start/placement.ts";

/** Where the start is outside a domain, these shares of the margin are tried too. */
const SMALLER_MARGINS = [1e-3, 1e-6];

/** A start on the edge of a domain, or where a derivative is not finite, is nudged this far. */
const OFF_EDGE = 1e-4;

/** Why there is no first point, and the index of the function whose gradient is not finite there, or −1. */
export interface StartFailure {
  code: Code;
  gradientFailure: number;
}

/** Goes to x0, moved inside its bounds, and scales the problem there. */
export function goToStart(
  iterate: PrimalDual,
  finalCheck: FinalCheck,
  x0: ArrayLike<number>,
  margin: number,
): StartFailure | undefined {
  const { form, barrier } = iterate;
  const isInDomain = [1, ...SMALLER_MARGINS].some((share) => tryPoint(iterate, x0, share * margin));
  const failure = (index: number, gradientFailure: number): StartFailure => ({
    code: index === form.m ? Code.objectiveFails : Code.constraintFails,
    gradientFailure,
  });
  if (isInDomain && form.differentiate(iterate.trial)) iterate.swap();
  else {
    finalCheck.offerValues(iterate.trial);
    if (!isInDomain) return failure(finalCheck.point.failure, -1);
    const index = form.failedGradient();
    if (!new Nudge(iterate).apply(x0, OFF_EDGE)) return failure(index, index);
  }

  form.chooseScales(iterate.point);
  barrier.readBounds(form.lower, form.upper);
  placeSlacks(iterate, margin);
  finalCheck.sizes.measure(iterate.point);
  finalCheck.note();
  return undefined;
}
