// Variants of a problem. A module's problem may be malformed in any way: such parts pass through, for the solver to name.
import type { AsyncProblem, Evaluation } from "@karush/problem";

export type AnyFunction = (...args: unknown[]) => unknown;
type Role = "value" | "gradient" | "evaluate";
type Adapter = (original: AnyFunction, role: Role) => AnyFunction | undefined;

/** Long enough for the event loop to deliver a signal that has already been sent. */
const SIGNAL_DELAY_MS = 20;

/** The same problem with its own gradients dropped. */
export function withoutGradients(problem: AsyncProblem): AsyncProblem {
  return adapt(problem, (original, role) => {
    if (role !== "evaluate") return role === "value" ? original : undefined;
    return async (x) => {
      const evaluation = (await original(x, { gradients: false })) as Evaluation;
      return evaluation?.gradients ? { ...evaluation, gradients: undefined } : evaluation;
    };
  });
}

/**
 * Ctrl-C also ends an external program that a function is waiting for, and `execFileSync` then throws before we have
 * heard of the signal. Held back for a moment, the exception loses that race, and the solve stops with its best point.
 */
export function withLateExceptions(problem: AsyncProblem): AsyncProblem {
  return adapt(problem, (original) => (x, extra) => {
    try {
      return extra === undefined ? original(x) : original(x, extra);
    } catch (error) {
      return new Promise((_, reject) => setTimeout(reject, SIGNAL_DELAY_MS, error));
    }
  });
}

/** The problem with each function replaced by what `adapter` makes of it, always in the same order. */
export function adapt(problem: AsyncProblem, adapter: Adapter): AsyncProblem {
  const method = (owner: object, role: Role): unknown => {
    const given: unknown = Reflect.get(owner, role);
    return typeof given === "function" ? adapter(given.bind(owner), role) : given;
  };
  const one = (given: unknown): unknown => {
    if (typeof given === "function") return adapter(given as AnyFunction, "value");
    if (typeof given !== "object" || given === null) return given;
    return overlay(given, { value: method(given, "value"), gradient: method(given, "gradient") });
  };
  const each = (list: unknown): unknown => (Array.isArray(list) ? list.map(one) : list);
  return overlay(problem, {
    objective: one(problem.objective),
    equalities: each(problem.equalities),
    inequalities: each(problem.inequalities),
    constraints: each(problem.constraints),
    evaluate: method(problem, "evaluate"),
  });
}

/** Unlike a spread, this keeps what an instance of a class inherits. */
function overlay<T extends object>(original: T, changes: object): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(changes));
}
