import type { Termination } from "@karush/problem";
import { type AnyFinish, type AnyStart, methodOf } from "./events.ts";
import { type Quantity, rowsAtEnd, variablesAtEnd, violationOf } from "./quantities.ts";
import { numbers, shortTable, words } from "./table.ts";
import { count, formatNumber, indent, joinLines, paragraphs, printable, ROUGH, wrap } from "./text.ts";

const METHOD_NAMES = { sqp: "SQP", interior: "the interior-point method", sparse: "the sparse QP solver" };

/** What a summary tells, whichever solver found it. */
export interface Answer {
  name: string;
  status: string;
  f: number;
  /** Lines of figures, which go under f. */
  figures: readonly string[];
  /** Why there is no success, and what to do. */
  explanation: string;
  variables: readonly Quantity[];
  rows: readonly Quantity[];
}

/** The reason for stopping and the advice, as sentences. */
export function explain({ message, advice }: Termination): string {
  return `${message.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".")} ${advice}`;
}

export function formatAnswer({ name, status, f, figures, explanation, variables, rows }: Answer): string {
  const violated = rows.filter(({ state }) => state === "VIOLATED").sort((a, b) => violationOf(b) - violationOf(a));
  const binding = rows.filter(({ state }) => state !== "VIOLATED" && state !== "");
  const body = paragraphs(
    [`f = ${formatNumber(f)}`, ...figures],
    wrap(explanation),
    shortList("Variable", variables),
    shortList("Violated constraint", violated),
    shortList("Binding constraint", binding),
  );
  return joinLines([`${printable(name)}: ${status}`, ...indent(body)]);
}

export function summarise(name: string, start: AnyStart, finish: AnyFinish, methodsTried: number): string {
  const { status, f, violation, optimality, termination, iterations, evaluations } = finish.result;
  const stationarity = Number.isNaN(optimality) ? "" : `, optimality ${formatNumber(optimality, ROUGH)}`;
  return formatAnswer({
    name,
    status,
    f,
    figures: [
      `violation ${formatNumber(violation, ROUGH)}${stationarity}`,
      `${count(iterations, "iteration")}, ${count(evaluations.values, "evaluation")}, ${formatNumber(finish.seconds, ROUGH)} s`,
      ...methodLines(finish, methodsTried),
    ],
    explanation: status === "optimal" ? "" : explain(termination),
    variables: variablesAtEnd(start, finish),
    rows: rowsAtEnd(start, finish),
  });
}

/** SQP alone is what most small problems get, and goes without saying. */
function methodLines(finish: AnyFinish, methodsTried: number): string[] {
  const method = methodOf(finish);
  if (methodsTried > 1) return [`by ${METHOD_NAMES[method]}, the best of ${methodsTried} methods tried`];
  return method === "sqp" ? [] : [`by ${METHOD_NAMES[method]}`];
}

function shortList(heading: string, quantities: readonly Quantity[]): string[] {
  return shortTable(quantities, [
    words(heading, ({ name }) => name),
    numbers("Value", ({ value }) => value),
    words("State", ({ state }) => state),
    numbers("Multiplier", ({ state, multiplier }) => (state === "" ? "" : multiplier)),
  ]);
}
