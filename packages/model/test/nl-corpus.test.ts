import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readNl } from "../src/index.ts";
import { gradientOf } from "./support/functions.ts";
import { gradientsAt, sparseOf, valuesAt } from "./support/sparse.ts";

const corpus = new URL("../../../../shared/corpus/nl-format/", import.meta.url);
const file = (path) => readFileSync(new URL(path, corpus));

describe.skipIf(!existsSync(corpus))("files that AMPL and Pyomo wrote", () => {
  it("agree with the AMPL Solver Library to 1e-10, relative", () => {
    const names = readdirSync(new URL("read", corpus)).filter((name) => name.endsWith(".nl"));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const problem = readNl(file(`read/${name}`));
      const { objective, constraints } = problem;
      const { x, ...known } = JSON.parse(file(`read/${name.replace(".nl", ".json")}`));
      const expected = [known.objective ?? 0, known.rows, known.gradient ?? x.map(() => 0), known.jacobian].flat(2);
      const functions = [objective, ...constraints];
      const dense = [...functions.map((f) => f.value(x)), ...functions.flatMap((f) => gradientOf(f, x))];
      const objectiveFirst = (items) => [items.at(-1), ...items.slice(0, -1)];
      const sparse = [valuesAt, gradientsAt].flatMap((at) => objectiveFirst(at(sparseOf(problem), x))).flat();
      for (const actual of [dense, sparse]) {
        expect(actual, name).toHaveLength(expected.length);
        for (const [k, value] of expected.entries()) {
          expect(Math.abs(actual[k] - value), name).toBeLessThanOrEqual(1e-10 * Math.abs(value));
        }
      }
    }
  });

  it.each([
    ["complementarity", /complementarity/],
    ["imported-function", /imported function/],
    ["integer-variables", /integer/],
    ["logical-operator", /counting operator/],
  ])("are refused for %s", (name, cause) => {
    expect(() => readNl(file(`refuse/${name}.nl`))).toThrow(cause);
  });
});
