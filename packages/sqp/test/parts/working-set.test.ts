import { expect, test } from "vitest";
import { WorkingSet } from "../../src/step/working-set.ts";
import { bench } from "./bench.ts";

/** Rows c ≥ 0 of one variable, with these values. `held` are those that the last QP left active. */
function selected(rows, held = []) {
  const needs = bench({ x: [0], gradient: [0], rows: rows.map((row) => ({ gradient: [1], lower: 0, ...row })) });
  const requested = new Set();
  const derivatives = { begin() {}, has: (i) => requested.has(i), request: (i) => requested.add(i) };
  const qp = { isInactive: (i) => !held.includes(i - 1) };
  const workingSet = new WorkingSet(needs.memory, { ...needs, derivatives, qp });
  workingSet.narrow(0.05);
  workingSet.select(needs.current);
  const members = () => Array.from(workingSet.rows.indices.subarray(0, workingSet.rows.count));
  return { ...needs, workingSet, members, requested };
}

test("rows within two steps of their bound are in, and so are linear ones; only their gradients are taken", () => {
  const rows = [
    { value: -1 },
    { value: 0.09 },
    { value: 0.11 },
    { value: 50, linear: true },
    { value: 0, isBound: true },
  ];
  const { members, requested } = selected([...rows, { value: 5, upper: 5.01 }]);
  expect(members()).toEqual([0, 1, 3, 5]);
  expect(requested).toEqual(new Set([0, 1, 3, 5, 6]));
});

test("a row that the last QP held stays in, however far from its bound", () => {
  expect(selected([{ value: 7 }, { value: 7 }], [1]).members()).toEqual([1]);
});

test("a trial point brings in the rows that it violates, once", () => {
  const { workingSet, members, current, pointAt } = selected([{ value: 7 }, { value: 0 }, { value: 7 }]);
  const trial = pointAt([1], [3, -1, -1]);
  expect([workingSet.admitViolated(current, trial), workingSet.admitViolated(current, trial)]).toEqual([true, false]);
  expect([members(), workingSet.hits]).toEqual([[1, 2], 1]);
});
