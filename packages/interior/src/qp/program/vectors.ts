/** ‖vector‖∞, or NaN. */
export function largest(vector: Float64Array): number {
  let most = 0;
  for (let k = 0; k < vector.length; k++) {
    // A branch that is seldom taken is quicker than Math.max.
    if (!(Math.abs(vector[k]) <= most)) most = Math.max(most, Math.abs(vector[k]));
  }
  return most;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** y ← y + αx */
export function addScaled(y: Float64Array, alpha: number, x: Float64Array): void {
  for (let k = 0; k < y.length; k++) y[k] += alpha * x[k];
}
