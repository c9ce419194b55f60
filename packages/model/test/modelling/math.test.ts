import { solve } from "@karush/solve";
import { describe, expect, it } from "vitest";
import { Model, math, readMod, sum } from "../../src/index.ts";
import { refusalOf } from "../support/functions.ts";

const AT = [1.7, -0.6];
const model = new Model();
const [x, y] = model.variables(2, { lower: AT, upper: AT });
const stranger = new Model().variable();
const evaluate = solve(model).value;

/** Each x and y in the text becomes a slot. */
function template(text) {
  const strings = text.split(/\b[xy]\b/);
  const slots = (text.match(/\b[xy]\b/g) ?? []).map((name) => (name === "x" ? x : y));
  return math(Object.assign(strings, { raw: strings }), ...slots);
}

describe("math", () => {
  it.each([
    ["-x^2 + 2^-y", -(1.7 ** 2) + 2 ** 0.6],
    ["2^x**2", 2 ** (1.7 ** 2)],
    ["x - y - 1 + x / y / 2", 1.7 + 0.6 - 1 + 1.7 / -0.6 / 2],
    ["1.5e1 * .5 * x # a comment\n + y", 7.5 * 1.7 - 0.6],
    ["max(x, y, 2) + min(x, y) + atan2(x, y)", 1.4 + Math.atan2(1.7, -0.6)],
    ["7 * x div 2 + 7 * x mod 2 + (y less x)", 5 + ((7 * 1.7) % 2)],
    ["if x > 1 and not y >= 0 then x else y + 5", 1.7],
    ["2 * (if x < 1 or y = 0 then x) + (x <> y)", 1],
    ["round(10 * x / 3, 1) + trunc(y) + floor(y) + ceil(x)", 6.7],
    ["if 0 > 1 and log(0) > 0 then log(0) else x", 1.7],
  ])("reads %j as a .mod file does", (text, expected) => {
    expect(evaluate(template(text))).toBeCloseTo(expected, 12);
    expect(readMod(`var x; var y; minimize f: ${text};`).objective.value(AT)).toBeCloseTo(expected, 12);
  });

  it("takes each slot as a whole", () => {
    expect(evaluate(math`${-2}^2 * ${math`${x} + ${y}`}`)).toBeCloseTo(4 * 1.1, 12);
  });

  it("parses a template once, however often it runs", () => {
    let readings = 0;
    const strings = Object.defineProperty(["2 * ", ""], "raw", { get: () => readings++ >= 0 && ["2 * ", ""] });
    math(strings, x);
    const first = readings;
    expect([evaluate(math(strings, y)), evaluate(math(strings, 4)), readings]).toEqual([-1.2, 8, first]);
  });

  it("shows a mistake with a caret", () => {
    const { message, stack } = refusalOf(() => math`${x} + sine(${y})`);
    const [cause, line, caret] = message.split("\n");
    expect(cause).toBe("there is no function sine; did you mean sin?");
    expect(line.slice(caret.indexOf("^"))).toMatch(/^sine\(/);
    expect(stack).toContain(message);
  });

  it.each([
    [/slot is a string/, () => math`${x} + ${"1"}`],
    [/slot is NaN/, () => math`${x} + ${Number.NaN}`],
    [/slot is undefined/, () => math`${x} + ${[][0]}`],
    [/slot is an array/, () => math`${[x, y]} + 1`],
    [/slot is a relation/, () => math`${math`${x} <= 1`} + 1`],
    [/slot belongs to another model/, () => math`${x} + ${stranger}`],
    [/log\(-1\) has no value/, () => math`${x} + log(${-1})`],
    [/divides by zero/, () => math`${x} / ${0}`],
    [/a product needs its \*/, () => math`2${x}`],
    [/z is not known here/, () => math`${x} + z`],
    [/expected \), found the end/, () => math`(${x} + 1`],
    [/found the end/, () => math``],
    [/atan2 takes 2 arguments, not 1/, () => math`atan2(${x})`],
    [/cannot use <;/, () => math`${x} < 1`],
    [/<= twice or >= twice/, () => math`0 <= ${x} >= 1`],
    [/write separate constraints/, () => math`${x} >= 0 and ${y} >= 0`],
    [/write <=/, () => math`${x} ≤ 1`],
    [/no function pow; write a power with \^/, () => math`pow(${x}, 2)`],
    [/no function ln; the natural logarithm is log/, () => math`ln(${x})`],
    [/a function without Math/, () => math`Math.sin(${x})`],
    [/write if … then … else/, () => math`${x} > 0 ? 1 : 2`],
    [/a tag, not a function/, () => math("1 + 2")],
    [/JavaScript's operators/, () => math`${x + y}`],
  ])("refuses with %s", (cause, action) => {
    expect(refusalOf(action).message).toMatch(cause);
  });
});

describe("sum", () => {
  it("adds expressions and numbers from any iterable, and gives 0 for none", () => {
    expect(
      [sum([1, x, 2, y]), sum(new Set([x])), sum(new Float64Array([1, 2])), sum([])].map((total) => evaluate(total)),
    ).toEqual([expect.closeTo(4.1, 12), 1.7, 3, 0]);
  });

  it("drops no argument in silence, and can be given to map", () => {
    for (const second of [(term) => math`${term}^2`, [y], y]) {
      expect(refusalOf(() => sum([x], second)).message).toMatch(/sum takes a single array/);
    }
    expect([[x], [1, 2]].map(sum).map((total) => evaluate(total))).toEqual([1.7, 3]);
  });

  it.each([
    [/term 1 of this sum belongs to another model/, [x, stranger]],
    [/term 2 of this sum is NaN/, [x, 1, Number.NaN]],
    [/term 0 of this sum is a string/, ["1"]],
    [/has no value/, [Infinity, -Infinity]],
    [/an array of terms, not an expression/, x],
  ])("refuses with %s", (cause, terms) => {
    expect(refusalOf(() => sum(terms)).message).toMatch(cause);
  });
});
