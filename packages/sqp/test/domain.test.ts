import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { expectSolved, mapFunctions, watch } from "./support/probes.ts";
import { ball, disc } from "./support/problems.ts";

const named = {
  ...disc,
  objective: { ...disc.objective, name: "cost" },
  inequalities: [{ ...ball(1), name: "fence" }],
};

const FAILURES = [NaN, Infinity, -Infinity].flatMap((value) => [
  { value, field: "objective", name: "cost", code: -9 },
  { value, field: "inequalities[0]", name: "fence", code: -10 },
]);

/** The problem, with one function's value replaced where `fails` says so. */
const failing = ({ value, field }, fails) =>
  mapFunctions(named, (fn, kind, at) => (kind === "value" && at === field ? (x) => (fails(x) ? value : fn(x)) : fn));

test.each(FAILURES)("$value from $name at the start ends with code $code and the name", (failure) => {
  const result = minimize(failing(failure, () => true));
  expect(result).toMatchObject({ status: "failed", x: disc.x0, iterations: 0, termination: { code: failure.code } });
  expect(result.termination.message).toContain(failure.name);
});

test.each(FAILURES)("$value from $name at a trial point shortens the step", (failure) => {
  let calls = 0;
  const { result, steps, notices } = watch(
    failing(failure, () => ++calls === 2),
    { bindingThreshold: 10 },
  );
  expectSolved(result, [0.6, 0.8]);
  const [first, second] = steps[0].details.trials;
  expect(first.merit).toBeNaN();
  expect(second.stepSize).toBeLessThan(first.stepSize);
  expect(notices("failed-evaluation")[0].message).toContain(failure.name);
});

test("a gradient that is never finite ends the solve with the function's name", () => {
  const result = minimize({ ...named, objective: { ...named.objective, gradient: () => [NaN, 0] } });
  expect(result).toMatchObject({ status: "failed", termination: { code: -9 } });
  expect(result.termination.message).toContain("cost");
});

test.each(["auto", "central", "richardson"])(
  "%s differences work from the edge of a domain that no bound marks",
  (differences) => {
    const objective = ([a]) => (a > 2 ? NaN : (a - 1) ** 2);
    expectSolved(minimize({ x0: [2], objective }, { differences }), [1]);
  },
);

test("a minimum cut off by the edge of the domain is no success, but the best point is kept", () => {
  const objective = { value: ([a]) => (a < 1 ? NaN : a * a), gradient: ([a]) => [2 * a] };
  const result = minimize({ x0: [3], objective });
  expect(result.success).toBe(false);
  expect(result.f).toBeCloseTo(1, 2);
});

test("a violation that the edge of the domain keeps from falling is not called infeasible", () => {
  const { problem } = nlpCases.find(({ name }) => name === "entropy-without-bounds");
  expect(minimize(problem, { maxViolation: 1e-3 }).status).not.toBe("infeasible");
});
