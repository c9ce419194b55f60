import type { Step } from "@karush/sqp";

/** Each has a fixed width, because a line is printed before the later ones are known. */
const COLUMNS: readonly [heading: string, width: number, cell: (step: Step) => string][] = [
  ["Step", 5, (step) => String(step.iteration)],
  ["f", 16, (step) => step.f.toExponential(8)],
  ["Violations", 10, (step) => step.infeasibility.toExponential(2)],
  ["Gradient", 10, (step) => step.projectedGradient.toExponential(2)],
  ["Wrong sign", 10, (step) => step.negativeMultiplier.toExponential(2)],
  ["Working set", 11, (step) => String(step.workingSetSize)],
  ["Singular", 8, (step) => (step.singular ? "yes" : "no")],
];

/**
 * A line for one step: its number, f, the sum of violations, the projected gradient, the largest multiplier of the
 * wrong sign, the size of the working set, and whether that was singular. The first step comes under a line of
 * headings. There is no final newline.
 *
 * @example
 * minimize(problem, { onIteration: (step) => console.log(formatProgress(step)) });
 */
export function formatProgress(step: Step): string {
  const line = COLUMNS.map(([, width, cell]) => cell(step).padStart(width)).join(" ");
  if (step.iteration !== 1) return line;
  return `${COLUMNS.map(([heading, width]) => heading.padStart(width)).join(" ")}\n${line}`;
}
