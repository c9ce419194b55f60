import type { QpMultipliers, QpResult, QpStatus } from "../api/result.ts";
import type { ProximalSolver } from "./proximal-solver.ts";

/** A plain array of the entries from `start` to `end`, with no negative zero. */
function toArray(source: Float64Array, start: number, end: number): number[] {
  const array = new Array<number>(end - start);
  for (let k = start; k < end; k++) array[k - start] = source[k] + 0;
  return array;
}

function split(source: Float64Array, n: number): QpMultipliers {
  return { A: toArray(source, n, source.length), bounds: toArray(source, 0, n) };
}

function largestMagnitude(vector: Float64Array): number {
  return vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

function nonzeroIndices(weights: number[]): number[] {
  return weights.flatMap((weight, i) => (weight === 0 ? [] : [i]));
}

/** Copies what a solve has left in the solver's workspace into a result. */
export function resultOf(solver: ProximalSolver, status: QpStatus, iterations: number): QpResult {
  const { x, y, f, violation } = solver.iterate;
  const n = x.length;
  const result: QpResult = {
    status,
    success: status === "optimal",
    x: toArray(x, 0, n),
    f,
    multipliers: split(y, n),
    violation,
    iterations,
  };
  if (status === "infeasible") {
    const { weights } = solver.subproblem.conflict;
    const largest = largestMagnitude(weights);
    const certificate = split(
      weights.map((weight) => weight / largest),
      n,
    );
    result.certificate = certificate;
    result.conflict = { A: nonzeroIndices(certificate.A), bounds: nonzeroIndices(certificate.bounds) };
  } else if (status === "unbounded") {
    const { ray } = solver.face;
    const largest = largestMagnitude(ray);
    result.ray = Array.from(ray, (entry) => entry / largest + 0);
  }
  return result;
}
