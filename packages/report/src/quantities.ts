import type { AnyFinish, AnyStart } from "./events.ts";

/** A variable or a constraint at the answer. */
export interface Quantity {
  name: string;
  value: number;
  lower: number;
  upper: number;
  multiplier: number;
  /** Which bound holds it, or that it misses one. Empty when it is free to move. */
  state: "" | "equal" | "at lower" | "at upper" | "VIOLATED";
}

/** How far the value lies outside its bounds, over max(1, |bound|), like a result's `violation`. */
export function violationOf({ value, lower, upper }: Omit<Quantity, "state">): number {
  if (value < lower) return (lower - value) / Math.max(1, Math.abs(lower));
  if (value > upper) return (value - upper) / Math.max(1, Math.abs(upper));
  return 0;
}

/** Adds the state. A quantity counts as binding when it has a multiplier or touches a bound, unless told otherwise. */
export function withState<T extends Omit<Quantity, "state">>(
  quantity: T & { binding?: boolean },
  tolerance: number,
): T & Quantity {
  const { value, lower, upper, multiplier } = quantity;
  const binding = quantity.binding ?? (Boolean(multiplier) || value <= lower || value >= upper);
  let state: Quantity["state"] = "";
  if (violationOf(quantity) > tolerance) state = "VIOLATED";
  else if (Number.isNaN(value)) state = "";
  else if (lower === upper) state = "equal";
  else if (binding) state = value - lower <= upper - value ? "at lower" : "at upper";
  return { ...quantity, state };
}

export function variablesAtEnd(start: AnyStart, { result }: AnyFinish): Quantity[] {
  return start.variables.map((variable, index) =>
    withState({ ...variable, value: result.x[index], multiplier: result.multipliers.bounds[index] }, 0),
  );
}

export function rowsAtEnd(start: AnyStart, finish: AnyFinish): (Quantity & { gradientNorm?: number })[] {
  const tolerance = start.settings.feasibilityTolerance;
  // Fewer than at the start when the solve ended before the rows had values.
  return finish.rows.map((row, index) => withState({ ...start.rows[index], ...row }, tolerance));
}
