import type { QpFile } from "@karush/model";
import type { QpResult } from "@karush/qp";

/** The answer to a file in which a lower bound lies above its upper one. To the solvers that is a caller's mistake. */
export function crossedBounds({ c, lowerA, upperA, lower, upper }: QpFile["qp"]): QpResult | undefined {
  const conflict = { A: findCrossed(lowerA, upperA), bounds: findCrossed(lower, upper) };
  if (conflict.A.length + conflict.bounds.length === 0) return undefined;
  const zeros = ({ length }: Float64Array): number[] => new Array(length).fill(0);
  const multipliers = { A: zeros(lowerA), bounds: zeros(c) };
  return {
    status: "infeasible",
    success: false,
    x: zeros(c),
    f: 0,
    multipliers,
    violation: Infinity,
    iterations: 0,
    conflict,
  };
}

function findCrossed(lower: Float64Array, upper: Float64Array): number[] {
  const crossed: number[] = [];
  for (let k = 0; k < lower.length; k++) if (lower[k] > upper[k]) crossed.push(k);
  return crossed;
}
