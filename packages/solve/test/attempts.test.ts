import { runSync } from "@karush/problem/internal";
import { expect, test, vi } from "vitest";
import { tryMethods } from "../src/attempts.ts";

// Each method ends as the job says, so that no test rests on a problem that a method happens to fail on.
vi.mock("../src/methods.ts", () => {
  const scripted = (method) =>
    function* ({ endings }) {
      yield;
      const [status, f, violation, optimality = 1] = endings[method];
      const [success, evaluations] = [status === "optimal", { values: 1, gradients: 1 }];
      return {
        method,
        status,
        success,
        f,
        violation,
        optimality,
        iterations: 1,
        evaluations,
        termination: { code: 0 },
      };
    };
  return { METHODS: { sqp: scripted("sqp"), interior: scripted("interior") } };
});

function winner(sqp, interior, maximize = false) {
  return runSync(tryMethods(["sqp", "interior"], { problem: { maximize }, endings: { sqp, interior } }, {})).method;
}

test.each([
  ["a success to a lower f", ["optimal", 5, 0], ["failed", 1, 0]],
  ["a success to a claim of infeasibility", ["optimal", 5, 0], ["infeasible", 1, 1]],
  ["unboundedness to a failure", ["unbounded", -1e30, 0], ["failed", 1, 0]],
  ["a feasible point to a claim of infeasibility", ["failed", 5, 0], ["infeasible", 1, 1]],
  ["the lower f", ["failed", 1, 0], ["failed", 5, 0]],
  ["a diagnosis to a smaller violation", ["infeasible", 1, 2], ["failed", 1, 1]],
  ["the smaller violation", ["failed", 5, 1], ["failed", 1, 2]],
  ["a value to a start that has none", ["failed", 5, 0], ["failed", NaN, 0]],
  ["a violation to a start that has none", ["failed", 5, 1], ["failed", 5, NaN]],
])("prefers %s, whichever method gave it", (_, better, worse) => {
  expect([winner(better, worse), winner(worse, better)]).toEqual(["sqp", "interior"]);
});

test("a later success does not displace a stationary point that is clearly lower", () => {
  expect(winner(["failed", 0, 0, 0], ["optimal", 0.1, 0])).toBe("sqp");
  expect(winner(["failed", 0, 0, 0], ["optimal", 1e-9, 0])).toBe("interior");
  expect(winner(["failed", 0, 1, 0], ["optimal", 0.1, 0])).toBe("interior");
  expect(winner(["failed", 0, 0, 0], ["optimal", 0.1, 0], true)).toBe("interior");
});

test("prefers the higher f when maximising", () => {
  expect(winner(["failed", 1, 0], ["failed", 5, 0], true)).toBe("interior");
});
