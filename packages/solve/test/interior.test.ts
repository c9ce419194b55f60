import { currentBackend, useBackend } from "@karush/linalg/internal";
import { readMod, readNl } from "@karush/model";
import { solve } from "@karush/solve";
import { describe, expect, onTestFinished, test } from "vitest";
import { byInterior, HS71, list, near, observed, waterFilling } from "./support/models.ts";

const noticesOf = (events) => events.filter(({ type }) => type === "notice").map(({ kind }) => kind);

describe.each(["simd", "javascript"])("on the %s backend, the interior method solves", (backend) => {
  test.each([
    ["Hock and Schittkowski's 71", HS71.text, HS71.x],
    ["Rosenbrock's valley", "var x := -1.2; var y := 1; minimize f: 100 * (y - x^2)^2 + (1 - x)^2;", [1, 1]],
    [
      "dependent equalities",
      "var x := 3; var y; minimize f: exp(x) + exp(y); s.t. a: x + y = 2; b: 2 * x + 2 * y = 4; c: (x + y)^3 = 8;",
      [1, 1],
    ],
    [
      "more equations than unknowns",
      "var x := 2; var y := 5; minimize f: x; s.t. a: x^2 + y^2 = 25; b: x * y = 12; c: y - x = 1; d: x^3 = 27;",
      [3, 4],
    ],
    ["equations alone", "var x := 1; var y := 1; s.t. a: x^2 = 2; b: x * y = 2;", [Math.SQRT2, Math.SQRT2]],
    ["a fixed variable", "var x >= 2, <= 2; var y; minimize f: cosh(y - x^2) + x;", [2, 4]],
    ["a fixed variable whose slope is infinite", "var x >= 0, <= 0; var y; minimize f: sqrt(x) + cosh(y - 1);", [0, 1]],
    ["nothing but fixed variables", "var x >= 2, <= 2; minimize f: x^4; s.t. c: x^2 <= 5;", [2]],
    ["a free row", "var x; minimize f: cosh(x - 3); s.t. c: -Infinity <= 1e9 * x^2 <= Infinity;", [3]],
    ["a start outside the bounds and the domain", "var x >= 0.5, <= 9, := -50; minimize f: x - 2 * log(x);", [2]],
    ["a start on the edge of a domain", "var x := 0; minimize f: x - 2 * sqrt(x);", [1]],
    ["a start where a row has no gradient", "var x; var y; minimize f: x + y; s.t. c: x^2 + y^2 = 2;", [-1, -1]],
    ["a narrow interval", "var x >= 1, <= 1 + 1e-12; var y; minimize f: x + cosh(y - x);", [1, 1]],
    ["rows with no interior", "var x; var y; minimize f: exp(x) + exp(y); s.t. a: x + y >= 2; b: x + y <= 2;", [1, 1]],
    [
      "bounds with no interior",
      "var x >= 0; var y >= 0; var z; minimize f: cosh(z - 1) - x; s.t. c: x + y = 0;",
      [0, 0, 1],
    ],
    [
      "complementarity",
      "var x >= 0, := 1; var y >= 0, := 1; minimize f: (x + 1)^2 + (y - 2)^2; s.t. c: x * y <= 0;",
      [0, 2],
    ],
    [
      "Wächter and Biegler's example, on which Newton's steps jam",
      "var x := -2; var s >= 0, := 3; var t >= 0, := 1; minimize f: x; s.t. a: x^2 - s = 1; b: x - t = 0.5;",
      [1, 0, 0.5],
    ],
    [
      "Maratos's example",
      "var x := cos(1); var y := sin(1); minimize f: 2 * (x^2 + y^2 - 1) - x; s.t. c: x^2 + y^2 = 1;",
      [1, 0],
    ],
    ["a start at the maximum on a circle", "var x := 1; var y; minimize f: x; s.t. c: x^2 + y^2 = 1;", [-1, 0]],
  ])("%s", (_, text, x) => {
    const before = currentBackend();
    onTestFinished(() => useBackend(before));
    useBackend(backend);
    expect(byInterior(text)).toMatchObject({ success: true, method: "interior", x: near(x, 4) });
  });
});

test("a model from a .nl file", () => {
  // Maximise x·y subject to x + 2·y ≤ 8 and x, y ≥ 0.
  const header = ["g3 1 1 0", "2 1 1 0 0", "0 1", "0 0", "0 2 0", "0 0 0 1", "0 0 0 0 0", "2 2", "0 0", "0 0 0 0 0"];
  const segments = "C0,n0,O0 1,o2,v0,v1,x2,0 1,1 1,r,1 8,b,2 0,2 0,k1,1,J0 2,0 1,1 2,G0 2,0 0,1 0,".split(",");
  const problem = readNl(new TextEncoder().encode([...header, ...segments].join("\n")));
  expect(solve(problem, { method: "interior" })).toMatchObject({
    status: "optimal",
    x: near([4, 2]),
    multipliers: { constraints: near([2]), bounds: [0, 0] },
  });
});

