import { expect, test } from "vitest";
import { checkGradients, leastSquares, minimize, multistart, ProblemError, solve } from "../src/index.ts";

const box = { x0: [1], lower: 0, upper: 2 };
const later = async () => 1;
const plain = { value: ([a]) => a, gradient: () => [1] };

test.each(Object.entries({ minimize, solve, multistart, checkGradients }))(
  "%s advises its own twin when a function returns a promise",
  (name, call) => {
    for (const [label, fields] of [
      ["objective", { objective: { ...plain, value: later } }],
      ["objective", { objective: { ...plain, gradient: async () => [1] } }],
      ["inequalities[0]", { objective: plain, inequalities: [later] }],
      ["evaluate", { evaluate: async () => ({ objective: 1 }) }],
    ]) {
      expect(() => call({ ...box, ...fields })).toThrow(
        new ProblemError(`${label} returned a promise; use ${name}Async`),
      );
    }
  },
);

test("a fit advises its twin for a constraint too", () => {
  expect(() => leastSquares({ ...box, residuals: (x) => x, inequalities: [later] })).toThrow(
    "inequalities[0] returned a promise; use leastSquaresAsync",
  );
});

test("of two nested solves, the one that met the promise gives the advice", () => {
  const objective = () => minimize({ ...box, objective: later }).f;
  expect(() => solve({ ...box, objective })).toThrow(/promise; use minimizeAsync$/);
});
