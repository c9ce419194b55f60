import type { QpMultipliers, QpResult, QpStatus } from "@karush/qp";
import { dot, maxNorm } from "../../kernels/vectors.ts";
import { clamp, type PrimalDual, Products } from "../program/program.ts";
import type { ScaledProgram } from "../program/scaling.ts";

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

/** A plain array of the entries times `factor`, in the caller's units, with no negative zero. */
function unscaled(vector: Float64Array, factor: number, units: Float64Array, areWeights: boolean): number[] {
  const array = new Array<number>(vector.length);
  for (let k = 0; k < vector.length; k++)
    array[k] = vector[k] * (areWeights ? factor / units[k] : factor * units[k]) + 0;
  return array;
}

function nonzeroIndices(weights: number[]): number[] {
  return weights.flatMap((weight, i) => (weight === 0 ? [] : [i]));
}

export function resultOf(program: ScaledProgram, outcome: Outcome, iterations: number): QpResult {
  const { n, units, objectiveUnit } = program;
  const { status, point, certificate, ray } = outcome;
  const success = status === "optimal";
  const split = (weights: Float64Array, factor: number): QpMultipliers => ({
    A: unscaled(weights.subarray(n), factor, units.subarray(n), true),
    bounds: unscaled(weights.subarray(0, n), factor, units, true),
  });
  const { f, violation } = summarize(program, point.x);
  const x = unscaled(point.x, 1, units, false);
  const multipliers = split(success ? point.y : new Float64Array(units.length), objectiveUnit);
  const result: QpResult = { status, success, x, f, multipliers, violation, iterations };
  if (certificate) {
    const most = maxNorm(certificate.map((weight, i) => weight / units[i]));
    const { A, bounds } = split(
      certificate.map((weight) => weight / most),
      1,
    );
    result.certificate = { A, bounds };
    result.conflict = { A: nonzeroIndices(A), bounds: nonzeroIndices(bounds) };
  }
  if (ray) {
    const most = maxNorm(ray.map((entry, j) => entry * units[j]));
    result.ray = unscaled(
      ray.map((entry) => entry / most),
      1,
      units,
      false,
    );
  }
  return result;
}
