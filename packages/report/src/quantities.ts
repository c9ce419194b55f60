import type { AnyFinish, AnyStart } from "./events.ts";

/** A variable or a constraint at the answer. */
export interface Quantity {
  name: string;
  value: number;
  lower: number;
  upper: number;
  multiplier: number;
  /** Which bound holds it, or that it violates one. Empty when it is free to move. */
  state: "" | "equal" | "at lower" | "at upper" | "VIOLATED";
}

/** Only SQP tells the norm of a row's gradient. */
type RowAtEnd = Quantity & { gradientNorm?: number };

/** How far the value lies outside its bounds, over max(1, |bound|), like a result's `violation`. */
export function violationOf({ value, lower, upper }: Omit<Quantity, "state">): number {
  if (value < lower) return (lower - value) / Math.max(1, Math.abs(lower));
  if (value > upper) return (value - upper) / Math.max(1, Math.abs(upper));
  return 0;
}

/** A quantity counts as binding when it has a multiplier or touches a bound, unless told otherwise. */
function stateOf(quantity: Omit<Quantity, "state">, tolerance: number, binding?: boolean): Quantity["state"] {
  const { value, lower, upper, multiplier } = quantity;
  if (violationOf(quantity) > tolerance) return "VIOLATED";
  if (Number.isNaN(value)) return "";
  if (lower === upper) return "equal";
  if (!(binding ?? (multiplier || value <= lower || value >= upper))) return "";
  return value - lower <= upper - value ? "at lower" : "at upper";
}

export function withState<T extends Omit<Quantity, "state">>(
  quantity: T & { binding?: boolean },
  tolerance: number,
): T & Quantity {
  return { ...quantity, state: stateOf(quantity, tolerance, quantity.binding) };
}

// These two may see a million entries, for which spreading objects would take longer than the solve.

export function variablesAtEnd(start: AnyStart, { result: { x, multipliers } }: AnyFinish): Quantity[] {
  return start.variables.map(({ name, lower, upper }, j) => {
    const variable: Quantity = { name, value: x[j], lower, upper, multiplier: multipliers.bounds[j], state: "" };
    variable.state = stateOf(variable, 0);
    return variable;
  });
}

export function rowsAtEnd(start: AnyStart, finish: AnyFinish): RowAtEnd[] {
  // Fewer than at the start when the solve ended before the rows had values.
  return finish.rows.map((end: AnyFinish["rows"][number] & { gradientNorm?: number }, i) => {
    const { name, lower, upper } = start.rows[i];
    const { value, multiplier, gradientNorm, binding } = end;
    const row: RowAtEnd = { name, value, lower, upper, multiplier, gradientNorm, state: "" };
    row.state = stateOf(row, start.settings.feasibilityTolerance, binding);
    return row;
  });
}
