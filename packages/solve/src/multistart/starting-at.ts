import type { AsyncProblem, Problem } from "@karush/problem";
import { isRecord, PREPARE, type Preparable, type Preparation, prepare, type Solvable } from "@karush/problem/internal";
import { INDEPENDENT } from "../solve.ts";

/** A problem whose x0 can be replaced. A `Model` has none, so it is prepared here, once for all its solves. */
export function asProblem<Extra>(given: Solvable<Extra, AsyncProblem>): Problem & Preparable<Extra> {
  if (!isRecord(given as unknown) || "x0" in given || !(PREPARE in given)) return given as Problem;
  const preparation = prepare(given);
  const constraints: number[] = new Array(preparation.ownSize?.rows ?? 0).fill(0);
  const multipliers = { equalities: [], inequalities: [], A: [], bounds: [], constraints };
  const prepareAgain = (problem: Problem): Preparation<Extra> => {
    // A start has only the model's own variables. It gets the others as a warm start would.
    const start = preparation.ownSize && preparation.resume?.({ x: Array.from(problem.x0), multipliers });
    return { ...preparation, problem: start ? startingAt(problem, start.x) : problem };
  };
  return Object.create(preparation.problem, { [PREPARE]: { value: prepareAgain } });
}

/** The problem with another start. A copy would lose what a class inherits, and build a model's rows one by one. */
export function startingAt<P extends AsyncProblem>(problem: P, x0: number[]): P {
  // Getters and methods get the original as `this`, since only that has its private fields.
  const original = new Proxy(problem, { get: (target, field) => Reflect.get(target, field) });
  const changes = typeof problem.evaluate === "function" ? { x0, evaluate: problem.evaluate.bind(problem) } : { x0 };
  return Object.create(original, Object.getOwnPropertyDescriptors({ ...changes, [INDEPENDENT]: true }));
}
