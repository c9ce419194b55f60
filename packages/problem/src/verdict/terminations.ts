import { Code } from "../evaluation/codes.ts";

/** The advice for any success, whatever the reason to stop. */
export const SUCCESS_ADVICE = "Nothing more is needed.";

const CHECK_GRADIENTS = "Check the gradients with checkGradients, and that the functions are smooth.";
const NOISE = "If the functions are noisy, give functionPrecision.";
const CONFLICT = "Look for constraints that contradict each other, or try another start.";
const REDUNDANT = "Look for redundant constraints, and for constraints or variables of very different sizes.";

/** The message and the advice for each reason to stop. The advice is for when the point is not a success. */
export const TERMINATIONS: Record<Code, readonly [message: string, advice: string]> = {
  [Code.unbounded]: [
    "the objective improves without limit",
    "Look for a missing bound or constraint, or a wrong sign.",
  ],
  [Code.stopped]: [
    "the caller stopped the solve",
    "The best point seen is returned, which need not be the last. Its state can warm-start a new solve.",
  ],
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
  [Code.noDescent]: ["the direction does not lead downhill", `${REDUNDANT} ${CHECK_GRADIENTS}`],
  [Code.iterationLimit]: ["the limit on iterations was reached", "Raise maxIterations, or go on from this x."],
  [Code.noStep]: ["the line search found no acceptable step", `${CHECK_GRADIENTS} ${NOISE}`],
  [Code.smallInfeasibleStep]: ["the steps vanish at a point that is not feasible", `${CONFLICT} ${CHECK_GRADIENTS}`],
  [Code.kkt]: ["the optimality conditions hold", SUCCESS_ADVICE],
  [Code.smallDirection]: ["the point is stationary and the direction has vanished", SUCCESS_ADVICE],
  [Code.flatMerit]: ["no further gain can be told from rounding", `Rescale the problem, or loosen tolerance. ${NOISE}`],
  [Code.singularKkt]: ["the point is nearly stationary, with dependent constraints", REDUNDANT],
  [Code.slowProgress]: [
    "the point is nearly stationary, and f has stopped changing",
    "Rescale the problem, or loosen tolerance.",
  ],
  [Code.smallSteps]: ["x has stopped changing", `${CHECK_GRADIENTS} Give scale if the variables differ much in size.`],
  [Code.smallSingularDirection]: ["the direction vanishes where the constraints are dependent", REDUNDANT],
  [Code.stalled]: ["the merit function has stopped falling", `${CHECK_GRADIENTS} ${NOISE}`],
};
