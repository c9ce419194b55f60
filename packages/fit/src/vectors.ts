/** aᵀb */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** The same for vectors with an entry for each residual. V8 compiles a loop well only for one kind of array. */
export function longDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** ‖a‖₂ */
export function norm(a: readonly number[]): number {
  return Math.sqrt(dot(a, a));
}

/** An array of zeros. */
export function zeros(length: number): number[] {
  const vector: number[] = [];
  for (let j = 0; j < length; j++) vector.push(0);
  return vector;
}

/** eⱼ */
export function unitVector(length: number, j: number): number[] {
  return zeros(length).with(j, 1);
}

/** a + αb */
export function addScaled(a: readonly number[], alpha: number, b: readonly number[]): number[] {
  return a.map((entry, j) => entry + alpha * b[j]);
}
