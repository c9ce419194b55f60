import type { AsyncProblem, Problem } from "@karush/problem";
import { isRecord, type Preparation, prepare, type Solvable } from "@karush/problem/internal";

/** A problem whose x0 can be replaced. A `Model` has none, so it is prepared once here, and not by each solve. */
export function asProblem<Extra>(given: Solvable<Extra, AsyncProblem>): Preparation<Extra> {
  if (!isRecord(given as unknown) || !("x0" in given)) return prepare(given);
  return { problem: given as Problem, finish: <S>(result: S) => result as S & Extra };
}

/** The problem with another start. A copy would lose what a class inherits, and build a model's rows one by one. */
export function startingAt<P extends AsyncProblem>(problem: P, x0: number[]): P {
  // Getters and methods get the original as `this`, since only that has its private fields.
  const original = new Proxy(problem, { get: (target, field) => Reflect.get(target, field) });
  const changes = typeof problem.evaluate === "function" ? { x0, evaluate: problem.evaluate.bind(problem) } : { x0 };
  return Object.create(original, Object.getOwnPropertyDescriptors(changes));
}
