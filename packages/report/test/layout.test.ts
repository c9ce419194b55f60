import { expect, test } from "vitest";
import { numbers, table, words } from "../src/table.ts";
import { formatNumber, wrap } from "../src/text.ts";

test.each([
  [-1768.80696, "-1768.807"],
  [2000, "2000"],
  [0.99999999999, "1"],
  [1.25e-5, "1.25e-5"],
  [123456789, "1.234568e+8"],
  [-0, "0"],
  [Number.MAX_VALUE, "1.797693e+308"],
  [NaN, "NaN"],
])("%d is written %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test("a table lines numbers up at their points, and leaves out an empty column", () => {
  const columns = [words("Name", ([name]) => name), words("Empty", () => ""), numbers("Value", ([, value]) => value)];
  const rows = Object.entries({ a: 1.25, longer: -300, c: 1e-9 });
  expect(table(rows, columns)).toEqual(["Name      Value", "a          1.25", "longer  -300", "c          1e-9"]);
  expect(table([], columns)).toEqual([]);
});

test("wrapping keeps every word", () => {
  const text = "some words of advice ".repeat(20).trim();
  expect(wrap(text).join(" ")).toBe(text);
  expect(Math.max(...wrap(text).map((line) => line.length))).toBeLessThan(80);
});
