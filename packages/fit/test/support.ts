import { expect } from "vitest";

export const range = (count, entry) => Array.from({ length: count }, (_, i) => entry(i));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const squares = (values) => sum(values.map((value) => value * value));

/** Seeded standard normal numbers. */
export function normals(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export const times = range(60, (i) => i / 10);
const normal = normals(12345);
export const errors = times.map(() => 0.01 * normal());
export const decay = (t, [a, k, c]) => a * Math.exp(-k * t) + c;

/** A curve whose data is the model at `truth`, with errors. */
export function planted(model, truth, x0, inputs = times) {
  return { model, x0, data: { x: inputs, y: inputs.map((t, i) => model(t, truth) + errors[i]) } };
}

/** Each entry within a relative tolerance. */
export function expectNear(found, expected, tolerance) {
  expect(found).toHaveLength(expected.length);
  for (const [j, value] of expected.entries()) {
    expect(Math.abs(found[j] - value), `entry ${j} of ${found}`).toBeLessThanOrEqual(tolerance * Math.abs(value));
  }
}

/** The textbook's weighted straight line: its intercept and slope, χ², and their covariance for known sigma. */
export function straightLine(x, y, sigma = x.map(() => 1)) {
  const total = (term) => sum(x.map((t, i) => term(t, y[i]) / sigma[i] ** 2));
  const [s, sx, sy, sxx, sxy] = [() => 1, (t) => t, (_, v) => v, (t) => t * t, (t, v) => t * v].map(total);
  const d = s * sxx - sx * sx;
  const line = [(sxx * sy - sx * sxy) / d, (s * sxy - sx * sy) / d];
  const chiSquared = total((t, v) => (line[0] + line[1] * t - v) ** 2);
  return { line, chiSquared, covariance: [sxx / d, -sx / d, -sx / d, s / d] };
}