describe("structure", () => {
  test("a dense row", () => {
    const { model, exact } = waterFilling(2000);
    expect(solve(model, { method: "interior" })).toMatchObject(exact());
  });

  test("a function of a long sum, whose Hessian is dense", () => {
    // xᵢ = i/n − 2·s³/n, where s = Σ x − (n + 1)/2 + 3 solves s + 2·s³ = 3.
    const n = 20000;
    const { success, x } = byInterior(`param n := ${n}; var x {i in 1..n} := i / n;
      minimize f: n * sum {i in 1..n} (x[i] - i / n)^2 + (sum {i in 1..n} x[i] - (n + 1) / 2 + 3)^4;`);
    expect(success).toBe(true);
    expect(Math.max(...x.map((value, j) => Math.abs(n * value - (j + 1) + 2)))).toBeLessThan(1e-4);
  });

  test("a hanging chain agrees with SQP", () => {
    const chain = readMod(`param n := 12; var x {i in 0..n} := i / n; var y {i in 0..n} >= -0.6, := -i * (n - i) / n^2;
      minimize energy: sum {i in 0..n} y[i];
      s.t. link {i in 1..n}: (x[i] - x[i - 1])^2 + (y[i] - y[i - 1])^2 = (2 / n)^2;
      s.t. left: x[0] = 0; right: x[n] = 1; level {i in {0, n}}: y[i] = 0;`);
    const peer = solve(chain, { method: "sqp", tolerance: 1e-9 });
    const { constraints, bounds } = peer.multipliers;
    expect(solve(chain, { method: "interior" })).toMatchObject({
      success: true,
      x: near(peer.x, 4),
      multipliers: { constraints: near(constraints, 3), bounds: near(bounds, 3) },
    });
  });
});

describe("multipliers", () => {
  test.each([
    ["minimize", 1],
    ["maximize", -1],
  ])("are the slopes of the optimal f in each bound, when we %s", (sense, sign) => {
    const result = byInterior(`var a >= 1; var b <= -2; var c >= -9, <= 9; var d; var e; var g >= 3, <= 3; var h;
      ${sense} f: ${sign} * (a^2 + b^2 + (c - 1)^2 + d^2 + e^2 + g^2 + h^2);
      s.t. above: 1000 * d >= 4000; below: -7 <= e <= -5; idle: c^2 <= 50; equal: h = 6;`);
    const slopes = (values) => values.map((value) => (value === 0 ? 0 : near(sign * value)));
    expect(result).toMatchObject({ status: "optimal", f: near(sign * 91, 4) });
    expect(result.multipliers.bounds).toEqual(slopes([2, -4, 0, 0, 0, 6, 0]));
    expect(result.multipliers.constraints).toEqual(slopes([0.008, -10, 0, 12]));
    expect(result.x.slice(0, 2)).toEqual([1, -2]);
  });

  test("of free variables are exactly zero, and the other variables lie exactly on their bounds", () => {
    const { x, multipliers } = byInterior(`var x {1..40} >= -0.1, <= 0.1;
      minimize f: sum {i in 1..40} cosh(x[i] - (if i mod 2 = 0 then 0.01 else (i - 20) / 4));`);
    expect(x).toEqual(list(40, (j) => (j % 2 ? near(0.01) : j < 19 ? -0.1 : 0.1)));
    expect(multipliers.bounds.map(Math.sign)).toEqual(list(40, (j) => (j % 2 ? 0 : j < 19 ? 1 : -1)));
  });
});

describe("outside a function's domain", () => {
  test("a trial point is given up for a nearer one, with a notice", () => {
    const { result, events } = observed(readMod("var x := 10; minimize f: x - log(x);"), { method: "interior" });
    expect(result).toMatchObject({ success: true, x: near([1]) });
    expect(noticesOf(events)).toContain("failed-evaluation");
  });

  test.each([
    ["var x := -1; minimize cost: log(x);", "cost"],
    ["var x := -1; minimize f: x^2; s.t. fine: x^2 <= 9; root: sqrt(x) >= 1;", "root"],
  ])("a start fails as it does with SQP, and the message names the function: %s", (text, name) => {
    const { status, termination } = solve(readMod(text), { method: "sqp" });
    expect(byInterior(text)).toMatchObject({
      status,
      success: false,
      x: [-1],
      termination: { code: termination.code, message: expect.stringContaining(name) },
    });
  });
});

test("options inside the problem change no answer, and are named in the advice and in a notice", () => {
  const events = [];
  const problem = { ...readMod(HS71.text), options: { maxIterations: 1 } };
  const result = solve(problem, { method: "interior", observer: (event) => events.push(event) });
  expect(result.x).toEqual(near(HS71.x));
  expect(result.termination.advice).toContain("own options (maxIterations) were not used");
  expect(events.slice(0, 2)).toMatchObject([{ type: "interior-start" }, { title: "unused options" }]);
});

test.each(["=", ">="])("a fall in u is not unbounded while a·u %s 1 stays violated at a = 0", (sign) => {
  for (const u of [-0.3, -1, -3, -10, -30]) {
    const model = readMod(`var a >= 0, <= 2, := 0.5; var u := ${u}; minimize f: u; s.t. c: a * u ${sign} 1;`);
    const { status, success, f } = solve(model, { method: "interior", maxIterations: 500 });
    expect(status).not.toBe("unbounded");
    if (success) expect(f).toBeCloseTo(0.5, 6);
  }
});
