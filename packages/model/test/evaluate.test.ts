import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { Graph } from "../src/graph/graph.ts";
import { applyChoice, applyOperator, arity, Op } from "../src/graph/operators.ts";
import { gradientOf } from "./support/functions.ts";

/** An expression is a number, one of these names, or [operator, ...operands]. */
const NAMES = ["x", "y", "z"];
const OPERATORS = Object.keys(Op).filter((name) => arity(Op[name]) > 0);
const SOURCE_OPERATORS = OPERATORS.filter((name) => name !== "guardedMultiply");

function build(graph, tree) {
  if (typeof tree === "number") return graph.constant(tree);
  if (typeof tree === "string") return graph.variable(NAMES.indexOf(tree));
  const [a, b, c] = tree.slice(1).map((operand) => build(graph, operand));
  if (tree[0] === "choose") return graph.choose(a, b, c);
  return b === undefined ? graph.unary(Op[tree[0]], a) : graph.binary(Op[tree[0]], a, b);
}

/** Straight from the tree, with no graph and no tape. `seen` gets every intermediate value. */
function interpret(tree, x, seen = []) {
  if (!Array.isArray(tree)) return typeof tree === "number" ? tree : x[NAMES.indexOf(tree)];
  const [a, b, c] = tree.slice(1).map((operand) => interpret(operand, x, seen));
  seen.push(tree[0] === "choose" ? applyChoice(a, b, c) : applyOperator(Op[tree[0]], a, b));
  return seen.at(-1);
}

/** Central differences at h and h / 2, extrapolated. */
function richardson(tree, x, j, h) {
  const central = (t) => (interpret(tree, x.with(j, x[j] + t)) - interpret(tree, x.with(j, x[j] - t))) / (2 * t);
  return (4 * central(h / 2) - central(h)) / 3;
}

function expressions(depth) {
  const leaf = fc.constantFrom(...NAMES, ...NAMES, 1, 2, 3, -2, 0.5, 1.7);
  if (depth === 0) return leaf;
  const operand = expressions(depth - 1);
  const name = fc.oneof(fc.constantFrom("add", "subtract", "multiply"), fc.constantFrom(...SOURCE_OPERATORS));
  const operation = fc.tuple(name, operand, operand, operand).map((tree) => tree.slice(0, 1 + arity(Op[tree[0]])));
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: operation, weight: 4 });
}

