// What a part is built on when it is tested alone: a workspace, settings, and derivatives that the test writes down.
import { Workspace } from "@karush/linalg/internal";
import { Iterate, Selection } from "@karush/problem/internal";
import { QpSequence } from "@karush/qp/internal";
import { expect, onTestFinished } from "vitest";
import { checkOptions } from "../../src/options.ts";
import { Scaling } from "../../src/scaling/scaling.ts";

export const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

/** A problem linearised at x, in units of 1. Each row is `{ gradient, value, lower, upper }`. */
export function bench({
  x,
  gradient,
  rows = [],
  lower = x.map(() => -Infinity),
  upper = x.map(() => Infinity),
  options = {},
}) {
  const [n, m] = [x.length, rows.length];
  const memory = new Workspace(10_000);
  onTestFinished(() => memory.release());
  const vector = (entries) => {
    const copy = memory.vector(entries.length);
    copy.set(entries);
    return copy;
  };
  const settings = checkOptions(options, n, false);
  const jacobian = memory.matrix(m, n);
  for (const [i, row] of rows.entries()) jacobian.data.set(row.gradient, i * jacobian.stride);
  const described = rows.map((row) => ({ lower: -Infinity, upper: Infinity, linear: false, isBound: false, ...row }));
  const rowBounds = { lower: described.map((row) => row.lower), upper: described.map((row) => row.upper) };
  const pointAt = (at, values, f = 0) => {
    const point = new Iterate(memory, n, m);
    point.x.set(at);
    point.values.set([...values, f]);
    point.summarise(rowBounds, 1);
    return point;
  };
  const selection = new Selection(memory.integers(m));
  for (const i of rows.keys()) selection.add(i);
  const derivatives = {
    gradient: vector(gradient),
    jacobian,
    precision: 1e-14,
    noise: { levels: new Float64Array(m + 1) },
    has: () => true,
    addRows: (alpha, multipliers, out) => m > 0 && jacobian.addTransposed(alpha, multipliers, out, n),
  };
  const scaling = new Scaling(memory, derivatives, undefined, settings.tuning);
  scaling.variables.fill(1);
  const qp = new QpSequence(memory, jacobian);
  qp.hessian.setDiagonal(1, scaling.variables);
  const current = pointAt(
    x,
    rows.map(({ value }) => value),
  );
  const problem = { n, rows: described };
  const box = { lower, upper };
  return {
    memory,
    vector,
    pointAt,
    current,
    problem,
    settings,
    budget: { checkLimits() {} },
    scaling,
    jacobian,
    box,
    rowBounds,
    rows: selection,
    qp,
    derivatives,
  };
}
