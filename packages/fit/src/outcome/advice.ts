import type { Termination } from "@karush/problem";
import { Code, SUCCESS_ADVICE, TERMINATIONS, variableName } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { Outcome } from "./finding.ts";
import { grownVariables } from "./verdict.ts";

const ROUGH =
  "Check that the residuals are smooth, and defined all around x: give bounds where their domain ends. If they are noisy, give functionPrecision.";

/** Where a fit has its own words for a reason to stop. */
const OWN: Partial<Record<Code, readonly [message: string, advice: string]>> = {
  [Code.kkt]: ["the fit has come to rest", "Rescale the constraints, or loosen feasibilityTolerance: x misses them."],
  [Code.noStep]: ["no step within the trust region lowers f", ROUGH],
  [Code.stopped]: [TERMINATIONS[Code.stopped][0], "The best point so far is returned. A new fit can start from it."],
  [Code.evaluationLimit]: [TERMINATIONS[Code.evaluationLimit][0], "Raise maxEvaluations, or give the derivatives."],
  [Code.objectiveFails]: [
    "the fit cannot be evaluated",
    "Look for NaN in the data, and see that x0 has every parameter: functions get them as one array. Start inside the model's domain, and keep x there with bounds.",
  ],
};

/** Why a fit stopped, and what to try. */
export function explainFit(setup: Setup, { code, point, finding, cause }: Outcome, success: boolean): Termination {
  const [message, general] = OWN[code] ?? TERMINATIONS[code];
  if (success) return { code, message, advice: SUCCESS_ADVICE };
  if (code === Code.objectiveFails) return { code, message: `${message}: ${cause}`, advice: general };

  const named = (variables: readonly number[]): string =>
    [...new Set(variables)].map((j) => variableName(setup.problem, j)).join(", ");
  const grown = finding?.runaways ?? (code === Code.iterationLimit && point ? grownVariables(setup, point.x) : []);
  if (cause) return { code, message, advice: cause };
  if (finding?.overweight !== undefined) {
    const advice = `sigma[${finding.overweight}] is so small that it hides the other residuals. Make that one an equality.`;
    return { code, message, advice };
  }
  if (grown.length > 0) {
    const advice = `The fit seems to approach a limit as ${named(grown)} grow${grown.length > 1 ? "" : "s"} without end. Try another start, bounds, or a simpler model.`;
    return { code, message, advice: finding ? advice : `${advice} ${general}` };
  }
  if (finding?.onPlateau.length) {
    const advice = `The fit is on a plateau: near this x the residuals do not depend on ${named(finding.onPlateau)}, though elsewhere they do. Try a start nearer to the data, bounds, or a simpler model.`;
    return { code, message, advice };
  }
  return { code, message, advice: general };
}
