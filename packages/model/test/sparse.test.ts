import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { objectiveFile } from "./support/nl-files.ts";
import {
  derivativeErrors,
  distance,
  gradientsAt,
  hessianAt,
  lastHessian,
  sparseOf,
  valuesAt,
} from "./support/sparse.ts";

const point = (n) => Array.from({ length: n }, (_, j) => 0.6 + 0.3 * Math.sin(2.1 * j + 1));
const liftedCount = (functions) => functions.hessian().lifted.starts.length - 1;

function expectExact(functions, x) {
  const { first, second } = derivativeErrors(functions, x);
  expect(first).toBeLessThan(1e-8);
  expect(second).toBeLessThan(1e-8);
}

describe.each(["WebAssembly", "JavaScript"])("sparse derivatives in %s", (backend) => {
  let { Model, math, sum, readNl } = {};
  beforeAll(async () => {
    vi.resetModules();
    if (backend === "JavaScript") vi.stubGlobal("WebAssembly", undefined);
    ({ Model, math, sum, readNl } = await import("../src/index.ts"));
  });
  afterAll(() => vi.unstubAllGlobals());

  /** `write` gives the rows and then the objective. */
  function functionsOf(n, write) {
    const model = new Model();
    const bodies = write(model.variables(n), model);
    for (const body of bodies.slice(0, -1)) model.constrain(math`${body} = 0`);
    model.minimize(bodies.at(-1));
    return sparseOf(model);
  }
  const template = (text, ...slots) => math(Object.assign(text.split("@"), { raw: text.split("@") }), ...slots);

  it.each([
    ..."abs sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh"
      .split(" ")
      .map((f) => `${f}(@ * @)`),
    ...[
      "acosh(1 + @ * @)",
      "atan2(@, @)",
      "@ / @",
      "@ ^ @",
      "(@ + @)^2.5",
      "(@ * @)^-3",
      "2^(@ * @)",
      "(7 * @) mod @^2",
    ],
    ...["min(@^2, exp(@))", "max(@^2, exp(@))", "floor(9 * @) * @^2", "(@^2 less @^4)^2"],
  ])("of %s agree with differences", (text) => {
    expectExact(
      functionsOf(2, ([x, y]) => [template(text, x, y), template(text, y, x), 0]),
      [0.83, 0.57],
    );
  });

  it("of random models agree with differences, and their values with plain arithmetic", () => {
    // Each is smooth and bounded, so that differences can judge every model. The long sums get lifted.
    const steps = [
      ["@ * @", (a, b) => a * b],
      ["(@ - 0.7 * @) / 2", (a, b) => (a - 0.7 * b) / 2],
      ["sin(@ + @)", (a, b) => Math.sin(a + b)],
      ["@ / (1 + @^2)", (a, b) => a / (1 + b * b)],
      ["-exp(-@^2) * @", (a, b) => -Math.exp(-a * a) * b],
      ["log(2 + @ * @) / 2", (a, b) => Math.log(2 + a * b) / 2],
      ["(2 + @)^(@ / 2) / 2", (a, b) => (2 + a) ** (b / 2) / 2],
    ];
    const step = fc.tuple(fc.nat(steps.length + 1), fc.nat(1000), fc.nat(6));
    let lifted = 0;
    const agreement = fc.property(
      fc.constantFrom(3, 30),
      fc.array(step, { minLength: 30, maxLength: 60 }),
      (n, list) => {
        const x = point(n);
        const numbers = [...x, 0.4];
        const functions = functionsOf(n, (variables, model) => {
          const pool = [...variables, model.parameter(0.4)];
          for (const [kind, any, recent] of list) {
            const [a, b] = [any % pool.length, Math.max(0, pool.length - 1 - recent)];
            const isMean = kind >= steps.length;
            pool.push(isMean ? math`${sum(pool)} / ${pool.length}` : template(steps[kind][0], pool[a], pool[b]));
            const mean = numbers.reduce((total, value) => total + value) / numbers.length;
            numbers.push(isMean ? mean : steps[kind][1](numbers[a], numbers[b]));
          }
          return pool.slice(-6);
        });
        expect(distance(valuesAt(functions, x), numbers.slice(-6))).toBeLessThan(1e-13);
        expectExact(functions, x);
        if (liftedCount(functions) > 0) lifted++;
      },
    );
    fc.assert(agreement, { seed: 5, numRuns: 24 });
    expect(lifted).toBeGreaterThan(5);
  });

  it("keep the Hessian of a squared sum sparse", () => {
    const n = 2000;
    const functions = functionsOf(n, (x) => [math`${sum(x)}^2`]);
    const { pattern, lifted } = functions.hessian();
    expect([[...pattern.indices], lifted.indices.length, functions.objectiveDegree]).toEqual([[n], n, 2]);
  });

  it("keep a sum of squares diagonal, with nothing lifted", () => {
    const functions = functionsOf(100, (x) => [sum(x.map((v) => math`${v}^2`)), 0]);
    expect([liftedCount(functions), [...functions.hessian().pattern.indices]]).toEqual([0, [...Array(100).keys()]]);
  });

  it("of a long product, and of a deep recurrence, agree with differences", () => {
    const product = functionsOf(60, (x) => [x.reduce((total, v) => math`${total} * (0.4 + ${v})`)]);
    const recurrence = functionsOf(2, ([a, b]) => {
      const states = [b];
      while (states.length < 130) states.push(math`${states.at(-1)} + ${a} * cos(${states.at(-1)}) / 200`);
      return states;
    });
    expect(Math.min(liftedCount(product), liftedCount(recurrence))).toBeGreaterThan(0);
    expectExact(product, point(60));
    expectExact(recurrence, point(2));
  });

  it("of running totals agree with differences, and lift only those that a nonlinear operator reads", () => {
    const totalsOf = ([a, b]) => {
      const totals = [b];
      while (totals.length < 300) totals.push(math`${totals.at(-1)} + sin(${a} * ${b} + ${totals.length})`);
      return totals;
    };
    const linear = functionsOf(2, totalsOf);
    const squared = functionsOf(2, (x) => [...totalsOf(x), math`${totalsOf(x)[150]}^2`]);
    expect([liftedCount(linear), liftedCount(squared)]).toEqual([0, 1]);
    for (const functions of [linear, squared]) expectExact(functions, point(2));
  });

  it("serve many elements of one shape, each with its own constants", () => {
    const x = point(150);
    const functions = functionsOf(150, (v) => [sum(v.map((each, j) => math`(${each} - ${j + 1})^3`))]);
    expect(hessianAt(functions, x, [1]).map((row, j) => row[j])).toEqual(
      x.map((v, j) => expect.closeTo(6 * (v - j - 1), 10)),
    );
  });

  it("let a zero weight, or a branch not taken, hide an infinite second derivative", () => {
    const functions = functionsOf(30, ([x, y, ...others]) => [
      math`${x}^1.5`,
      math`sqrt(${sum(others)})`,
      math`${y}^2 + if ${x} > 1 then log(${x}) * ${y}`,
    ]);
    const origin = new Array(30).fill(0);
    expect(hessianAt(functions, origin, [0, 0, 3]).flat()).toEqual(new Array(900).fill(0).with(31, 6));
    expect(hessianAt(functions, origin, [1, 0, 3])[0][0]).toBe(Infinity);
  });

  it("are right at zero for a power whose exponent is a parameter", () => {
    const functions = functionsOf(1, ([x], model) => [math`${x}^${model.parameter(2)}`]);
    expect([gradientsAt(functions, [0]), hessianAt(functions, [0], [1])]).toEqual([[[0]], [[2]]]);
  });

  it("give NaN outside a function's domain, and for that function alone", () => {
    const functions = functionsOf(2, ([x, y]) => [math`log(${x}) + ${y}`, math`${y}^2`]);
    expect(valuesAt(functions, [-1, 3])).toEqual([Number.NaN, 9]);
  });

  it("tell affine rows, and the objective's degree", () => {
    const degreeOf = (write) => functionsOf(2, (x) => [write(...x)]).objectiveDegree;
    const objectives = [() => 1, (x) => math`${x} / 3`, (x, y) => math`(${x} + 1) * ${y}`, (x) => math`${x}^3`];
    expect(objectives.map(degreeOf)).toEqual([0, 1, 2, Infinity]);
    const functions = functionsOf(1, ([x], model) => [math`exp(${model.parameter(1)}) * ${x}`, math`1 / ${x}`, 0]);
    expect([...functions.linearRows]).toEqual([1, 0]);
  });

  it("keep the Hessian at the differentiated point, whatever this model or another evaluates next", () => {
    const [own, other] = [3, 4].map((power) => functionsOf(30, (x) => [math`${sum(x)}^${power}`]));
    gradientsAt(own, new Array(30).fill(1));
    valuesAt(own, point(30));
    hessianAt(other, point(30), [1]);
    valuesAt(own, new Array(30).fill(2));
    expect(lastHessian(own, 30, [1])[7][3]).toBe(6 * 30);
  });

  it("of the logistic function and the signed power are right on both sides of zero, and far from it", () => {
    const logistic = sparseOf(readNl(objectiveFile(1, "o79 v0")));
    for (const x of [-800, -40, -1, 0, 2, 800]) {
      const [y, rest] = [1 / (1 + Math.exp(-x)), 1 / (1 + Math.exp(x))];
      const actual = [valuesAt(logistic, [x]), gradientsAt(logistic, [x]), hessianAt(logistic, [x], [1])].flat(2);
      for (const [k, expected] of [y, y * rest, y * rest * (rest - y)].entries()) {
        expect(Math.abs(actual[k] - expected)).toBeLessThanOrEqual(1e-14 * Math.abs(expected));
      }
    }
    const signedPower = sparseOf(readNl(objectiveFile(2, "o80 v0 v1")));
    expect([-4, 0, 4].flatMap((x) => valuesAt(signedPower, [x, 1.5]))).toEqual([-8, 0, 8]);
    for (const x of [-1.3, 0.7]) expectExact(signedPower, [x, 1.5]);
  });
});
