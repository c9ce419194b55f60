import type { RowDescription, Step, StepDetails } from "@karush/problem";
import { qpOutcomeInWords } from "./history.ts";
import { facts, numbers, table, vector, words } from "./table.ts";
import { formatNumber, PRECISE, paragraphs } from "./text.ts";

/** With more rows than this, only the weights of the working set are listed. */
const MOST_WEIGHTS = 100;

interface Context {
  rows: readonly RowDescription[];
  maxViolation: number;
  withMatrices: boolean;
}

/** Everything about one step, in the order in which the method computes it. */
export function stepDetailLines(step: Step, details: StepDetails, context: Context): string[] {
  return paragraphs(
    pointLines(step, details),
    workingSetLines(details, context),
    context.withMatrices ? matrixLines(details, context) : [],
    directionLines(step, details),
    weightLines(step, details),
    searchLines(step, details, context),
    facts([
      ["Hessian update", step.update],
      ["Curvature found over expected", step.curvatureRatio],
      ["Correction of the curvature", step.curvatureCorrection],
    ]),
  );
}

function pointLines(step: Step, details: StepDetails): string[] {
  return paragraphs(
    facts([
      ["Phase", step.phase],
      ["f", formatNumber(details.f, PRECISE)],
      ["f at the end of phase -1", formatNumber(details.startF, PRECISE)],
      ["Weighted violations", details.penalty],
      ["Weighted violations at the end of phase -1", details.startPenalty],
      ["Sum of violations", details.infeasibility],
      ["Binding threshold", step.bindingThreshold],
      ["Norm of the objective's gradient", details.gradientNorm],
      ["Optimality, on binding rows", step.optimality],
      ["Projected gradient, on the working set", step.projectedGradient],
    ]),
    vector("Scaled x", details.scaledX),
  );
}

function workingSetLines({ workingSet, weights }: StepDetails, { rows }: Context): string[] {
  return table(workingSet, [
    words("Working set", ({ row }) => rows[row].name),
    numbers("Value", ({ value }) => value),
    numbers("Gradient norm", ({ gradientNorm }) => gradientNorm),
    numbers("Weight", ({ row }) => weights[row]),
  ]);
}

function matrixLines({ matrices, workingSet }: StepDetails, { rows }: Context): string[] {
  if (!matrices) return ["The problem is too large for its gradients and Hessian to be listed."];
  return [
    ...vector("Gradient of the objective", matrices.gradient),
    ...matrices.jacobian.flatMap((row, index) => vector(`Gradient of ${rows[workingSet[index].row].name}`, row)),
    ...matrices.hessian.flatMap((row, index) => vector(`Hessian approximation, row ${index + 1}`, row)),
  ];
}

function directionLines(step: Step, { held, released, active, direction }: StepDetails): string[] {
  const isReleased = new Set(released);
  return paragraphs(
    table(held, [
      words("First held", ({ name }) => name),
      numbers("Multiplier", ({ multiplier }) => multiplier),
      words("Then", ({ name }) => (isReleased.has(name) ? "released" : "")),
    ]),
    table(active, [
      words("Active, in pivot order", ({ name }) => name),
      numbers("Diagonal of R", ({ diagonal }) => diagonal),
      numbers("Multiplier", ({ multiplier }) => multiplier),
    ]),
    facts([
      ["Regularised QP", qpOutcomeInWords(step)],
      ["Condition of the active gradients", step.gradientCondition],
      ["Condition of the Hessian's factor", step.hessianCondition],
    ]),
    vector("Direction", direction),
  );
}

function weightLines(step: Step, { weights, requiredProgress }: StepDetails): string[] {
  return paragraphs(
    facts([
      ["Scale on f", step.objectiveScale],
      ["Falls of the weights so far", step.weightDecreases],
      ["Progress needed for the next fall", requiredProgress],
    ]),
    weights.length > 0 && weights.length <= MOST_WEIGHTS ? vector("Weights", weights) : [],
  );
}

function searchLines(step: Step, { merit, trials, hit }: StepDetails, { rows, maxViolation }: Context): string[] {
  return paragraphs(
    facts([
      ["Merit on entering the line search", formatNumber(merit, PRECISE)],
      ["Its slope", step.slope],
      ["Violations must fall when above", maxViolation / 2],
      ["Scale on the direction", step.directionScale],
    ]),
    table(trials, [
      numbers("Step size tried", ({ stepSize }) => stepSize),
      numbers("Merit", (trial) => trial.merit, PRECISE),
      numbers("Sum of violations", ({ infeasibility }) => infeasibility),
      words("Second order", ({ corrected }) => (corrected ? "corrected" : "")),
    ]),
    facts([
      ["Step size accepted", step.stepSize],
      ["Constraints hit", hit.map((row) => rows[row].name).join("; ") || "none"],
    ]),
  );
}
