import { readMod } from "@karush/model";
import { describe, expect, test } from "vitest";
import { constant, members } from "./helpers.ts";

describe("declarations", () => {
  test("variables have names, bounds and starts", () => {
    const problem = readMod(
      "var x {i in 1..2} >= -i <= i := i / 2; var y 'alias' in [0, 5], default 3; var z; var w = z + y;",
      { name: "mine" },
    );
    expect(problem).toMatchObject({
      name: "mine",
      variableNames: ["x[1]", "x[2]", "y", "z"],
      x0: [0.5, 1, 3, 0],
      lower: [-1, -2, 0, -Infinity],
      upper: [1, 2, 5, Infinity],
    });
  });

  test("every form of constraint is a row", () => {
    const { constraints } = readMod(`var x; var y;
      subject to a: x <= 1;   subj to b: 2 <= x * y;   s.t. c: x == y + 1;
      d {i in 1..1}: 4 >= x + y >= 3;   e: -1 <= y <= Infinity;
      s.t. f {if 1 > 2}: x = 0;   s.t. g {if 1 < 2}: x = 0;`);
    expect(
      constraints.map(({ name, lower, value, upper, linear }) => [name, lower, value([5, 7]), upper, linear]),
    ).toEqual([
      ["a", -Infinity, 5, 1, true],
      ["b", 2, 35, Infinity, false],
      ["c", 0, -3, 0, true],
      ["d[1]", 3, 12, 4, true],
      ["e", -1, 7, Infinity, true],
      ["g", 0, 5, 0, true],
    ]);
  });

  test.each([
    ["", "a", false],
    ["drop a;", "b[1]", true],
    ["objective b[2];", "b[2]", true],
    ["drop a; drop b[1]; restore a;", "a", false],
  ])("the objective after '%s'", (commands, name, maximize) => {
    const problem = readMod(`var x; minimize a: x; maximize b {i in 1..2}: i * x; ${commands}`);
    expect([problem.objective.name, problem.maximize]).toEqual([name, maximize]);
  });

  test("a recursive param may be deeper than the call stack", () => {
    expect(constant("t[20000]", "param t {i in 0..20000} := if i = 0 then 0 else t[i-1] + i;")).toBe(200010000);
  });

  test("so may a chain of defined variables", () => {
    const { objective } = readMod(
      "var x; var s {i in 0..5000} = if i = 0 then x else s[i-1] + x; minimize f: s[5000];",
    );
    expect(objective.value([2])).toBe(10002);
  });

  test("names of functions and of JavaScript's own properties are free to declare", () => {
    const before = "param prod := 2; param exp := 3; param __proto__ := 5; set constructor := {'__proto__'};";
    expect(constant("prod * exp * __proto__ * card(constructor) * exp(0)", before)).toBe(30);
  });

  test("a param that nothing needs may lack its data", () => {
    expect(constant("1", "param unused {1..3};")).toBe(1);
  });

  test("random data is the same at every reading, and has its distribution", () => {
    const before = "param u {1..4000} := Uniform(2, 4); param g {1..4000} := Normal(1, 4);";
    expect(constant("u[7]", before)).toBe(constant("2 * u[7] - u[7]", before));
    expect(constant("sum {i in 1..4000} u[i] / 4000", before)).toBeCloseTo(3, 1);
    expect(constant("sum {i in 1..4000} (g[i] - 1)^2 / 16000", before)).toBeCloseTo(1, 1);
  });
});

describe("commands", () => {
  test.each([
    ["let p := 4;", "p + q", 12],
    ["let p := q; let p := q;", "q", 8],
    ["for {i in 1..3} let a[i] := a[i-1] + i;", "a[3]", 6],
    ["let {i in 1..3} a[i] := a[i-1] + i;", "a[3]", 3],
    ["repeat while p < 100 { let p := q; }", "p", 128],
    ["repeat { let p := p + 1 } until p >= 0;", "p", 2],
    ["for {i in 1..9} { if i = 2 then continue; else if i = 4 then break; let p := p + i; }", "p", 5],
    ["for outer {i in 1..3} for {j in 1..3} { if j > i then continue outer; let p := p + 1; }", "p", 7],
    ["if p > 1 then let p := 5; else { let p := 6; let p := p + 1; }", "p", 7],
    ["for {i in 1..3} let S := S union {i^2};", "sum {s in S} s", 14],
    ["for {i in 1..3: a[i] = 0} { let a[3] := 1; let p := p + 1; }", "p", 4],
    ["option solver './x;y'; printf \"a;b\\n\" > out; display {i in S} $i; # ;\n let p := 3;", "p", 3],
  ])("%s", (commands, expression, value) => {
    const before = "param p default 1; param q := 2 * p; param a {0..3} default 0; set S default {};";
    expect(constant(expression, before + commands)).toBe(value);
  });

  test("a set follows the param that it is computed from", () => {
    expect(members("S", "param n default 1; set S := 1..n; let n := card(S) + 2;")).toBe("1 2 3");
  });

  test("let reads current values, also of defined variables and bounds", () => {
    const { x0 } = readMod(`var x >= -3 := 2; var s = x^2; var y; var z; minimize f: s + 1;
      let y := s; let x := 3; let z := f + x.lb;`);
    expect(x0).toEqual([3, 4, 7]);
  });

  test("fix makes the bounds equal, and unfix undoes it", () => {
    const problem = readMod(`var x {1..3} >= 0 := 1; fix x; unfix x[2] := 4; fix {i in 3..3} x[i] := 7;
      s.t. c {i in 1..3}: x[i] <= 9; drop {i in 1..2} c[i];`);
    expect(problem).toMatchObject({ x0: [1, 4, 7], lower: [1, 0, 7], upper: [1, Infinity, 7] });
    expect(problem.constraints.map(({ name }) => name)).toEqual(["c[3]"]);
  });

  test.each(["solve;", "for {1..2} { solve; let x := 9; }", "end;"])("nothing after %s counts", (ending) => {
    expect(readMod(`var x; let x := 1; ${ending} let x := 2;`).x0).toEqual([1]);
  });
});

