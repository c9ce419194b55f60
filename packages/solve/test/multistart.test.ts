import { Model, math, readMod } from "@karush/model";
import { ProblemError } from "@karush/problem";
import { multistart, multistartAsync } from "@karush/solve";
import { describe, expect, test } from "vitest";
import { ScrambledHalton } from "../src/multistart/halton.ts";
import { MultistartRun } from "../src/multistart/run.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 4));

/** f′ = (x + 1)·x·(x − 2), so the minima are −5/12 at −1 and −8/3 at 2. */
const wells = { x0: [-0.9], objective: ([x]) => x ** 4 / 4 - x ** 3 / 3 - x ** 2 };

function startsOf(problem, options) {
  const run = new MultistartRun({ objective: () => 0, ...problem }, options);
  return Array.from({ length: run.total }, () => run.take().x0);
}

describe("the starts", () => {
  test.each([1, 2, 3])("with seed %i, Halton's points put one in each cell of a 4 × 9 × 5 grid", (seed) => {
    const sequence = new ScrambledHalton(3, seed);
    const cellOf = (k) => [4, 9, 5].map((cells, axis) => Math.floor(cells * sequence.coordinate(k, axis))).join();
    expect(new Set(Array.from({ length: 180 }, (_, k) => cellOf(k))).size).toBe(180);
  });

  test("begin with x0, and fill the bounds", () => {
    const [first, ...rest] = startsOf({ x0: [0, 7], lower: [-30, 7], upper: [60, 7] }, { starts: 10 });
    expect(first).toEqual([0, 7]);
    expect(rest.map(([x]) => Math.floor(x / 10)).sort((a, b) => a - b)).toEqual([-3, -2, -1, 0, 1, 2, 3, 4, 5]);
    expect(rest.every(([, fixed]) => fixed === 7)).toBe(true);
  });

  test.each([Infinity, 1e20])("spread around x0 at several scales between bounds of ±%d", (bound) => {
    const problem = { x0: [5], scale: [1e-3], lower: [-bound], upper: [bound] };
    const distances = startsOf(problem, { starts: 100 }).map(([x]) => Math.abs(x - 5) / 1e-3);
    for (const size of [0.1, 1, 10]) expect(distances.some((d) => d > size && d < 10 * size)).toBe(true);
    expect(Math.max(...distances)).toBeLessThan(1e4);
  });

  test("only grow in number when more are asked for, and change with the seed", () => {
    const few = startsOf({ x0: [1, 2] }, { starts: 5 });
    expect(startsOf({ x0: [1, 2] }, { starts: 9 }).slice(0, 5)).toEqual(few);
    expect(startsOf({ x0: [1, 2] }, { starts: 5, seed: 2 })[1]).not.toEqual(few[1]);
  });
});

