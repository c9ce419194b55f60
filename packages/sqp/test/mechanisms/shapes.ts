import { mapFunctions } from "../support/probes.ts";

export const smooth = (value, gradient) => ({ value, gradient });

/** slopes · x − level, not declared linear. */
export const plane = (slopes, level = 0) =>
  smooth(
    (x) => x.reduce((sum, v, j) => sum + slopes[j] * v, -level),
    () => slopes,
  );

/** factor · fn + shift */
export const times = (factor, fn, shift = 0) =>
  smooth(
    (x) => factor * fn.value(x) + shift,
    (x) => fn.gradient(x).map((slope) => factor * slope),
  );

/** Σ term(xⱼ, j) */
export const separable = (term, slope) =>
  smooth(
    (x) => x.reduce((sum, v, j) => sum + term(v, j), 0),
    (x) => x.map(slope),
  );

export const constant = smooth(
  () => 0,
  (x) => x.map(() => 0),
);

/** eᵃ − 2a + (b − a)², least at `TROUGH`. */
export const trough = smooth(
  ([a, b]) => Math.exp(a) - 2 * a + (b - a) ** 2,
  ([a, b]) => [Math.exp(a) - 2 - 2 * (b - a), 2 * (b - a)],
);
export const TROUGH = [Math.LN2, Math.LN2];

/** Least at (√2, 1). */
export const stiffValley = smooth(
  ([a, b]) => 5 + 1e11 * (a * a - 2) ** 2 + (b - 1) ** 2,
  ([a, b]) => [4e11 * a * (a * a - 2), 2 * (b - 1)],
);

/** b − a², which is zero on a parabola. */
export const parabola = smooth(
  ([a, b]) => b - a * a,
  ([a]) => [-2 * a, 1],
);

/** ab − 1 */
export const hyperbola = smooth(
  ([a, b]) => a * b - 1,
  ([a, b]) => [b, a],
);

export const sequence = (n, entry) => Array.from({ length: n }, (_, j) => entry(j));

/** The same problem in the variables xⱼ · unitsⱼ. */
export function inUnits(problem, units) {
  const convert = (x) => x?.map((v, j) => v * units[j]);
  const back = (x) => x.map((v, j) => v / units[j]);
  const converted = mapFunctions(problem, (fn, kind) => (x) => (kind === "value" ? fn(back(x)) : back(fn(back(x)))));
  return { ...converted, x0: convert(problem.x0), lower: convert(problem.lower), upper: convert(problem.upper) };
}

/** Options that cut each step to about this length, and never extend it. */
export const stepsOf = (length) => ({ tuning: { maxDirection: length, maxStep: 1 } });

/** exp(−a⁴) − level: flat on top, and flat again far out. */
export const mesa = (level) =>
  smooth(
    ([a]) => Math.exp(-(a ** 4)) - level,
    ([a]) => [-4 * a ** 3 * Math.exp(-(a ** 4))],
  );

/** For a problem whose answers differ only in signs. */
export const unsigned = (result) => ({ ...result, x: result.x.map(Math.abs) });
