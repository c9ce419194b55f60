import { PREPARE } from "../solvable.ts";
import { readBounds } from "./bounds.ts";
import type { AnyProblem, CheckedVariables } from "./checked-problem.ts";
import { checkFieldNames, PROBLEM_NAMES } from "./field-names.ts";
import { isVector, ProblemError, refuse } from "./problem-error.ts";
import { checkLength, finiteVector } from "./vectors.ts";

/** Where messages say that the number of variables comes from. */
export const X0_HAS = "x0 has";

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

/** Checks and copies all of a problem but its functions and rows, in O(n). */
export function checkVariables(problem: AnyProblem): CheckedVariables {
  if (typeof problem !== "object" || problem === null) refuse("the problem", "an object", problem);
  checkFieldNames(problem, PROBLEM_NAMES);
  const { x0, maximize = false, name } = problem;
  if (x0 === undefined && PREPARE in problem)
    throw new ProblemError("a Model is solved by solve, solveAsync or multistart");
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
  return {
    n,
    x0: finiteVector("x0", x0, n, X0_HAS),
    lower,
    upper,
    sense: maximize ? -1 : 1,
    name,
    variableNames,
    scale: readScale(problem.scale, n),
  };
}
