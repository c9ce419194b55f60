import type { AsyncProblem } from "../api/problem.ts";
import { CheckedFunction, type CheckedProblem } from "./checked-problem.ts";
import { checkFieldNames, FUNCTION_NAMES, PROBLEM_NAMES } from "./field-names.ts";
import { isRecord, isVector, ProblemError, refuse } from "./problem-error.ts";
import { checkLength, finiteVector } from "./vectors.ts";

const FUNCTION_FIELDS = ["objective", "equalities", "inequalities", "constraints"] as const;

const X0_HAS = "x0 has";

function isBound(value: unknown, absent: number): value is number {
  return typeof value === "number" && (Number.isFinite(value) || value === absent);
}

function readBounds(field: string, value: unknown, length: number, measure: string, absent: number): number[] {
  if (value !== undefined) checkLength(field, value, length, measure);
  const bounds: number[] = new Array(length);
  for (let j = 0; j < length; j++) {
    const entry = value === undefined ? absent : value[j];
    if (!isBound(entry, absent)) refuse(`${field}[${j}]`, `a number or ${absent}`, entry);
    bounds[j] = entry;
  }
  return bounds;
}

function readFunction(fn: CheckedFunction, given: unknown): CheckedFunction {
  if (typeof given === "function") {
    fn.value = given as CheckedFunction["value"];
    return fn;
  }
  if (!isRecord(given)) refuse(fn.field, "a function or { value, gradient }", given);
  const { value, gradient, linear = false, name } = given;
  if (name !== undefined && typeof name !== "string") refuse(`${fn.field}.name`, "a string", name);
  fn.givenName = name;
  checkFieldNames(given, FUNCTION_NAMES, fn);
  if (typeof value !== "function") refuse(`value of ${fn.label}`, "a function", value);
  if (gradient !== undefined && typeof gradient !== "function") {
    refuse(`gradient of ${fn.label}`, "a function", gradient);
  }
  if (typeof linear !== "boolean") refuse(`linear of ${fn.label}`, "true or false", linear);
  fn.owner = given;
  fn.value = value as CheckedFunction["value"];
  fn.gradient = gradient as CheckedFunction["gradient"];
  fn.linear = linear;
  return fn;
}

function setSides(row: CheckedFunction, lower: unknown, upper: unknown): void {
  if (!isBound(lower, -Infinity)) refuse(`lower of ${row.label}`, "a number or -Infinity", lower);
  if (!isBound(upper, Infinity)) refuse(`upper of ${row.label}`, "a number or Infinity", upper);
  if (lower > upper) {
    throw new ProblemError(`the lower bound of ${row.label}, ${lower}, is above its upper bound, ${upper}`);
  }
  row.lower = lower;
  row.upper = upper;
}

function readRows(group: "equalities" | "inequalities" | "constraints", list: unknown, rows: CheckedFunction[]): void {
  if (list === undefined) return;
  if (!Array.isArray(list)) refuse(group, "an array", list);
  for (let i = 0; i < list.length; i++) {
    const row = readFunction(new CheckedFunction(group, i), list[i]);
    const { lower, upper } = list[i];
    if (group === "constraints") {
      if (lower === undefined && upper === undefined) throw new ProblemError(`${row.label} needs a lower or an upper`);
      setSides(row, lower === undefined ? -Infinity : lower, upper === undefined ? Infinity : upper);
    } else if (lower !== undefined || upper !== undefined) {
      throw new ProblemError(`${row.label} has a lower or an upper, so it belongs in constraints`);
    } else setSides(row, 0, group === "equalities" ? 0 : Infinity);
    rows.push(row);
  }
}

function readMatrix(A: unknown, n: number): number[][] {
  if (Array.isArray(A)) return Array.from(A, (row, i) => finiteVector(`A[${i}]`, row, n, X0_HAS));
  if (!isRecord(A) || !Array.isArray(A.shape)) refuse("A", "an array of rows or { shape, data }", A);
  const [m, columns] = A.shape;
  if (!Number.isInteger(m) || m < 0) refuse("A.shape[0]", "a count of rows", m);
  if (columns !== n) refuse("A.shape[1]", `${n}, the length of x0`, columns);
  const data = finiteVector("A.data", A.data, m * n, "its shape needs");
  return Array.from({ length: m }, (_, i) => data.slice(i * n, (i + 1) * n));
}

