import { expect, test } from "vitest";
import { solveQp } from "../src/index.ts";
import { kktError } from "./support/conditions.ts";
import { edgeCases } from "./support/edge-cases.ts";
import { exactQp, falsehood } from "./support/exact.ts";
import { type FullQp, list } from "./support/problems.ts";
import { Random } from "./support/random.ts";

/** For a long run: EXACT_QPS=100000 npm test -- packages/qp/test/edges */
const COUNT = Number(process.env.EXACT_QPS ?? 3000);
/** These need each of the guards against far points. */
const HARD_SEEDS = [2878, 4418, 11945, 15338, 33955, 34548, 48662, 50310, 60468, 61948, 70191, 98333];

test.each(edgeCases)("$name", ({ problem, expect: { status, x } }) => {
  expect(solveQp(problem)).toMatchObject({ status, ...(x && { x: x.map((value) => expect.closeTo(value, 8)) }) });
});

test("with nearly parallel rows and heavy weights, no verdict is false and hardly any is missing", () => {
  const outcomes = [...HARD_SEEDS, ...list(COUNT, (seed) => seed)].map((seed) => {
    const exact = exactQp(new Random(seed));
    const result = solveQp(exact.qp);
    return { seed, success: result.status !== "failed", falsehood: falsehood(exact, result) };
  });
  expect(outcomes.filter((outcome) => outcome.falsehood)).toEqual([]);
  expect(outcomes.filter(({ success }) => !success).length).toBeLessThan(HARD_SEEDS.length + COUNT / 1000);
}, 120_000);

/** Steers `size` coupled states over `steps` steps, by a force on the first. `faint` stands where nothing couples. */
function chain(size: number, steps: number, faint: (random: Random) => number): FullQp {
  const random = new Random(1);
  const n = (size + 1) * steps;
  const A = list(size * steps, (row) => {
    const [step, i] = [Math.floor(row / size), row % size];
    return list(n, (column) => {
      const [time, j] = [Math.floor(column / (size + 1)), column % (size + 1)];
      if (time === step) return j === i ? -1 : j === size && i === 0 ? 0.1 : 0;
      if (time !== step - 1 || j === size) return 0;
      return j === i ? 0.9 : j === i - 1 ? 0.1 : faint(random);
    });
  });
  const b = A.map((_, row) => (row < size ? 1 : 0));
  const isForce = (j: number): boolean => j % (size + 1) === size;
  return {
    H: list(n, (i) => list(n, (j) => (i === j && (isForce(j) || j % 2 === 0) ? 1 : 0))),
    c: list(n, () => 0),
    A,
    lowerA: b,
    upperA: b,
    lower: list(n, (j) => (isForce(j) ? -1 : -Infinity)),
    upper: list(n, (j) => (isForce(j) ? 1 : Infinity)),
  };
}

test("rounding noise in place of most zeros changes neither the answer nor the work", () => {
  const clean = solveQp(chain(8, 12, () => 0));
  const noisy = solveQp(chain(8, 12, (random) => 1e-28 * random.signed()));
  expect(noisy).toMatchObject({ status: "optimal", f: expect.closeTo(clean.f, 9), iterations: clean.iterations });
});

test("one variable that barely enters the rows does not stall the others", () => {
  const qp = chain(8, 12, () => 0);
  const random = new Random(2);
  for (const row of qp.A) row[8] = 1e-11 * random.signed();
  qp.c[8] = 1;
  const { status, x, multipliers } = solveQp(qp);
  expect(status).toBe("optimal");
  expect(kktError(qp, x, multipliers)).toBeLessThan(1e-9);
});
