import { STANDARD_ARENA_BYTES, Workspace } from "@karush/linalg/internal";
import { expect, test } from "vitest";
import { QpSolver, solveQp } from "../src/index.ts";
import { kktError } from "./support/conditions.ts";
import { type FullQp, list, plantedQp } from "./support/problems.ts";
import { Random } from "./support/random.ts";

/** New vectors: bounds move, open or close to an equality, so that every status occurs. */
function nextVectors(random: Random, qp: FullQp) {
  const move = (lower: number[], upper: number[]) => {
    const pairs = lower.map((least, i) => {
      if (random.chance(0.1)) return [-Infinity, Infinity];
      if (random.chance(0.03)) return [1, 1];
      return [least - random.uniform(), upper[i] + random.uniform()];
    });
    return [0, 1].map((side) => pairs.map((pair) => pair[side]));
  };
  const [lower, upper] = move(qp.lower, qp.upper);
  const [lowerA, upperA] = move(qp.lowerA, qp.upperA);
  const size = random.magnitude(3);
  return { c: qp.c.map((entry) => size * (entry + random.signed())), lower, upper, lowerA, upperA };
}

test("each solve of a sequence agrees with a fresh one", () => {
  const statuses = new Set();
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const qp = plantedQp(random, 10);
    const solver = new QpSolver(qp);
    for (let step = 0; step < 8; step++) {
      const vectors = nextVectors(random, qp);
      const [warm, fresh] = [solver.solve(vectors), solveQp({ ...qp, ...vectors })];
      statuses.add(warm.status);
      expect(warm.status, `seed ${seed}, step ${step}`).toBe(fresh.status);
      if (!warm.success) continue;
      expect(kktError({ ...qp, ...vectors }, warm.x, warm.multipliers), `seed ${seed}`).toBeLessThan(1e-8);
    }
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
});

const simple = {
  H: [
    [2, 0],
    [0, 2],
  ],
  c: [-2, -4],
  A: [[1, 1]],
  upperA: [1],
};

test("changes last, the active set is reused, and a bad change leaves no trace", () => {
  const problem = structuredClone(simple);
  const solver = new QpSolver(problem);
  problem.c[0] = 99;
  expect(solver.solve().iterations).toBe(1);
  const moved = solver.solve({ upperA: [2] });
  expect(moved).toMatchObject({ iterations: 0, x: [expect.closeTo(0.5, 12), expect.closeTo(1.5, 12)] });
  expect(() => solver.solve({ c: [5, 5], lowerA: [3] })).toThrow("lowerA[0] = 3 is above upperA[0] = 2");
  expect(() => solver.solve({ H: simple.H })).toThrow('"H" cannot be changed');
  expect(solver.solve()).toEqual(moved);
});

test("a nonconvex solver stays nonconvex", () => {
  const solver = new QpSolver({ H: [[-1]], c: [0] });
  expect([solver.solve().status, solver.solve({ c: [1] }).status]).toEqual(["nonconvex", "nonconvex"]);
});

test("many solvers in turn give what each gives alone", () => {
  const sequences = list(80, (seed) => {
    const random = new Random(seed);
    const qp = plantedQp(random, 10);
    return { qp, steps: list(3, () => nextVectors(random, qp)) };
  });
  const alone = sequences.map(({ qp, steps }) => {
    const solver = new QpSolver(qp);
    return steps.map((vectors) => solver.solve(vectors));
  });
  const solvers = sequences.map(({ qp }) => new QpSolver(qp));
  for (let step = 0; step < 3; step++) {
    for (const [k, solver] of solvers.entries()) expect(solver.solve(sequences[k].steps[step])).toEqual(alone[k][step]);
  }
});

test("solvers that are dropped inside a loop do not fill the pool", () => {
  const first = new Workspace(2);
  const c = list(100, () => 0);
  for (let k = 0; k < 1000; k++) new QpSolver({ c });
  const half = new Workspace(STANDARD_ARENA_BYTES / 8 / 2);
  expect(half.vector(1).buffer).toBe(first.vector(1).buffer);
  half.release();
  first.release();
});
