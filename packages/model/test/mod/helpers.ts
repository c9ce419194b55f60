import { ModelError, readMod } from "@karush/model";

/** The value of a constant expression, after any other statements. */
export function constant(expression: string, before = "") {
  return readMod(`${before}\nmodel; var unknown; minimize goal: ${expression};`).objective.value([0]);
}

/** The members of a set of one dimension or more, as their names show them. */
export function members(set: string, before = "") {
  const { constraints } = readMod(`${before}\nmodel; var unknown; subject to each {${set}}: unknown >= 0;`);
  return constraints.map(({ name }) => name.slice("each[".length, -1)).join(" ");
}

export function refusal(text, options?): ModelError {
  try {
    readMod(text, options);
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
  throw new Error("the model was read");
}

export function gradientOf(fn, x) {
  const out = new Float64Array(x.length);
  fn.gradient(x, out);
  return [...out];
}

/** All that a solver would see of a problem at its start. */
export function summary(problem) {
  const { x0, lower, upper, variableNames, maximize, objective, constraints } = problem;
  const describe = (fn) => [fn.name, fn.lower, fn.upper, fn.linear, fn.value(x0), gradientOf(fn, x0)];
  return { x0, lower, upper, variableNames, maximize, functions: [objective, ...constraints].map(describe) };
}
