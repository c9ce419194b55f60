import { ModelError } from "../../src/errors.ts";

export function gradientOf(f, x) {
  const out = new Float64Array(x.length);
  f.gradient(x, out);
  return Array.from(out, (entry) => entry + 0);
}

/** All that a solver can learn of a problem at x. */
export function describeAt(problem, x) {
  const { x0, lower, upper, maximize, objective, constraints } = problem;
  const functions = [objective, ...constraints].map((f) => ({ ...f, value: f.value(x), gradient: gradientOf(f, x) }));
  return { x0, lower, upper, maximize, functions };
}

/** The `ModelError` that the action throws. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
  throw new Error("it was not refused");
}
