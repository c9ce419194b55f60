import {
  count,
  formatBound,
  formatNumber,
  indent,
  joinLines,
  numbers,
  paragraphs,
  printable,
  type Quantity,
  rowsAtEnd,
  shortTable,
  variablesAtEnd,
  words,
} from "@karush/report/internal";
import {
  type AsyncProblem,
  checkGradientsAsync,
  type FinishEvent,
  type GradientCheck,
  minimizeAsync,
  type StartEvent,
} from "@karush/sqp";
import { InputError } from "../errors.ts";
import { tellNotices } from "../io/terminal.ts";
import { loadProblem } from "../problems/load.ts";
import { forEachFile, type Outcome } from "./each-file.ts";

export interface CheckFlags {
  json?: boolean;
  data?: string;
  functionPrecision?: number;
}

/** The problem at its start. */
interface Survey {
  f: number;
  variables: Quantity[];
  constraints: Quantity[];
  linearRows: number;
}

export function checkCommand(files: readonly string[], flags: CheckFlags): Promise<number> {
  return forEachFile(files, flags.json, (file) => checkFile(file, flags));
}

async function checkFile(file: string, flags: CheckFlags): Promise<Outcome> {
  const { problem, name, options, conflict, notices } = await loadProblem(file, flags.data);
  tellNotices({ notices }, file);
  if (conflict) throw new InputError(conflict.message);
  const survey = await surveyStart(problem);
  const functionPrecision = flags.functionPrecision ?? options?.functionPrecision;
  const undefinedAtStart = [{ name: "the objective", value: survey.f }, ...survey.constraints]
    .filter(({ value }) => !Number.isFinite(value))
    .map((quantity) => quantity.name);
  const check: GradientCheck =
    undefinedAtStart.length === 0
      ? await checkGradientsAsync(problem, { functionPrecision })
      : { ok: false, x: survey.variables.map(({ value }) => value), checked: 0, mismatches: [] };
  return {
    success: check.ok,
    fields: { ...check, f: survey.f, constraints: survey.constraints.map(({ name, value }) => ({ name, value })) },
    text: () =>
      joinLines([
        `${printable(name)}: ${verdict(check, undefinedAtStart)}`,
        ...indent(paragraphs(mismatchLines(check), surveyLines(survey))),
      ]),
  };
}

/** A solve of no steps evaluates the start exactly as a real one does, whichever form the problem has. */
async function surveyStart(problem: AsyncProblem): Promise<Survey> {
  const events: { start?: StartEvent; finish?: FinishEvent } = {};
  await minimizeAsync(problem, {
    maxIterations: 0,
    observer: (event) => Object.assign(events, { [event.type]: event }),
  });
  const { start, finish } = events as Required<typeof events>;
  return {
    f: finish.result.f,
    variables: variablesAtEnd(start, finish),
    constraints: rowsAtEnd(start, finish),
    linearRows: start.rows.filter(({ linear }) => linear).length,
  };
}

function verdict({ checked, mismatches }: GradientCheck, undefinedAtStart: readonly string[]): string {
  if (undefinedAtStart.length > 0) return `${printable(undefinedAtStart[0])} has no finite value at the start`;
  const wrong = new Set(mismatches.map(({ name }) => name)).size;
  if (wrong > 0) return `${count(wrong, "gradient")} of ${checked} ${wrong === 1 ? "is" : "are"} wrong`;
  if (checked === 0) return "no gradients are given, so there are none to check";
  return `${count(checked, "gradient")} checked against differences, none wrong`;
}

function mismatchLines({ mismatches }: GradientCheck): string[] {
  return shortTable(mismatches, [
    words("Function", ({ name }) => name),
    words("Variable", ({ variable }) => variable),
    numbers("Index", ({ index }) => index),
    numbers("Given", ({ given }) => given),
    numbers("By differences", ({ estimate }) => estimate),
  ]);
}

function surveyLines({ f, variables, constraints, linearRows }: Survey): string[] {
  const equalities = constraints.filter(({ lower, upper }) => lower === upper).length;
  const violated = constraints.filter(({ state }) => state === "VIOLATED").length;
  const size = `${count(variables.length, "variable")}, ${count(constraints.length, "constraint")}`;
  return paragraphs(
    [
      `${size} (equalities: ${equalities}, linear: ${linearRows})`,
      `At the start, f = ${formatNumber(f)}, with ${count(violated, "constraint")} violated`,
    ],
    startLines("Variable", variables),
    startLines("Constraint", constraints),
  );
}

function startLines(heading: string, quantities: readonly Quantity[]): string[] {
  return shortTable(quantities, [
    words(heading, ({ name }) => name),
    numbers("Start", ({ value }) => value),
    numbers("Lower", ({ lower }) => formatBound(lower)),
    numbers("Upper", ({ upper }) => formatBound(upper)),
    words("", ({ state }) => (state === "VIOLATED" ? "violated" : "")),
  ]);
}
