import { existsSync, readdirSync, readFileSync } from "node:fs";
import { ModelError, readMod } from "@karush/model";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { summary } from "./helpers.ts";

const load = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const model = load("shipping.mod");
const data = load("shipping.dat");
const alkylation = load("../../../../examples/alkylation.mod");

test("a model with its data file", () => {
  const problem = readMod(model, { data });
  expect(problem).toMatchObject({
    variableNames: [
      "ship['mill','north']",
      "ship['mill','east']",
      "ship['old forge','east']",
      "ship['old forge','south']",
    ],
    x0: [2.5, 3, 3, 4.525],
    upper: [47.5, 95, 95, 95],
  });
  expect(problem.constraints[2]).toMatchObject({ name: "demand['north']", lower: 30, upper: 30, linear: true });
  expect(problem.objective.value([25, 0, 50, 0])).toBeCloseTo(2 * 1.5 * 25 + 2 * 1.75 * 50, 10);
});

test("the alkylation example has the published profit at the published point, which is feasible", () => {
  const { objective, constraints } = readMod(alkylation);
  const x = [1698.095, 15818.6, 54.1027, 3031.225, 2000, 90.1154, 95, 10.4933, 1.56164, 153.535];
  expect(objective.value(x)).toBeCloseTo(1768.807, 1);
  expect(constraints).toHaveLength(11);
  for (const { value, lower, upper } of constraints)
    expect(Math.max(lower - value(x), value(x) - upper)).toBeLessThan(0.01);
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["tabs and trailing blanks", (text) => text.replaceAll("  ", "\t").replaceAll("\n", " \n\n")],
  ["no-break spaces", (text) => text.replaceAll(" :=", "\u00a0:=")],
  ["no final newline", (text) => text.trimEnd()],
  ["Ctrl-Z", (text) => `${text}\u001a`],
  ["Fortran's exponents", (text) => text.replaceAll("e+", "D+")],
])("%s changes nothing", (_, save) => {
  expect(summary(readMod(save(model), { data: save(data) }))).toEqual(summary(readMod(model, { data })));
});

describe("random damage gives a problem or a ModelError", () => {
  const pieces =
    `{ } ( ) [ ] , ; : := .. . * - ^ = <= in if then else sum by 0 1e9 1e999 Infinity ' " # /* data; param set
    var let for (tr) << >> & not default ship ROUTES p t union cross first \u0000 −`.split(/\s+/);
  const edit = fc.record({ at: fc.nat(), removed: fc.nat(3), inserted: fc.constantFrom("", "", "", ...pieces) });
  const damage = (text, edits) => {
    const words = text.match(/\w+|\s+|./g);
    for (const { at, removed, inserted } of edits) words.splice(at % words.length, removed, inserted);
    return words.join("");
  };

  test.each([
    ["the model", (edits) => readMod(damage(model, edits), { data })],
    ["the data", (edits) => readMod(model, { data: damage(data, edits) })],
    ["the example", (edits) => readMod(damage(alkylation, edits))],
  ])(
    "in %s",
    (_, read) => {
      const survives = (edits) => {
        try {
          const { x0, lower, upper } = summary(read(edits));
          return x0.every((start, j) => Number.isFinite(start) && lower[j] <= upper[j]);
        } catch (error) {
          return error instanceof ModelError;
        }
      };
      fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), survives), { seed: 7, numRuns: 500 });
    },
    60_000,
  );
});

const corpus = new URL("../../../../../shared/corpus/mod/", import.meta.url);

test.skipIf(!existsSync(corpus))(
  "every model of the corpus is read",
  () => {
    for (const file of readdirSync(corpus).filter((name) => name.endsWith(".mod"))) {
      const { objective, x0 } = readMod(readFileSync(new URL(file, corpus)), { file });
      expect(Number.isFinite(objective.value(x0)), file).toBe(true);
    }
  },
  60_000,
);
