import { prepare, sparseModelOf } from "@karush/problem/internal";

const zeros = (length) => new Float64Array(length);

/** The sparse functions of a problem or a model. */
export const sparseOf = (given) => sparseModelOf(prepare(given).problem).functions();

function toDense({ starts, indices }, entries, columns) {
  return Array.from(starts.subarray(1), (end, i) => {
    const row = new Array(columns).fill(0);
    for (let k = starts[i]; k < end; k++) {
      if (k > starts[i] && indices[k] <= indices[k - 1]) throw new Error("a row's columns must ascend");
      row[indices[k]] = entries[k] + 0;
    }
    return row;
  });
}

/** The rows and then the objective. */
export function valuesAt(functions, x) {
  const rows = zeros(functions.linearRows.length);
  const f = functions.evaluate(new Float64Array(x), rows);
  return [...rows, f];
}

/** Their gradients, as a dense matrix. */
export function gradientsAt(functions, x) {
  const [gradient, entries] = [zeros(x.length), zeros(functions.jacobianPattern.indices.length)];
  functions.differentiate(new Float64Array(x), gradient, entries);
  return [...toDense(functions.jacobianPattern, entries, x.length), Array.from(gradient, (entry) => entry + 0)];
}

/** The Hessian of their weighted sum at the point last differentiated, with the lifted sums multiplied out. */
export function lastHessian(functions, n, weights) {
  const { pattern, lifted, evaluate } = functions.hessian();
  const [entries, liftedEntries] = [zeros(pattern.indices.length), zeros(lifted.indices.length)];
  evaluate(weights.at(-1), new Float64Array(weights.slice(0, -1)), entries, liftedEntries);
  const U = toDense(lifted, liftedEntries, n).map((row) => [...row.entries()].filter(([, u]) => u !== 0));
  const rowOfE = (i) => (i < n ? [[i, 1]] : U[i - n]);
  const H = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let i = 0; i + 1 < pattern.starts.length; i++) {
    for (let k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
      const j = pattern.indices[k];
      if (j > i) throw new Error("the Hessian must be a lower triangle");
      for (const [p, u] of rowOfE(i)) {
        for (const [q, v] of rowOfE(j)) {
          H[p][q] += u * entries[k] * v;
          if (i !== j) H[q][p] += u * entries[k] * v;
        }
      }
    }
  }
  return H;
}

export function hessianAt(functions, x, weights) {
  gradientsAt(functions, x);
  return lastHessian(functions, x.length, weights);
}

/** The Jacobian of a vector function by central differences at h and h / 2, extrapolated. */
function differences(f, x, h) {
  const columns = x.map((_, j) => {
    const [a, b, c, d] = [h, -h, h / 2, -h / 2].map((t) => f(x.with(j, x[j] + t)));
    return a.map((_, i) => ((4 * (c[i] - d[i])) / h - (a[i] - b[i]) / (2 * h)) / 3);
  });
  return columns[0].map((_, i) => columns.map((column) => column[i]));
}

/** The largest difference between two matrices, relative to the larger of 1 and the second's largest entry. */
export function distance(A, B) {
  const [a, b] = [A.flat(), B.flat()];
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return a.length === b.length ? largest(a.map((value, k) => value - b[k])) / Math.max(1, largest(b)) : Infinity;
}

/** How far the first derivatives are from differences of the values, and the second from differences of the first. */
export function derivativeErrors(functions, x, h = 1e-3) {
  const weights = valuesAt(functions, x).map((_, i) => Math.cos(i + 1));
  const lagrangianGradient = (at) => {
    const gradients = gradientsAt(functions, at);
    return at.map((_, j) => gradients.reduce((total, row, i) => total + weights[i] * row[j], 0));
  };
  const slopes = differences((at) => valuesAt(functions, at), x, h);
  return {
    first: distance(gradientsAt(functions, x), slopes),
    second: distance(hessianAt(functions, x, weights), differences(lagrangianGradient, x, h)),
  };
}
