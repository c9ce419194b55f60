import {
  checkFieldNames,
  checkLength,
  describe,
  type FieldNames,
  finiteVector,
  isRecord,
  isThenable,
  isVector,
  needsAsync,
  ProblemError,
  refuse,
} from "@karush/problem/internal";
import type { CurveProblem, LeastSquaresProblem } from "../api/problem.ts";
import { checkFit, fitNames, readSigma, sharedFields } from "./check-fit.ts";

const CURVE_NAMES = fitNames(
  "model",
  "gradient",
  ["data"],
  [
    ["residuals", "leastSquares, or model and data"],
    ["sigma", "data.sigma"],
    ["weights", "data.sigma, which is 1 / √weight"],
  ],
);

const DATA_NAMES: FieldNames = {
  owner: "data",
  known: new Set(["x", "y", "sigma"]),
  foreign: new Map([["weights", "sigma, which is 1 / √weight"]]),
};

/** An input is a number, an array of numbers, or an object, which only the model understands. */
function checkInput(input: unknown, i: number): void {
  if (Number.isFinite(input)) return;
  if (typeof input !== "object" || input === null)
    refuse(`data.x[${i}]`, "a finite number, an array or an object", input);
  if (input instanceof Date && Number.isNaN(input.getTime())) throw new ProblemError(`data.x[${i}] is an invalid Date`);
  for (const key in input) {
    const entry: unknown = input[key as keyof typeof input];
    const isWrong =
      (isVector(input) || typeof entry === "number") && typeof entry !== "object" && !Number.isFinite(entry);
    if (isWrong) refuse(`data.x[${i}]${isVector(input) ? `[${key}]` : `.${key}`}`, "a finite number", entry);
  }
}

function notANumber(value: unknown, i: number): ProblemError {
  if (isThenable(value)) return needsAsync("model", value);
  return new ProblemError(`model returned ${describe(value)} for data.x[${i}], not a number`);
}

/** Checks a curve's data, and states its fit as one of residuals: the model less the data. */
export function residualsOfCurve<Input>(curve: CurveProblem<Input>): LeastSquaresProblem {
  checkFit(curve, CURVE_NAMES, "model", "gradient");
  const { data, model, gradient, loss, lossScale, absoluteSigma } = curve;
  if (!isRecord(data)) refuse("data", "{ x, y }", data);
  checkFieldNames(data, DATA_NAMES);
  const inputs = data.x;
  if (!isVector(inputs) || inputs.length === 0) refuse("data.x", "an array with an entry for each point", inputs);
  const m = inputs.length;
  for (let i = 0; i < m; i++) checkInput(inputs[i], i);
  const y = finiteVector("data.y", data.y, m, "data.x has");
  const sigma = readSigma("data.sigma", data.sigma);
  if (typeof sigma === "object") checkLength("data.sigma", sigma, m, "data.x has");

  const values = new Float64Array(m);
  const residuals = (parameters: number[]): Float64Array => {
    for (let i = 0; i < m; i++) {
      const value = model.call(curve, inputs[i], parameters);
      if (typeof value !== "number") throw notANumber(value, i);
      values[i] = value - y[i];
    }
    return values;
  };
  let entries: Float64Array | undefined;
  const jacobian = (parameters: number[]): { shape: number[]; data: Float64Array } => {
    const n = parameters.length;
    entries ??= new Float64Array(m * n);
    for (let i = 0; i < m; i++) {
      const row = gradient?.call(curve, inputs[i], parameters);
      if (row?.length !== n) checkLength(`the gradient for data.x[${i}]`, row, n, "x0 has");
      for (let j = 0; j < n; j++) {
        if (typeof row[j] !== "number") refuse(`entry ${j} of the gradient for data.x[${i}]`, "a number", row[j]);
        entries[i * n + j] = row[j];
      }
    }
    return { shape: [m, n], data: entries };
  };
  return Object.assign(sharedFields(curve), {
    loss,
    lossScale,
    options: Reflect.get(curve, "options"),
    absoluteSigma,
    sigma,
    residuals,
    jacobian: gradient && jacobian,
  });
}
