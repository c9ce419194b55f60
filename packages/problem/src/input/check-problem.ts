import { readBound, readBounds, refuseBound } from "./bounds.ts";
import { checkVariables, X0_HAS } from "./check-variables.ts";
import { type AnyProblem, CheckedFunction, type CheckedProblem, isMarkedScalar } from "./checked-problem.ts";
import { checkFieldNames, FUNCTION_NAMES } from "./field-names.ts";
import { isRecord, isVector, ProblemError, refuse } from "./problem-error.ts";
import { finiteVector } from "./vectors.ts";

const FUNCTION_FIELDS = ["objective", "equalities", "inequalities", "constraints"] as const;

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
  fn.isScalar = isMarkedScalar(value);
  return fn;
}

/** Checks the bounds of a row, and gives them to it. One that is left out does not bind. */
export function setSides(row: CheckedFunction, givenLower: unknown, givenUpper: unknown): void {
  const lower = readBound(givenLower ?? null, -Infinity);
  const upper = readBound(givenUpper ?? null, Infinity);
  if (Number.isNaN(lower)) refuseBound(`lower of ${row.label}`, givenLower, -Infinity);
  if (Number.isNaN(upper)) refuseBound(`upper of ${row.label}`, givenUpper, Infinity);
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
      if (isVector(lower) || isVector(upper)) row.sidesOfEach = { lower, upper };
      else setSides(row, lower, upper);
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

function readLinearRows({ A, lowerA, upperA }: AnyProblem, n: number, rows: CheckedFunction[]): void {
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

function readObjective(problem: AnyProblem): CheckedFunction {
  const objective = new CheckedFunction("objective", 0);
  if (problem.evaluate === undefined) return readFunction(objective, problem.objective);
  if (typeof problem.evaluate !== "function") refuse("evaluate", "a function", problem.evaluate);
  const clash = FUNCTION_FIELDS.find((field) => problem[field] !== undefined);
  if (clash) throw new ProblemError(`evaluate takes the place of ${clash}; give only one of them`);
  return objective;
}

/** Checks and copies a problem, without evaluating anything. */
export function checkProblem(problem: AnyProblem): CheckedProblem {
  const { n, x0, lower, upper, sense, name, variableNames, scale } = checkVariables(problem);
  const objective = readObjective(problem);
  const rows: CheckedFunction[] = [];
  readRows("equalities", problem.equalities, rows);
  readRows("inequalities", problem.inequalities, rows);
  readRows("constraints", problem.constraints, rows);
  readLinearRows(problem, n, rows);
  const evaluate = problem.evaluate?.bind(problem);
  return { n, x0, lower, upper, sense, name, variableNames, scale, objective, rows, evaluate };
}
