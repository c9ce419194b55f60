import type { Evaluations, FinishEvent, NoticeEvent, Step } from "@karush/problem";
import type { AnyFinish, AnyStart } from "./events.ts";
import { type Quantity, rowsAtEnd, variablesAtEnd } from "./quantities.ts";
import { explain } from "./summary.ts";
import { type Column, facts, numbers, table, words } from "./table.ts";
import { count, formatBound, formatNumber, indent, PRECISE, paragraphs, ROUGH, wrap } from "./text.ts";

/** In a longer table the few rows that matter are hard to find, so they get a section of their own first. */
const ROWS_AT_A_GLANCE = 50;

/** A heading and its indented body, or nothing when the body is empty. */
export function section(heading: string, body: readonly string[]): string[] {
  return body.length === 0 ? [] : [heading, "-".repeat(heading.length), ...indent(body)];
}

/** Parts 4 and 5: the parameters in force and the start. */
export function openingLines({ settings, variables }: AnyStart): string[] {
  const { tuning, ...main } = { tuning: {}, ...settings };
  const parameters = [
    ...Object.entries(main),
    ...Object.entries<number>({ ...tuning }).map(([name, value]) => [`tuning.${name}`, value] as const),
  ];
  return paragraphs(
    section("Parameters", facts(parameters)),
    section(
      "Start",
      table(variables, [
        words("Variable", ({ name }) => name),
        numbers("Value", ({ start }) => start, PRECISE),
        ...boundColumns(),
      ]),
    ),
  );
}

/** Parts 6 to 17: the outcome. */
export function closingLines(
  start: AnyStart,
  finish: AnyFinish,
  cpuSeconds: number | undefined,
  notices: readonly NoticeEvent[],
): string[] {
  const { status, termination, f } = finish.result;
  const aim = start.maximize ? "maximised" : "minimised";
  return paragraphs(
    section("Termination", [`Status ${status}, code ${termination.code}`, ...wrap(explain(termination))]),
    section("Final point", finalFigures(finish, cpuSeconds)),
    section("Objective", [`f = ${formatNumber(f, PRECISE)}`, ...wrap(`(${start.objectiveName}, ${aim})`)]),
    section("Variables", table(variablesAtEnd(start, finish), quantityColumns("Variable"))),
    constraintSections(start, finish),
    finish.type === "finish" ? sqpSections(start, finish, notices) : section("Run statistics", facts(costs(finish))),
  );
}

/** Parts 15 to 17, which are about the inside of SQP. */
function sqpSections(start: AnyStart, finish: FinishEvent, notices: readonly NoticeEvent[]): string[] {
  return paragraphs(
    section("Evaluations", evaluationLines(start, finish)),
    section(
      "Condition estimates",
      facts([
        ["Binding gradients", formatNumber(finish.gradientCondition, ROUGH)],
        ["Factor of the Hessian approximation", formatNumber(finish.hessianCondition, ROUGH)],
      ]),
    ),
    section("Run statistics", statistics(finish, notices)),
  );
}

function boundColumns(): Column<{ lower: number; upper: number }>[] {
  return [numbers("Lower", ({ lower }) => formatBound(lower)), numbers("Upper", ({ upper }) => formatBound(upper))];
}

function quantityColumns(heading: string): Column<Quantity>[] {
  return [
    words(heading, ({ name }) => name),
    numbers("Value", ({ value }) => value, PRECISE),
    ...boundColumns(),
    words("State", ({ state }) => state),
    numbers("Multiplier", ({ multiplier }) => multiplier),
  ];
}

function finalFigures(finish: AnyFinish, cpuSeconds: number | undefined): string[] {
  const time = (seconds: number): string => `${formatNumber(seconds, ROUGH)} s`;
  return facts([
    ["Optimality", finish.result.optimality],
    ["Largest relative violation", finish.result.violation],
    ...(finish.type === "finish" ? sqpFigures(finish) : []),
    ...(cpuSeconds === undefined ? [] : [["CPU time", time(cpuSeconds)] as const]),
    ["Elapsed time", time(finish.seconds)],
  ]);
}

function sqpFigures(finish: FinishEvent): [string, number | string][] {
  return [
    ["Scale on f", finish.objectiveScale || "0 (the search for a nearly feasible point did not end)"],
    ["Norm of the objective's gradient", finish.gradientNorm],
    ["Norm of the Lagrangian's gradient", finish.lagrangianGradientNorm],
    ["Sum of violations", finish.infeasibility],
    ["Most negative multiplier", finish.negativeMultiplier],
  ];
}

function constraintSections(start: AnyStart, finish: AnyFinish): string[] {
  const rows = rowsAtEnd(start, finish);
  const columns: Column<(typeof rows)[number]>[] = [
    ...quantityColumns("Constraint"),
    numbers("Gradient norm", ({ gradientNorm }) => gradientNorm ?? "", ROUGH),
  ];
  const notable = rows.filter(({ state }) => state !== "");
  const hardToFind = rows.length > ROWS_AT_A_GLANCE && notable.length < rows.length / 2;
  return paragraphs(
    section(`Binding or violated constraints (${notable.length})`, hardToFind ? table(notable, columns) : []),
    section("Constraints", table(rows, columns)),
  );
}

/** Neighbours with equal counts share a line, which makes a family of thousands of rows a few lines. */
function evaluationLines(start: AnyStart, { result: { evaluations } }: FinishEvent): string[] {
  const runs: (Evaluations["objective"] & { first: string; last: string; size: number })[] = [];
  for (const { name, group, index } of start.rows) {
    if (group === "A") continue; // A matrix is not called.
    const { values, gradients } = evaluations[group][index];
    const run = runs.at(-1);
    if (run?.values === values && run.gradients === gradients) Object.assign(run, { last: name, size: run.size + 1 });
    else runs.push({ values, gradients, first: name, last: name, size: 1 });
  }
  const objective = { ...evaluations.objective, first: start.objectiveName, last: "", size: 1 };
  return table(
    [objective, ...runs],
    [
      words("Function", ({ first }) => first),
      words("Up to", ({ last, size }) => (size > 1 ? `${last} (${count(size, "row")})` : "")),
      numbers("Values", ({ values }) => String(values)),
      numbers("Gradients", ({ gradients }) => String(gradients)),
    ],
  );
}

function costs({ result: { iterations, evaluations } }: AnyFinish): [string, number][] {
  return [
    ["Iterations", iterations],
    ["Points evaluated", evaluations.values],
    ["Points with gradients", evaluations.gradients],
  ];
}

function statistics(finish: FinishEvent, notices: readonly NoticeEvent[]): string[] {
  const { history } = finish.result;
  const steps = (test: (step: Step) => boolean): number => history.filter(test).length;
  return facts([
    ...costs(finish),
    ["Steps that reduced the violation alone", steps((step) => step.phase === -1)],
    ["Singular steps", steps((step) => step.singular)],
    ["Shortened steps", steps((step) => step.stepSize < 1)],
    ["Hessian updates", steps((step) => step.update !== "skipped" && step.update !== "restart")],
    ["Skipped updates", steps((step) => step.update === "skipped" && step.phase !== -1)],
    ["Restarts", notices.filter(({ kind }) => kind === "restart").length],
    ["Falls of the penalty weights", history.at(-1)?.weightDecreases ?? 0],
  ]);
}
