import type { InteriorStep, Step } from "@karush/problem";

/** Each has a fixed width, because a line is printed before the later ones are known. */
type Columns<S> = readonly [heading: string, width: number, cell: (step: S) => string][];

const FIRST_COLUMNS: Columns<Step | InteriorStep> = [
  ["Step", 5, (step) => String(step.iteration)],
  ["f", 16, (step) => step.f.toExponential(8)],
];

const SQP_COLUMNS: Columns<Step> = [
  ["Violations", 10, (step) => step.infeasibility.toExponential(2)],
  ["Gradient", 10, (step) => step.projectedGradient.toExponential(2)],
  ["Wrong sign", 10, (step) => step.negativeMultiplier.toExponential(2)],
  ["Working set", 11, (step) => String(step.workingSetSize)],
  ["Singular", 8, (step) => (step.singular ? "yes" : "no")],
];

/** The sparse QP solver does not tell every figure. */
const ifKnown = (value: number): string => (Number.isNaN(value) ? "-" : value.toExponential(2));

const INTERIOR_COLUMNS: Columns<InteriorStep> = [
  ["Violation", 10, (step) => step.violation.toExponential(2)],
  ["Optimality", 10, (step) => (step.phase === -1 ? "restoring" : step.optimality.toExponential(2))],
  ["Barrier", 10, (step) => ifKnown(step.barrierParameter)],
  ["Step size", 10, (step) => ifKnown(step.stepSize)],
];

/**
 * A line for one step of either method: its number, f, and how far it is from feasible and from optimal. The first step
 * comes under a line of headings. There is no final newline.
 *
 * @example
 * minimize(problem, { onIteration: (step) => console.log(formatProgress(step)) });
 */
export function formatProgress(step: Step | InteriorStep): string {
  return "barrierParameter" in step ? layOut(step, INTERIOR_COLUMNS) : layOut(step, SQP_COLUMNS);
}

function layOut<S extends Step | InteriorStep>(step: S, own: Columns<S>): string {
  const columns: Columns<S> = [...FIRST_COLUMNS, ...own];
  const line = columns.map(([, width, cell]) => cell(step).padStart(width)).join(" ");
  if (step.iteration !== 1) return line;
  return `${columns.map(([heading, width]) => heading.padStart(width)).join(" ")}\n${line}`;
}