describe("data", () => {
  const declarations = "param a {1..2, 1..2}; param b {1..2}; param c {1..2}; param t {1..2, 1..2, 1..2}; data;";
  const digits = "1000 * a[1,1] + 100 * a[1,2] + 10 * a[2,1] + a[2,2]";

  test.each([
    "param a := 1 1 1  1 2 2  2 1 3  2 2 4;",
    "param a := 1,1,1, 1,2,2, 2,1,3, 2,2,4;",
    "param a: 1 2 := 1 1 2  2 3 4;",
    "param a (tr): 1 2 := 1 1 3  2 2 4;",
    "param a [tr]: 1 2 := 1 1 3  2 2 4;",
    "param a: 1 := 1 1 2 3 : 2 := 1 2 2 4;",
    "param a := [1,*] 1 1 2 2 [*,1] 2 3 [2,2] 4;",
    "param a default 3: 1 2 := 1 1 2  2 . 4;",
    "param: a := 1 1 1  1 2 2  2 1 3  2 2 +.4D1;",
    "param a := 1 1 1; let a[1,2] := 2; param a := 2 1 3 2 2 4;",
  ])("%s", (data) => {
    expect(constant(digits, declarations + data)).toBe(1234);
  });

  test.each([
    ["param: b c := 1 5 6  2 7 -8;", "b[2] * c[2] + c[1]", -50],
    ["param default 9: b c := 1 . 6;", "b[1] + c[2]", 18],
    ["param t := [*,2,*]: 1 2 := 1 5 6  2 7 8  [1,*,*] (tr): 1 := 2 9;", "10 * t[2,2,1] + t[1,1,2]", 79],
    ["param t: 1 2 := 1 2 5 6  2 1 7 8;", "t[2,1,2]", 8],
    ["param t: 1 1 2 : 1 2 1 := 2 5 6 7;", "t[2,1,2]", 6],
  ])("%s", (data, expression, value) => {
    expect(constant(expression, declarations + data)).toBe(value);
  });

  test.each([
    ["set S := a 'b c', 18REG x-ray 1e1;", "S", "'a' 'b c' '18REG' 'x-ray' 10"],
    ["set S := 1,2;", "S", "1 2"],
    ["set S := ;", "S", ""],
    ["set P := (1,2) (3,4) 5 6;", "P", "1,2 3,4 5,6"],
    ["set P := (1,*) 2 3 (*,9) 4;", "P", "1,2 1,3 4,9"],
    ["set P: 1 2 := 7 + -  8 - +;", "P", "7,1 8,2"],
    ["set P (tr): 1 2 := 7 + -;", "P", "1,7"],
    ["set I[2] := 5 6;", "I[2]", "5 6"],
    ["param: S: w := b one a 'two';", "setof {s in S} w[s]", "'one' 'two'"],
  ])("%s", (data, set, expected) => {
    expect(members(set, `set S; set P dimen 2; set I {1..2}; param w {S} symbolic; data; ${data}`)).toBe(expected);
  });

  test("data gives variables their starts", () => {
    expect(readMod("var x {1..2}; var y; data; var x := 2 5; param y := -1;").x0).toEqual([0, 5, -1]);
  });

  test.each([
    ["param n; var x {1..n}; let x[n] := 5; solve;", "param n := 2;", [0, 5]],
    ["param n; var x {1..n}; data 'my file.dat'; let x[1] := 5;", "data; param n := 2; end;", [5, 0]],
    ["param n; var x {1..n}; let x[n] := 5; solve;", "param n := 1; let x[n] := 6;", [6]],
  ])("a data file for '%s'", (model, data, x0) => {
    expect(readMod(model, { data }).x0).toEqual(x0);
  });
});
