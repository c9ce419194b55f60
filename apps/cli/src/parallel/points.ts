// A black box whose points are evaluated elsewhere, so that those of a difference gradient run side by side.
import type { AsyncProblem } from "@karush/problem";
import { type AnyFunction, adapt } from "../problems/adapt.ts";
import { type PointTask, type Reply, replyOf, unwrap, type Workers } from "./tasks.ts";

/** The solver's side. The functions of one point share a task, since they often share a simulation. */
export function evaluatedBy(workers: Workers, problem: AsyncProblem): AsyncProblem {
  const asked = new WeakMap<number[], Promise<Reply<unknown>[] | undefined>>();
  let functions = 0;
  return adapt(problem, (original, role) => {
    if (role === "gradient") return original;
    const position = functions++;
    return async (point, wanted) => {
      const x = point as number[];
      const gradients = (wanted as { gradients: boolean } | undefined)?.gradients ?? false;
      if (!asked.has(x)) asked.set(x, workers.perform({ kind: "point", x, gradients }));
      const replies = await asked.get(x);
      // Without replies the solve has been aborted, and no longer waits for this call.
      return replies ? unwrap(replies[position]) : new Promise(() => undefined);
    };
  });
}

/** The worker's side. An exception counts only if the solver goes on to ask for that function. */
export async function evaluatePoint(problem: AsyncProblem, { x, gradients }: PointTask): Promise<Reply<unknown>[]> {
  const calls: (() => unknown)[] = [];
  adapt(problem, (original, role): AnyFunction => {
    if (role === "value") calls.push(() => original(x));
    if (role === "evaluate") calls.push(() => original(x, { gradients }));
    return original;
  });
  const replies: Reply<unknown>[] = [];
  for (const call of calls) replies.push(await replyOf(call));
  return replies;
}
