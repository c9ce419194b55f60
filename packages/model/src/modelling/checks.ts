import { lookAlike } from "@karush/problem/internal";
import { ModelError } from "../errors.ts";

export type VariableField = "start" | "lower" | "upper";

/** The one infinity that each field may be. */
const ABSENT = { start: undefined, lower: -Infinity, upper: Infinity };

/** A wrong value, as a message names it. The text of a string is left out: it may be long, or private. */
export function describe(value: unknown): string {
  if (typeof value === "number" || value === undefined || value === null) return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** The number that a field takes for this value, or nothing if it takes none. A bound of null is no bound. */
export function fieldValue(field: VariableField, value: unknown): number | undefined {
  if (Number.isFinite(value)) return value as number;
  return value === null || value === ABSENT[field] ? ABSENT[field] : undefined;
}

export function refuseField(field: VariableField, variable: string, value: unknown): never {
  const wanted = field === "start" ? "a finite number" : `a finite number, ${ABSENT[field]} or null`;
  const what = field === "start" ? field : `${field} bound`;
  throw new ModelError(`the ${what} of ${variable} must be ${wanted}, not ${describe(value)}`);
}

export function checkParameter(value: unknown): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  throw new ModelError(`the value of a parameter must be a number, not ${describe(value)}`);
}

/** Refuses options that `method` does not have, and a name that is no string. */
export function checkOptions(method: string, options: { name?: string }, known: readonly string[]): void {
  if (describe(options) !== "an object") {
    throw new ModelError(`the options of ${method} must be an object, not ${describe(options)}`);
  }
  for (const key in options) {
    if (known.includes(key)) continue;
    const meant = lookAlike(key, known);
    const hint = meant ? `did you mean ${meant}?` : `it has ${known.join(", ")}`;
    throw new ModelError(`${method} has no option ${key}; ${hint}`);
  }
  if (options.name !== undefined && typeof options.name !== "string") {
    throw new ModelError(`a name must be a string, not ${describe(options.name)}`);
  }
}