describe.each(["WebAssembly", "JavaScript"])("on the %s machine", (machine) => {
  const fresh = {};
  beforeAll(async () => {
    vi.resetModules();
    if (machine === "JavaScript") vi.stubGlobal("WebAssembly", undefined);
    Object.assign(fresh, await import("../src/graph/problem.ts"), await import("../src/evaluate/machine.ts"));
  });
  afterAll(() => vi.unstubAllGlobals());

  const rowsOf = (graph, bodies) => {
    const [start, bounds] = [NAMES.map(() => 0), new Float64Array(bodies.length)];
    const data = {
      start,
      lower: start,
      upper: start,
      rowLower: bounds,
      rowUpper: bounds,
      parameters: new Float64Array(0),
    };
    const model = { ...data, nodes: graph, bodies: new Int32Array([...bodies, graph.constant(0)]) };
    return new fresh.CompiledModel(model).problem().constraints;
  };
  const functionsOf = (...trees) => {
    const graph = new Graph();
    return rowsOf(
      graph,
      trees.map((tree) => build(graph, tree)),
    );
  };

  it("is the machine in use", () => {
    const { constructor: kind } = fresh.machineFor({ slotCount: 1, code: new Int32Array(1) });
    expect(kind.name).toBe(machine === "JavaScript" ? "JavaScriptMachine" : "WasmMachine");
  });

  it.each(OPERATORS)("evaluates %s as JavaScript does, at special values too", (name) => {
    const tree = [name, ...NAMES.slice(0, arity(Op[name]))];
    const [f] = functionsOf(tree);
    const values = [0, 1, -1, 0.5, -0.3, 2, 3, -7.5, 700, 1e22, 1e-310, Infinity, -Infinity, Number.NaN];
    for (const x of values.flatMap((a) => values.map((b) => [a, b, 9]))) {
      const expected = interpret(tree, x) + 0;
      const actual = f.value(x) + 0;
      if (!Number.isFinite(expected)) expect(actual, `at ${x}`).toBe(expected);
      else expect(Math.abs(actual - expected), `at ${x}`).toBeLessThanOrEqual(4 * Number.EPSILON * Math.abs(expected));
    }
  });

  it.each(SOURCE_OPERATORS)("differentiates %s as differences do", (name) => {
    const tree = [name, ...NAMES.slice(0, arity(Op[name]))];
    const [f] = functionsOf(tree);
    const points = [
      [0.3, 0.7, 2],
      [2.3, 0.7, 2],
      [-0.4, -1.3, 2],
    ].filter((x) => Number.isFinite(interpret(tree, x)));
    expect(points).not.toEqual([]);
    for (const x of points) {
      expect(gradientOf(f, x)).toEqual(x.map((_, j) => expect.closeTo(richardson(tree, x, j, 1e-3), 8)));
    }
  });

  it("agrees on random rows with their trees, and with Richardson differences", () => {
    const x = [0.6180339, 1.3247179, -0.4142135];
    let compared = 0;
    const agreement = fc.property(fc.array(expressions(4), { minLength: 1, maxLength: 4 }), (trees) => {
      for (const [i, f] of functionsOf(...trees).entries()) {
        const seen = [];
        const value = interpret(trees[i], x, seen);
        if (!seen.every((v) => Math.abs(v) < 1e3)) continue;
        const [coarse, fine] = [2e-4, 1e-4].map((h) => x.map((_, j) => richardson(trees[i], x, j, h)));
        // Differences that disagree with each other are near a kink or a pole, and prove nothing.
        if (!fine.every((d, j) => Math.abs(d - coarse[j]) < 1e-7)) continue;
        expect(f.value(x)).toBeCloseTo(value, 9);
        const gradient = gradientOf(f, x);
        // sqrt(x - x), for one, has differences but no chain rule.
        if (!gradient.every(Number.isFinite) && seen.some((v) => v === 0 || Math.abs(v) === 1)) continue;
        expect(gradient).toEqual(fine.map((d) => expect.closeTo(d, 5)));
        compared++;
      }
    });
    fc.assert(agreement, { seed: 11, numRuns: 1500 });
    expect(compared).toBeGreaterThan(1500);
  });

  it.each([
    [
      ["power", "x", 2],
      [0, 0, 0],
    ],
    [
      ["power", "x", 1.5],
      [0, 0, 0],
    ],
    [
      ["power", "x", 0.5],
      [Infinity, 0, 0],
    ],
    [
      ["power", "x", 0.3],
      [Infinity, 0, 0],
    ],
    [
      ["power", "y", 3],
      [0, 3, 0],
    ],
    [
      ["power", "y", 41],
      [0, 41, 0],
    ],
    [
      ["power", "x", "z"],
      [0, 0, 0],
    ],
    [
      ["power", "x", ["negate", "y"]],
      [1, 0, 0],
    ],
    [
      ["power", 0, "z"],
      [0, 0, 0],
    ],
    [
      ["choose", ["greater", "y", 0], ["multiply", "z", ["sqrt", "y"]], "z"],
      [0, 0, 1],
    ],
    [
      ["choose", "x", ["divide", ["sin", "x"], "x"], 1],
      [0, 0, 0],
    ],
    [
      ["sqrt", ["max", "y", 0]],
      [0, 0, 0],
    ],
    [
      ["max", "z", ["sqrt", "x"]],
      [0, 0, 1],
    ],
  ])("keeps 0·∞ out of the gradient of %j at (0, -1, 2)", (tree, gradient) => {
    expect(gradientOf(functionsOf(tree)[0], [0, -1, 2])).toEqual(gradient);
  });

  it("does not pass off a missing derivative as zero", () => {
    const [f] = functionsOf(["multiply", ["sqrt", "x"], ["sqrt", "y"]]);
    expect(gradientOf(f, [0, 0, 0])).toEqual([Number.NaN, Number.NaN, 0]);
  });

  it("lets no branch hide a condition that is outside its domain", () => {
    const positiveLog = ["greater", ["log", "x"], 0];
    const rows = functionsOf(["choose", positiveLog, 1, 2], ["and", ["greater", "x", 0], positiveLog]);
    expect(rows.map((f) => f.value([-1, 0, 0]))).toEqual([Number.NaN, 0]);
  });

  it("knows an affine expression", () => {
    const affine = [["divide", ["negate", ["add", "x", 1]], ["sqrt", 4]], ["multiply", ["power", "y", 1], 3], 5];
    const others = [
      ["multiply", "x", "y"],
      ["divide", 1, "x"],
      ["abs", "x"],
      ["divide", "x", 0],
    ];
    const rows = functionsOf(...affine, ...others);
    expect(rows.map((f) => f.linear)).toEqual([true, true, true, false, false, false, false]);
    expect(rows.slice(0, 3).map((f) => f.value([3, 2, 0]))).toEqual([-2, 6, 5]);
  });

  it("is right in any order of calls, on changed arrays, and between calls of another model", () => {
    const trees = [
      ["multiply", "x", "y"],
      ["multiply", "z", "z"],
      ["divide", 6, "x"],
    ];
    const gradients = [([x, y]) => [y, x, 0], ([, , z]) => [0, 0, 2 * z], ([x]) => [-6 / (x * x), 0, 0]];
    const rows = [...functionsOf(trees[0], trees[1]), ...functionsOf(trees[2])];
    const call = fc.tuple(fc.nat(2), fc.boolean(), fc.nat(2), fc.constantFrom(1, 2, 4));
    const x = [1, 1, 1];
    const inAnyOrder = fc.property(fc.array(call, { minLength: 20 }), (calls) => {
      for (const [i, wantsGradient, j, value] of calls) {
        x[j] = value;
        if (wantsGradient) expect(gradientOf(rows[i], x)).toEqual(gradients[i](x));
        else expect(rows[i].value(x)).toBe(interpret(trees[i], x));
      }
    });
    fc.assert(inAnyOrder, { seed: 3 });
  });

  it("differentiates a recurrence whose rows together are too long to write out", () => {
    // Row k is the sum of the first k + 1 powers of x, by Horner's rule, or the affine (k + 1)·y.
    const graph = new Graph();
    const bodies = [graph.constant(1), graph.variable(1)];
    for (let k = 1; k < 1500; k++) {
      bodies.push(graph.binary(Op.add, graph.binary(Op.multiply, bodies.at(-2), graph.variable(0)), bodies[0]));
      bodies.push(graph.binary(Op.add, bodies.at(-2), bodies[1]));
    }
    const [series, multiple] = rowsOf(graph, bodies).slice(-2);
    const x = [0.5, 2, 0];
    expect([series.value(x), ...gradientOf(series, x)]).toEqual([2, 4, 0, 0].map((v) => expect.closeTo(v, 12)));
    expect([multiple.value(x), gradientOf(multiple, x), multiple.linear]).toEqual([3000, [0, 1500, 0], true]);
  });

  it("runs a model that is too large for the first memory, and the older ones after it", () => {
    const [small] = functionsOf(["multiply", "x", "y"]);
    const graph = new Graph();
    let body = graph.variable(0);
    for (let k = 0; k < 800_000; k++) body = graph.unary(Op.negate, body);
    const [large] = rowsOf(graph, [graph.binary(Op.multiply, body, graph.variable(2))]);
    expect([small, large, small].map((f) => f.value([2, 3, 5]))).toEqual([6, 10, 6]);
  });
});
