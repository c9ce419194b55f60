import type { QpMultipliers, QpResult, QpStatus } from "@karush/qp";
import { clamp, type PrimalDual, Products } from "../program/program.ts";
import type { ScaledProgram } from "../program/scaling.ts";
import { dot, largest } from "../program/vectors.ts";

/** How a solve ended, in the scaled program's units. */
export interface Outcome {
  status: QpStatus;
  point: PrimalDual;
  certificate?: Float64Array;
  ray?: Float64Array;
}

/** f and the violation at x, in the caller's units. */
export function summarize(program: ScaledProgram, x: Float64Array): Pick<QpResult, "f" | "violation"> {
  const { n, c, units, objectiveUnit } = program;
  const { values, Hx } = new Products(program).at({ x, y: new Float64Array(units.length) });
  let violation = 0;
  for (let i = n; i < values.length; i++) {
    const nearest = clamp(program, i, values[i]);
    violation = Math.max(violation, Math.abs(values[i] - nearest) / Math.max(1 / units[i], Math.abs(nearest)));
  }
  return { f: objectiveUnit * (dot(c, x) + dot(Hx, x) / 2), violation };
}

/** A plain array of `length` entries, with no negative zero. */
function list(length: number, entry: (k: number) => number): number[] {
  const array = new Array<number>(length);
  for (let k = 0; k < length; k++) array[k] = entry(k) + 0;
  return array;
}

function nonzeroIndices(weights: number[]): number[] {
  return weights.flatMap((weight, i) => (weight === 0 ? [] : [i]));
}

export function resultOf(program: ScaledProgram, outcome: Outcome, iterations: number): QpResult {
  const { n, m, units, objectiveUnit } = program;
  const { status, point } = outcome;
  const success = status === "optimal";
  const split = (entry: (i: number) => number): QpMultipliers => ({
    A: list(m, (i) => entry(n + i)),
    bounds: list(n, entry),
  });
  const { f, violation } = summarize(program, point.x);
  const x = list(n, (j) => point.x[j] * units[j]);
  const multipliers = split((i) => (success ? (point.y[i] * objectiveUnit) / units[i] : 0));
  const result: QpResult = { status, success, x, f, multipliers, violation, iterations };
  if (outcome.certificate) {
    const weights = outcome.certificate.map((weight, i) => weight / units[i]);
    const most = largest(weights);
    const certificate = split((i) => weights[i] / most);
    result.certificate = certificate;
    result.conflict = { A: nonzeroIndices(certificate.A), bounds: nonzeroIndices(certificate.bounds) };
  }
  if (outcome.ray) {
    const ray = outcome.ray.map((entry, j) => entry * units[j]);
    const most = largest(ray);
    result.ray = list(n, (j) => ray[j] / most);
  }
  return result;
}
