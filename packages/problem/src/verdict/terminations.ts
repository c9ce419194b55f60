import { Code } from "../evaluation/codes.ts";
import type { Doubt } from "./status.ts";

/** The advice for any success, whatever the reason to stop. */
export const SUCCESS_ADVICE = "Nothing more is needed.";

const SMOOTH = "Look for a jump or a kink in the functions, or an edge of their domain that no constraint states.";
const NOISE = "If the functions are noisy, give functionPrecision.";
const CONFLICT = "Look for constraints that contradict each other, or try another start.";
const REDUNDANT = "Look for redundant constraints, and for constraints or variables of very different sizes.";

/** The message and the advice for each reason to stop. The advice is for when the point is not a success. */
export const TERMINATIONS: Record<Code, readonly [message: string, advice: string]> = {
  [Code.unbounded]: [
    "the objective improves without limit",
    "Look for a missing bound or constraint, or a wrong sign.",
  ],
  [Code.stopped]: ["the caller stopped the solve", "Go on from this x, the best point seen."],
  [Code.timeLimit]: ["the time limit was reached", "Raise maxSeconds, or go on from this x."],
  [Code.evaluationLimit]: ["the limit on evaluations was reached", "Raise maxEvaluations, or give gradients."],
  [Code.constraintFails]: [
    "a constraint cannot be evaluated",
    "Start inside its domain, and keep x there with bounds.",
  ],
  [Code.objectiveFails]: [
    "the objective cannot be evaluated",
    "Start inside its domain, and keep x there with bounds.",
  ],
  [Code.qpSingular]: ["the subproblem's factors broke down in rounding or overflow", REDUNDANT],
  [Code.qpInfeasible]: ["the regularised subproblem could not be solved, through rounding", REDUNDANT],
  [Code.infeasibleStationary]: ["no direction reduces the violation of the constraints", CONFLICT],
  [Code.smallInfeasibleDirection]: ["the direction vanishes at a point that is not feasible", CONFLICT],
  [Code.noDescent]: ["the direction does not lead downhill", `${REDUNDANT} ${SMOOTH}`],
  [Code.iterationLimit]: ["the limit on iterations was reached", "Raise maxIterations, or go on from this x."],
  [Code.noStep]: ["the line search found no acceptable step", `${SMOOTH} ${NOISE}`],
  [Code.smallInfeasibleStep]: ["the steps vanish at a point that is not feasible", `${CONFLICT} ${SMOOTH}`],
  [Code.kkt]: ["the optimality conditions hold", SUCCESS_ADVICE],
  [Code.smallDirection]: ["the point is stationary and the direction has vanished", SUCCESS_ADVICE],
  [Code.flatMerit]: ["no further gain can be told from rounding", `Rescale the problem, or loosen tolerance. ${NOISE}`],
  [Code.singularKkt]: ["the point is nearly stationary, with dependent constraints", REDUNDANT],
  [Code.slowProgress]: [
    "the point is nearly stationary, and f has stopped changing",
    "Rescale the problem, or loosen tolerance.",
  ],
  [Code.smallSteps]: ["x has stopped changing", `${SMOOTH} Give scale if the variables differ much in size.`],
  [Code.smallSingularDirection]: ["the direction vanishes where the constraints are dependent", REDUNDANT],
  [Code.stalled]: ["the merit function has stopped falling", `${SMOOTH} ${NOISE}`],
};

/** Advice that names what the solver found, and so replaces that for the reason to stop. */
export const DOUBTS: Record<Doubt, string> = {
  kink: "A function has a kink here, as from abs, min or max. Restate it with a new variable and constraints.",
  noise: "The functions' values are too noisy or too coarsely rounded to tell a minimum. Compute them more precisely.",
  fall: "f goes on falling where its slope shows no way down. Look for a pole at a bound, or on the edge of a domain.",
};
