import { readMod } from "@karush/model";
import { solve } from "@karush/solve";
import { expect, test } from "vitest";
import { Random } from "../../qp/test/support/random.ts";
import { list } from "./support/models.ts";

/** For a long run: PLANTED_NLPS=5000 npm test -- packages/solve/test/properties */
const COUNT = Number(process.env.PLANTED_NLPS ?? 100);

const total = (terms) => terms.reduce((a, b) => a + b, 0);

/**
 * A strictly convex problem whose minimum is at x = 0: f = Σ cosh xⱼ + cᵀx, with rows aᵀx − ½·Σ qⱼxⱼ² ≥ a bound, or
 * linear equalities. c is chosen so that the KKT conditions hold there with the planted multipliers.
 */
function plant(next) {
  const count = (most) => Math.floor((most * (next() + 1)) / 2);
  const n = 2 + count(10);
  const limits = (kind) => ({
    lower: [0, -1 - Math.abs(next()), 0][kind],
    multiplier: [1.5 + next(), 0, next()][kind],
  });
  const rows = list(count(n), () => {
    const kind = count(3);
    const q = list(n, () => (kind === 2 ? 0 : Math.max(0, next())));
    return { ...limits(kind), isEquality: kind === 2, a: list(n, next), q };
  });
  // No more constraints bind than there are variables.
  const variables = list(n, (j) => ({ ...limits(j < rows.length ? 1 : count(2)), start: 3 * next() }));
  const c = variables.map(({ multiplier }, j) => multiplier + total(rows.map((row) => row.multiplier * row.a[j])));
  return { variables, rows, c };
}

/** The model in other units, within 10^±decades, and with the origins of x and f moved. */
function write({ variables, rows, c }, next, decades) {
  const unit = () => 10 ** (decades * next());
  const scales = variables.map(() => ({ unit: unit(), origin: 10 * decades * next() }));
  const outer = (value, j) => (value + scales[j].origin) * scales[j].unit;
  const terms = (term) => scales.map(({ unit, origin }, j) => term(`(x${j} / ${unit} - (${origin}))`, j)).join(" + ");
  const lines = [
    ...variables.map(({ lower, start }, j) => `var x${j} >= ${outer(lower, j)}, := ${outer(start, j)};`),
    `minimize f: ${unit()} * (${100 * decades * next()} + ${terms((x, j) => `cosh(${x}) + (${c[j]}) * ${x}`)});`,
    ...rows.map(({ a, q, lower, isEquality }, i) => {
      const [factor, body] = [unit(), terms((x, j) => `(${a[j]}) * ${x} - ${q[j] / 2} * ${x}^2`)];
      return `s.t. c${i}: ${factor} * (${body}) ${isEquality ? "=" : ">="} ${factor * lower};`;
    }),
  ];
  const distance = (x) => Math.max(...scales.map(({ unit, origin }, j) => Math.abs(x[j] / unit - origin)));
  return { problem: readMod(lines.join("\n")), distance };
}

/** The largest error in stationarity, feasibility, complementarity and the multipliers' signs. */
function kktError({ variables, rows, c }, { x, multipliers: { constraints: y, bounds: z } }) {
  const stationarity = x.map(
    (v, j) => Math.sinh(v) + c[j] - z[j] - total(rows.map(({ a, q }, i) => y[i] * (a[j] - q[j] * v))),
  );
  const ofRows = rows.map(({ a, q, lower, isEquality }, i) => {
    const slack = total(x.map((v, j) => a[j] * v - (q[j] * v * v) / 2)) - lower;
    return isEquality ? slack : Math.min(slack, y[i]);
  });
  const ofBounds = variables.map(({ lower }, j) => Math.min(x[j] - lower, z[j]));
  return Math.max(...[...stationarity, ...ofRows, ...ofBounds].map(Math.abs));
}

/** The seeds at which the interior method fails, or `errorOf` is not within the limit. */
function failures(decades, limit, errorOf) {
  const outcomes = list(COUNT, (seed) => {
    const random = new Random(seed);
    const next = () => random.signed();
    const planted = plant(next);
    const { problem, distance } = write(planted, next, decades);
    const result = solve(problem, { method: "interior" });
    return { seed, error: result.success ? errorOf(planted, result, distance(result.x)) : result.status };
  });
  return outcomes.filter(({ error }) => !(error <= limit));
}

test("answers meet the KKT conditions, recomputed", () => {
  expect(failures(0, 1e-5, kktError)).toEqual([]);
});

test.each([0, 2])("the planted minimum is found in units within 1e±%d", (decades) => {
  expect(failures(decades, 1e-2, (_, __, distance) => distance)).toEqual([]);
});
