import { readMod } from "@karush/model";
import { describe, expect, test } from "vitest";
import { constant, gradientOf, members } from "./helpers.ts";

describe("precedence and arithmetic", () => {
  test.each([
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2**-1*4", 2],
    ["2^-1^2", 0.5],
    ["(2^3)^2", 64],
    ["(1+2)*3 - 4", 5],
    ["8/4/2 - 3 - 2", -4],
    ["2*-3 - -1 + +1", -4],
    ["-7 div 2", -3],
    ["-7 mod 3", -1],
    ["1 + 7 mod 4 * 2", 7],
    ["3 less 5 + 1", 1],
    ["5 less 1 * 2", 3],
    ["sum {i in 1..3} i * 2 + 1", 13],
    ["prod {i in 1..3} i + 1", 7],
    ["prod {i in 1..3} 2 * i", 48],
    ["12 / sum {i in 1..2} i * 2", 2],
    ["-sum {i in 1..2} i^2 - 1", -6],
    ["sum {i in 1..3} sum {j in 1..i} j", 10],
    ["sum {i in 1..0} 1 + prod {i in 1..0} 5", 1],
    ["max {i in 1..3} -i + min {i in 2..3} i", 1],
    ["max(1, {i in 1..4} i, 2) + min(3, -1)", 3],
    ["1 + if 1 > 2 then 10 else 20 + 300", 321],
    ["1 + if 1 < 2 then 10 else 20 + 300", 11],
    ["if 0 then 5", 0],
    ["if 0 then 1 else if 0 then 2 else if 1 then 3 else 4", 3],
    ["if 1 then if 0 then 1 else 2", 2],
    ["sum {i in 1..2} if i = 1 then 1 else 2 + 10", 13],
    ["if 1 or 0 and 0 then 1", 1],
    ["if not 1 > 2 && !(2 <> 2) then 1", 1],
    ["if 0 and 1/0 > 1 or 2 == 2 || log(0) then 1", 1],
    ["if exists {i in 1..3} i > 2 and i < 3 then 1", 0],
    ["if forall {i in 1..3} i > 1 or 1 then 1", 1],
    ["if 'a' & 1 + 1 = 'a2' and 'a' < 'b' and 1 != '1' then length('it''s')", 4],
    ["1.0D+3 + 1d-1 + .5 + 2. + 1.e1", 1012.6],
    ["round(-2.5) + round(1.26, 1) + round(1250, -2)", 1298.3],
    ["trunc(-1.7) + floor(-1.2) + ceil(1.2) + precision(1234, 2)", 1199],
    ["atan2(1, 1) * 4 + log10(100)", Math.PI + 2],
    ["1 /* one */ + # and\n 2", 3],
    ["1 / (1 + exp(1000))", 0],
  ])("%s", (expression, value) => {
    expect(constant(expression)).toBeCloseTo(value, 12);
  });
});

describe("sets", () => {
  test.each([
    ["1..7 by 3", "1 4 7"],
    ["3..1 by -1", "3 2 1"],
    ["1+1..2*2", "2 3 4"],
    ["3, 'a', 1", "3 'a' 1"],
    ["1..2 union 4..5 inter 5..6", "1 2 5"],
    ["1..4 diff {2} union {2}", "1 3 4 2"],
    ["1..3 symdiff 2..4", "1 4"],
    ["1..2 cross {'a', 'b'}", "1,'a' 1,'b' 2,'a' 2,'b'"],
    ["i in 1..3, j in i..3: i + j != 4", "1,1 1,2 2,3 3,3"],
    ["(1, 2), (3, 4)", "1,2 3,4"],
    ["(1+1)..3", "2 3"],
    ["({1} union {2}) diff {}", "1 2"],
    ["setof {i in -2..2} i^2", "4 1 0"],
    ["setof {i in 1..2} (i, i + 1)", "1,2 2,3"],
    ["union {i in 1..2} {i, 2 * i}", "1 2 4"],
    ["inter {i in 1..2} i..3", "2 3"],
    ["if 1 > 2 then {1} else 5..6", "5 6"],
    ["i in 1..4: i not in {2, 3} and {i} within 1..3", "1"],
    ["i in 1..3: i in interval (1, 3]", "2 3"],
    ["i in 1..2, (i + 1, j) in {(2, 7), (3, 8), (2, 9)}", "1,7 1,9 2,8"],
    ["(i, 'a') in {(1, 'a'), (2, 'b')}", "1"],
  ])("{%s}", (set, expected) => {
    expect(members(set)).toBe(expected);
  });

  test("a range with a fractional step reaches its end", () => {
    expect(constant("card(0..0.3 by 0.1)")).toBe(4);
  });

  test("indexed sets may be recursive", () => {
    expect(members("R[3]", "set R {k in 1..3} := if k = 1 then {1} else R[k-1] union {k^2};")).toBe("1 4 9");
  });

  test.each([
    ["first(T) + last(T) + member(2, T)", 60],
    ["next(30, T) + prev(20, T, 2) + ord(20, T) + ord0(5, T)", 43],
    ["nextw(20, T) + prevw(30, T)", 50],
    ["sum {t in T: ord(t) > 1} (t - prev(t))", -10],
    ["sum {c in C} c * next(c)", 11],
    ["first(U) * 100 + first(V)", 1020],
  ])("ordered: %s", (expression, value) => {
    const sets = `set T ordered := {30, 10, 20}; set C circular := 1..3;
      set U ordered by Reals := T; set V ordered by reversed T := {30, 20};`;
    expect(constant(expression, sets)).toBe(value);
  });
});

describe("expressions of variables", () => {
  const read = (expression) => readMod(`var x; var y; minimize f: ${expression};`).objective;

  test.each([
    ["x^2 * y - x / y", [3, 2], 16.5, [11.5, 9.75]],
    ["if x > y then x^2 else if x < 0 then -x else y", [-1, 2], 1, [-1, 0]],
    ["if x > y then x^2 else if x < 0 then -x else y", [3, 2], 9, [6, 0]],
    ["max {i in 1..2} i * x + (y less 1)", [3, 2], 7, [2, 1]],
    ["<<-1, 2; 5, 1, 3>> x + y", [4, 0], 8, [3, 1]],
    ["<<{k in 1..2} k; {k in 1..3} k>> (x, 1)", [-1, 0], -2, [1, 0]],
    ["round(x) + y div 2", [-2.5, 5], -1, [0, 0]],
  ])("%s at %j", (expression, x, value, gradient) => {
    expect(read(expression).value(x)).toBeCloseTo(value, 12);
    expect(gradientOf(read(expression), x).map((g) => g + 0)).toEqual(gradient);
  });

  test("a zero coefficient removes its term", () => {
    const objective = read("0 * log(x) + y^1");
    expect([objective.linear, objective.value([-1, 2])]).toEqual([true, 2]);
  });
});
