import type { InteriorStep, Step } from "@karush/problem";
import { type Column, numbers, table, words } from "./table.ts";
import { paragraphs, ROUGH } from "./text.ts";

/** Enough to follow f as it settles. */
const F_DIGITS = 10;
/** Columns to a block, so that a line stays within about 120 characters. */
const BLOCK_WIDTH = 7;
const NO_STEP = "No step was taken.";

type NumericField = { [Field in keyof Step]: Step[Field] extends number ? Field : never }[keyof Step];

const exact = (heading: string, field: NumericField): Column<Step> => numbers(heading, (step) => String(step[field]));
const rough = (heading: string, field: NumericField): Column<Step> => numbers(heading, (step) => step[field], ROUGH);

export function qpOutcomeInWords({ qpOutcome }: Step): string {
  return { 0: "not used", 1: "solved", [-1]: "large slacks", [-2]: "rounding trouble" }[qpOutcome];
}

/** In the order of Spellucci's guide, which leaves column 12 unused. */
function historyColumns(): Column<Step>[] {
  return [
    exact("Step", "iteration"),
    numbers("f", (step) => step.f, F_DIGITS),
    rough("Scale on f", "objectiveScale"),
    rough("Penalty", "penalty"),
    rough("Violations", "infeasibility"),
    rough("Threshold", "bindingThreshold"),
    rough("Optimality", "optimality"),
    rough("Gradient", "projectedGradient"),
    exact("Working set", "workingSetSize"),
    words("Singular", (step) => (step.singular ? "yes" : "no")),
    rough("Wrong sign", "negativeMultiplier"),
    rough("Violation", "violation"),
    rough("QR condition", "gradientCondition"),
    rough("Hessian condition", "hessianCondition"),
    rough("Damping", "damping"),
    rough("Length of x", "xNorm"),
    rough("Length of d", "directionNorm"),
    exact("Phase", "phase"),
    exact("Weight falls", "weightDecreases"),
    rough("Largest weight", "largestWeight"),
    rough("Step size", "stepSize"),
    exact("Trials", "searchEvaluations"),
    rough("Slope", "slope"),
    rough("Scale on d", "directionScale"),
    rough("Cosine", "cosine"),
    exact("Rows hit", "constraintsHit"),
    words("Update", (step) => step.update),
    rough("Curvature", "curvatureRatio"),
    rough("Correction", "curvatureCorrection"),
    words("QP outcome", qpOutcomeInWords),
    rough("Slack penalty", "slackPenalty"),
    rough("Slacks", "slackNorm"),
  ];
}

/** The 32 numbered columns of the history, in blocks that each begin with the step. */
export function historyLines(history: readonly Step[]): string[] {
  if (history.length === 0) return [NO_STEP];
  const [step, ...rest] = historyColumns().map((column, index) => ({
    ...column,
    heading: `${index + 1}:${column.heading}`,
  }));
  const blocks: string[][] = [];
  for (let first = 0; first < rest.length; first += BLOCK_WIDTH) {
    blocks.push(table(history, [step, ...rest.slice(first, first + BLOCK_WIDTH)]));
  }
  return paragraphs(...blocks);
}

/** The steps of an interior-point method. */
export function interiorHistoryLines(history: readonly InteriorStep[]): string[] {
  if (history.length === 0) return [NO_STEP];
  // Restoration has no optimality, and the sparse QP solver does not tell every figure.
  const ifKnown = (heading: string, field: keyof InteriorStep): Column<InteriorStep> =>
    numbers(heading, (step) => (Number.isNaN(step[field]) ? "" : step[field]), ROUGH);
  return table(history, [
    numbers("Step", (step) => String(step.iteration)),
    numbers("f", (step) => step.f, F_DIGITS),
    ifKnown("Violation", "violation"),
    ifKnown("Optimality", "optimality"),
    ifKnown("Barrier", "barrierParameter"),
    ifKnown("Regularisation", "regularisation"),
    ifKnown("Step size", "stepSize"),
    numbers("Trials", (step) => String(step.searchEvaluations)),
    numbers("Phase", (step) => String(step.phase)),
  ]);
}
