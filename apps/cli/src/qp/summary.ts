import type { QpFile } from "@karush/model";
import type { QpResult, QpStatus } from "@karush/qp";
import { count, formatAnswer, formatNumber, type Quantity, ROUGH, withState } from "@karush/report/internal";
import type { QpMethod } from "./method.ts";

/** A row that misses its bound by less than this is shown as binding, and not as violated. */
const ROUNDING = 1e-8;
const MOST_NAMES = 20;

const EXPLANATIONS: Record<QpStatus, string> = {
  optimal: "",
  infeasible: "These cannot all hold:",
  unbounded: "f improves without limit along a feasible ray, which moves these variables:",
  nonconvex: "H is not positive semidefinite (under MAX, negative semidefinite). karush solve finds local optima.",
  limit: "The solve was stopped, or reached its limit on iterations or time.",
  failed: "Rounding errors kept every check from passing. Rescale the problem, or raise --tolerance.",
};

export function summariseQp(name: string, file: QpFile, result: QpResult, method: QpMethod, seconds: number): string {
  const { qp, variableNames, rowNames } = file;
  const { status, f, x, multipliers, conflict, ray } = result;
  const variables = quantities(x, qp.lower, qp.upper, multipliers.bounds, (j) => variableNames?.[j] ?? `x[${j}]`);
  const activities = times(qp.A, x);
  const rows = quantities(activities, qp.lowerA, qp.upperA, multipliers.A, (i) => rowNames?.[i] ?? `A[${i}]`);
  const culprits = [
    ...(conflict?.A.map((i) => rows[i].name) ?? []),
    ...(conflict?.bounds.map((j) => `the bounds of ${variables[j].name}`) ?? []),
    ...variables.filter((_, j) => ray?.[j]).map((variable) => variable.name),
  ];
  const more = culprits.length > MOST_NAMES ? ` and ${culprits.length - MOST_NAMES} more` : "";
  return formatAnswer({
    name,
    status,
    f,
    figures: [
      `violation ${formatNumber(result.violation, ROUGH)}`,
      `${count(result.iterations, "iteration")} of the ${method} solver, ${formatNumber(seconds, ROUGH)} s`,
    ],
    explanation: `${EXPLANATIONS[status]} ${culprits.slice(0, MOST_NAMES).join(", ")}${more}`,
    variables,
    rows,
  });
}

function quantities(
  values: readonly number[],
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  multipliers: readonly number[],
  nameOf: (index: number) => string,
): Quantity[] {
  return values.map((value, i) => {
    const bounds = { lower: lower[i], upper: upper[i] };
    return withState({ name: nameOf(i), value, ...bounds, multiplier: multipliers[i] }, ROUNDING);
  });
}

function times({ shape, rows, cols, values }: QpFile["qp"]["A"], x: readonly number[]): number[] {
  const product = new Array<number>(shape[0]).fill(0);
  for (let k = 0; k < values.length; k++) product[rows[k]] += values[k] * x[cols[k]];
  return product;
}