function readLinearRows({ A, lowerA, upperA }: AsyncProblem, n: number, rows: CheckedFunction[]): void {
  if (A === undefined && lowerA === undefined && upperA === undefined) return;
  const matrix = readMatrix(A, n);
  if (matrix.length > 0 && lowerA === undefined && upperA === undefined) {
    throw new ProblemError("A needs a lowerA or an upperA");
  }
  const lower = readBounds("lowerA", lowerA, matrix.length, "the rows of A number", -Infinity);
  const upper = readBounds("upperA", upperA, matrix.length, "the rows of A number", Infinity);
  for (let i = 0; i < matrix.length; i++) {
    const row = new CheckedFunction("A", i);
    row.coefficients = matrix[i];
    row.linear = true;
    setSides(row, lower[i], upper[i]);
    rows.push(row);
  }
}

function readNames(names: unknown, n: number): readonly string[] | undefined {
  if (names === undefined) return undefined;
  checkLength("variableNames", names, n, X0_HAS);
  for (let j = 0; j < n; j++) if (typeof names[j] !== "string") refuse(`variableNames[${j}]`, "a string", names[j]);
  return names as readonly string[];
}

function readScale(given: unknown, n: number): number[] | undefined {
  if (given === undefined) return undefined;
  const scale = finiteVector("scale", given, n, X0_HAS);
  for (let j = 0; j < n; j++) if (scale[j] <= 0) refuse(`scale[${j}]`, "positive", scale[j]);
  return scale;
}

function readObjective(problem: AsyncProblem): CheckedFunction {
  const objective = new CheckedFunction("objective", 0);
  if (problem.evaluate === undefined) return readFunction(objective, problem.objective);
  if (typeof problem.evaluate !== "function") refuse("evaluate", "a function", problem.evaluate);
  const clash = FUNCTION_FIELDS.find((field) => problem[field] !== undefined);
  if (clash) throw new ProblemError(`evaluate takes the place of ${clash}; give only one of them`);
  return objective;
}

/** Checks and copies a problem, without evaluating anything. */
export function checkProblem(problem: AsyncProblem): CheckedProblem {
  if (typeof problem !== "object" || problem === null) refuse("the problem", "an object", problem);
  checkFieldNames(problem, PROBLEM_NAMES);
  const { x0, maximize = false, name } = problem;
  if (!isVector(x0) || x0.length === 0) refuse("x0", "an array with a number for each variable", x0);
  if (typeof maximize !== "boolean") refuse("maximize", "true or false", maximize);
  if (name !== undefined && typeof name !== "string") refuse("name", "a string", name);

  const n = x0.length;
  const variableNames = readNames(problem.variableNames, n);
  const lower = readBounds("lower", problem.lower, n, X0_HAS, -Infinity);
  const upper = readBounds("upper", problem.upper, n, X0_HAS, Infinity);
  for (let j = 0; j < n; j++) {
    if (lower[j] <= upper[j]) continue;
    const variable = variableNames ? ` for ${JSON.stringify(variableNames[j])}` : "";
    throw new ProblemError(`lower[${j}] = ${lower[j]} is above upper[${j}] = ${upper[j]}${variable}`);
  }

  const objective = readObjective(problem);
  const rows: CheckedFunction[] = [];
  readRows("equalities", problem.equalities, rows);
  readRows("inequalities", problem.inequalities, rows);
  readRows("constraints", problem.constraints, rows);
  readLinearRows(problem, n, rows);
  return {
    n,
    x0: finiteVector("x0", x0, n, X0_HAS),
    lower,
    upper,
    objective,
    rows,
    evaluate: problem.evaluate?.bind(problem),
    sense: maximize ? -1 : 1,
    name,
    variableNames,
    scale: readScale(problem.scale, n),
  };
}