describe("the answer", () => {
  test("is the best of the distinct minima, whose counts add up", async () => {
    const found = multistart(wells, { starts: 30 });
    expect(found).toMatchObject({ best: { success: true, x: near([2]) }, starts: 30, errors: [] });
    expect(found.minima.map(({ x, f }) => [...x, f])).toEqual([near([2, -8 / 3]), near([-1, -5 / 12])]);
    expect(found.minima[0].count + found.minima[1].count).toBe(30);
    expect(await multistartAsync(wells, { starts: 30 })).toEqual(found);
  });

  test("is the highest when maximising, from the starts that were given", () => {
    const peaks = { x0: [9], maximize: true, objective: (x) => -wells.objective(x) };
    const { minima } = multistart(peaks, { starts: [[-1.1], [-0.9], Float64Array.of(2.1)] });
    expect(minima).toMatchObject([
      { x: near([2]), count: 1 },
      { x: near([-1]), count: 2 },
    ]);
  });

  test("tells apart minima of equal value", () => {
    const { minima } = multistart({ x0: [3], objective: ([x]) => (x * x - 1) ** 2 });
    expect(minima.map(({ x }) => x[0]).sort()).toEqual(near([-1, 1]));
  });

  /** The position of the best of these answers, which must not depend on the order of their arrival. */
  function bestOf(...changes) {
    const answers = changes.map((change) => {
      const { status } = change;
      const success = status === "optimal" || status === "acceptable";
      return { x: [1], f: 1, violation: 0, termination: { code: 0 }, success, ...change };
    });
    const positions = [[...answers.keys()], [...answers.keys()].reverse()].map((order) => {
      const run = new MultistartRun(wells, {});
      for (const index of order) run.record({ index }, answers[index]);
      return answers.indexOf(run.result().best);
    });
    expect(positions[1]).toBe(positions[0]);
    return positions[0];
  }

  test("is a success among equals, feasible if any is, and otherwise the lowest", () => {
    expect(bestOf({ status: "failed", f: 1 - 1e-9 }, { status: "acceptable" })).toBe(1);
    expect(bestOf({ status: "acceptable", f: 1 - 1e-9, x: [5] }, { status: "optimal" })).toBe(1);
    expect(bestOf({ status: "optimal" }, { status: "limit", f: 0.9 })).toBe(1);
    expect(bestOf({ status: "failed", f: 0, violation: 1e-3 }, { status: "limit" })).toBe(1);
    expect(bestOf({ status: "failed", f: Number.NaN }, { status: "infeasible", violation: 5 })).toBe(1);
    expect(bestOf({ status: "optimal" }, { status: "unbounded", f: -Infinity })).toBe(1);
    expect(bestOf({ status: "optimal" }, { status: "optimal" })).toBe(0);
  });

  test.each(["sqp", "interior"])("has the names of a model, by the method %s", (method) => {
    // The kink gives the solver a further variable, which neither the starts nor the answers have.
    const model = new Model();
    const [x, y] = model.variables(2, { name: "v" });
    model.minimize(math`${x}^4 / 4 - ${x}^3 / 3 - ${x}^2 + abs(${y} - 1)`);
    const file = readMod("var x; var y; minimize f: x^4 / 4 - x^3 / 3 - x^2 + abs(y - 1);");
    const starts = [-0.9, 2.1].map((first) => [first, 0]);
    for (const { best, minima } of [model, file].map((given) => multistart(given, { method, starts }))) {
      expect([best.method, Object.values(best.values).flat()]).toEqual([method, near([2, 1])]);
      expect(minima.map((minimum) => minimum.x)).toEqual([near([2, 1]), near([-1, 1])]);
    }
    expect(multistart(model, { method }).best.value(x)).toBeCloseTo(2, 4);
  });

  test("comes from an instance of a class too", () => {
    class Simulation {
      #target = 4;
      x0 = [0];
      get upper() {
        return [this.#target - 1];
      }
      evaluate([x]) {
        return { objective: (x - this.#target) ** 2 };
      }
    }
    expect(multistart(new Simulation(), { starts: 3 }).minima).toMatchObject([{ x: [3], count: 3 }]);
  });
});

describe("the run", () => {
  test("goes on past a start outside the domain, and past one that throws", () => {
    const objective = ([x]) => {
      if (x > 50) throw new RangeError("too far");
      return x - Math.log(x);
    };
    const { best, errors } = multistart({ x0: [-1], objective }, { starts: [[-1], [60], [2]] });
    expect([best.x, errors]).toEqual([near([1]), [{ start: 1, message: "too far" }]]);
    expect(() => multistart({ x0: [1], objective }, { starts: [[60], [70]] })).toThrow(RangeError);
  });

  test("returns what it has at a stop, an abort or the time limit", async () => {
    expect(multistart(wells, { onProgress: ({ done }) => done < 3 }).starts).toBe(3);
    expect(multistart(wells, { onIteration: () => false })).toMatchObject({ starts: 0, best: { status: "stopped" } });
    expect(multistart(wells, { maxSeconds: 0 })).toMatchObject({ starts: 0, best: { status: "limit", x: [-0.9] } });
    const aborted = await multistartAsync(wells, { starts: 1e9, signal: AbortSignal.timeout(50) });
    expect(aborted.best.f).toBeLessThan(0);
  });

  test.each([
    [{ starts: 0 }, /starts must be/],
    [{ starts: [[1, 2]] }, /starts\[0\] has 2 entries/],
    [{ warmStart: { x: [1] } }, /warmStart must be/],
    [{ seed: -1 }, /seed must be/],
    [{ starts: 1e9, tolerence: 1 }, /did you mean tolerance/],
  ])("refuses %j", (options, cause) => {
    expect(() => multistart(wells, options)).toThrow(cause);
    expect(() => multistart(wells, options)).toThrow(ProblemError);
  });
});

test("the interior method's answer from a start does not depend on the starts before it", () => {
  const text = `var p {i in 1..8, k in 1..3} >= -1, <= 1;
    minimize energy: sum {i in 1..8, j in i+1..8} 1 / sqrt(sum {k in 1..3} (p[i,k] - p[j,k])^2);
    s.t. sphere {i in 1..8}: sum {k in 1..3} p[i,k]^2 = 1;`;
  const starts = startsOf(readMod(text), { starts: 7 }).slice(1);
  const minimaOf = (some) => multistart(readMod(text), { starts: some, method: "interior" }).minima.map(({ x }) => x);
  const alone = starts.flatMap((start) => minimaOf([start]));
  expect(alone).toHaveLength(6);
  expect(new Set(minimaOf(starts))).toEqual(new Set(alone));
});
