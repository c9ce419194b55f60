import { useBackend } from "@karush/linalg/internal";
import { beforeAll, describe, expect, test } from "vitest";
import { solveElasticQp, solveQp } from "../src/index.ts";
import { APPLICATIONS } from "./support/applications.ts";
import { certificateError, kktError, rayError, violation } from "./support/conditions.ts";
import { disguise, dot, objective, plantedQp, unboundedQp, withConflict } from "./support/problems.ts";
import { Random } from "./support/random.ts";

describe.each([
  { backend: "simd", count: 1500, most: 8, decades: 0 },
  { backend: "simd", count: 1500, most: 8, decades: 5 },
  { backend: "simd", count: 100, most: 40, decades: 3 },
  { backend: "javascript", count: 500, most: 10, decades: 3 },
] as const)("$count problems with n ≤ $most, units within 1e±$decades, on $backend", (run) => {
  const { backend, count, most, decades } = run;
  beforeAll(() => useBackend(backend));

  /** `error` returns a number, or a wrong status. */
  function forEachSeed(limit: number, error: (random: Random) => number | string): void {
    const failures = [];
    for (let seed = 10_000 * decades; seed < 10_000 * decades + count; seed++) {
      const outcome = error(new Random(seed));
      if (!(Number(outcome) <= limit)) failures.push({ seed, outcome });
    }
    expect(failures).toEqual([]);
  }

  test("degenerate and rank-deficient problems reach the KKT conditions and the planted value", () => {
    forEachSeed(1e-8, (random) => {
      const qp = plantedQp(random, most);
      const { problem, point, multipliers } = disguise(random, qp, decades);
      const result = solveQp(problem);
      if (!result.success) return result.status;
      if (result.x.some((value, j) => value < problem.lower[j] || value > problem.upper[j])) return "out of bounds";
      const best = objective(qp, qp.x);
      const excess = Math.abs(objective(qp, point(result.x)) - best) / Math.max(1, Math.abs(best));
      return Math.max(excess, kktError(qp, point(result.x), multipliers(result.multipliers)));
    });
  });

  test("so do problems whose x is anywhere from 1e-29 to 1e9 throughout", () => {
    forEachSeed(1e-8, (random) => {
      const qp = plantedQp(random, most);
      const size = 1e-10 * random.magnitude(19);
      const [lower, upper, lowerA, upperA] = [qp.lower, qp.upper, qp.lowerA, qp.upperA].map((bounds) =>
        bounds.map((bound) => bound * size),
      );
      const H = qp.H.map((row) => row.map((entry) => entry / size));
      const { status, x, multipliers } = solveQp({ ...qp, H, lower, upper, lowerA, upperA });
      return status === "optimal"
        ? kktError(
            qp,
            x.map((value) => value / size),
            multipliers,
          )
        : status;
    });
  });

  test("infeasible problems get a certificate", () => {
    forEachSeed(1e-6, (random) => {
      const qp = withConflict(random, plantedQp(random, most), 10 ** (-4 * random.uniform()));
      const { problem, multipliers } = disguise(random, qp, decades);
      const { status, certificate } = solveQp(problem);
      return status === "infeasible" ? certificateError(qp, multipliers(certificate)) : status;
    });
  });

  test("a conflict near the tolerance ends as infeasible or as a feasible point, never as a failure", () => {
    forEachSeed(1e-8, (random) => {
      const qp = withConflict(random, plantedQp(random, most), 10 ** (-7 - 7 * random.uniform()));
      const { status, x } = solveQp(qp);
      return status === "optimal" ? violation(qp, x) : status === "infeasible" ? 0 : status;
    });
  });

  test("unbounded problems get a ray and a feasible point", () => {
    forEachSeed(1e-8, (random) => {
      const qp = unboundedQp(random, most);
      const { problem, point } = disguise(random, qp, decades);
      const { status, ray, x } = solveQp(problem);
      return status === "unbounded" ? Math.max(rayError(qp, point(ray)), violation(qp, point(x))) : status;
    });
  });

  test("elastic problems reach their KKT conditions, with a penalty for each row", () => {
    forEachSeed(1e-8, (random) => {
      const qp = withConflict(random, plantedQp(random, most), random.uniform());
      const { problem, point, multipliers, penalties } = disguise(random, qp, decades);
      // Above the planted multipliers, so that the problem stays bounded.
      const penalty = qp.A.map(() => 3 * 1000 ** random.uniform());
      const result = solveElasticQp(problem, { penalty: penalties(penalty) });
      return result.success ? kktError(qp, point(result.x), multipliers(result.multipliers), penalty) : result.status;
    });
  });

  test("by default, elastic problems reach the least sum of slacks", () => {
    forEachSeed(1e-6, (random) => {
      const qp = withConflict(random, plantedQp(random, most), random.uniform());
      const { status, x, slacks, multipliers, penalty } = solveElasticQp(qp);
      if (status !== "optimal") return status;
      const least = solveElasticQp({ ...qp, H: undefined, c: qp.c.map(() => 0) }, { penalty: 1 }).slacks;
      const misses = qp.A.map((row, i) => Math.max(0, qp.lowerA[i] - dot(row, x), dot(row, x) - qp.upperA[i]));
      return Math.max(
        kktError(
          qp,
          x,
          multipliers,
          slacks.map(() => penalty),
        ),
        slacks.reduce((sum, slack, i) => sum + slack - least[i], 0),
        ...misses.map((miss, i) => Math.abs(miss - slacks[i])),
      );
    });
  });
});

test.each(Object.entries(APPLICATIONS))("%s reaches the KKT conditions", (_, generate) => {
  useBackend("simd");
  for (let seed = 0; seed < 170; seed++) {
    const random = new Random(seed);
    const qp = generate(random, random.integer(2, 50));
    const { problem, point, multipliers } = disguise(random, qp, 3);
    const result = solveQp(problem);
    expect(result.status, `seed ${seed}`).toBe("optimal");
    expect(kktError(qp, point(result.x), multipliers(result.multipliers)), `seed ${seed}`).toBeLessThan(1e-8);
  }
});

test("an elastic answer at the origin, where only the penalties give the problem a size", () => {
  const random = new Random(1323);
  const qp = withConflict(random, plantedQp(random, 12), random.uniform());
  const penalty = qp.A.map(() => 3 * 10 ** (3 * random.uniform()));
  const { status, x, multipliers } = solveElasticQp(qp, { penalty });
  expect(status).toBe("optimal");
  expect(kktError(qp, x, multipliers, penalty)).toBeLessThan(1e-8);
});
