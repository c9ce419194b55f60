import { expect, test } from "vitest";
import { certificateError, kktError, rayError, violation } from "../../../qp/test/support/conditions.ts";
import { exactQp, falsehood } from "../../../qp/test/support/exact.ts";
import { disguise, list, objective, plantedQp, unboundedQp, withConflict } from "../../../qp/test/support/problems.ts";
import { Random } from "../../../qp/test/support/random.ts";
import { solve } from "./support.ts";

/** For a long run: SPARSE_QPS=10000 npm test -- packages/interior/test/qp/properties */
const COUNT = Number(process.env.SPARSE_QPS ?? 200);

/** The seeds at which `error`, a number or a wrong status, is not within the limit. */
function failures(count: number, limit: number, error: (random: Random) => number | string) {
  const outcomes = list(count, (seed) => ({ seed, outcome: error(new Random(seed)) }));
  return outcomes.filter(({ outcome }) => !(Number(outcome) <= limit));
}

test.each([
  { count: COUNT, most: 8, decades: 0 },
  { count: COUNT, most: 8, decades: 4 },
  { count: COUNT / 10, most: 30, decades: 2 },
])("degenerate problems with n ≤ $most in units within 1e±$decades reach the planted value", (run) => {
  let polished = 0;
  const errorOf = (random: Random) => {
    const qp = plantedQp(random, run.most);
    const { problem, point, multipliers } = disguise(random, qp, run.decades);
    const result = solve(problem);
    if (!result.success) return result.status;
    if (result.x.some((value, j) => value < problem.lower[j] || value > problem.upper[j])) return "out of bounds";
    const [x, best] = [point(result.x), objective(qp, qp.x)];
    // This measure allows an inactive constraint no multiplier at all.
    if (kktError(qp, x, multipliers(result.multipliers)) < 1e-9) polished++;
    return Math.max(Math.abs(objective(qp, x) - best) / Math.max(1, Math.abs(best)), violation(qp, x));
  };
  expect(failures(run.count, 1e-7, errorOf)).toEqual([]);
  expect(polished).toBeGreaterThanOrEqual(0.95 * run.count);
});

test("a planted conflict gets a certificate", () => {
  const errorOf = (random: Random) => {
    const qp = withConflict(random, plantedQp(random, 8), 1e-4);
    const { problem, multipliers } = disguise(random, qp, 3);
    const { status, certificate } = solve(problem);
    return certificate ? certificateError(qp, multipliers(certificate)) : status;
  };
  expect(failures(COUNT, 1e-5, errorOf)).toEqual([]);
});

test("a planted ray is found, with a feasible point", () => {
  const errorOf = (random: Random) => {
    const qp = unboundedQp(random, 8);
    const { problem, point } = disguise(random, qp, 3);
    const { status, x, ray } = solve(problem);
    return ray ? Math.max(rayError(qp, point(ray)), violation(qp, point(x))) : status;
  };
  expect(failures(COUNT, 1e-7, errorOf)).toEqual([]);
});

test("with nearly parallel rows and heavy weights, no verdict is false and hardly any is missing", () => {
  let failed = 0;
  const errorOf = (random: Random) => {
    const exact = exactQp(random);
    const result = solve(exact.qp);
    if (result.status === "failed") failed++;
    return falsehood(exact, result) ?? 0;
  };
  expect(failures(2 * COUNT, 0, errorOf)).toEqual([]);
  expect(failed).toBeLessThanOrEqual(COUNT / 50);
});
