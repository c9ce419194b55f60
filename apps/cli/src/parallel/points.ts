// A black box whose points are evaluated elsewhere, so that those of a difference gradient run side by side.
import type { AsyncProblem } from "@karush/problem";
import { GROUPS } from "@karush/problem/internal";
import { isRecord } from "../io/json.ts";
import { type AnyFunction, adapt } from "../problems/adapt.ts";
import { decode, encode } from "./exact-json.ts";
import { type PointTask, type Reply, replyOf, unwrap, type Workers } from "./tasks.ts";

const ROW_FIELDS = ["value", "lower", "upper", "name"];

/** The solver's side. The functions of one point share a task, since they often share a simulation. */
export function evaluatedBy(workers: Workers, problem: AsyncProblem): AsyncProblem {
  const asked = new WeakMap<number[], Promise<Reply<unknown>[] | undefined>>();
  const local = new Set<number>();
  let functions = 0;
  return adapt(problem, (original, role) => {
    if (role === "gradient") {
      // Its function, which came just before, needs no differences, and may leave behind what the gradient needs.
      local.add(functions - 1);
      return original;
    }
    const position = functions++;
    return async (point, wanted) => {
      if (local.has(position)) return original(point);
      const x = point as number[];
      const gradients = (wanted as { gradients: boolean } | undefined)?.gradients ?? false;
      if (!asked.has(x)) asked.set(x, workers.perform({ kind: "point", x, gradients, skipped: [...local] }));
      const replies = await asked.get(x);
      // Without replies the solve has been aborted, and no longer waits for this call.
      return replies ? unwrap(replies[position]) : new Promise(() => undefined);
    };
  });
}

/** The worker's side. An exception counts only if the solver goes on to ask for that function. */
export async function evaluatePoint(
  problem: AsyncProblem,
  { x, gradients, skipped }: PointTask,
): Promise<Reply<unknown>[]> {
  const calls: ((point: number[]) => unknown)[] = [];
  adapt(problem, (original, role): AnyFunction => {
    if (role === "value") calls.push(original);
    if (role === "evaluate") calls.push(async (point) => withoutOwnData(await original(point, { gradients })));
    return original;
  });
  const isSkipped = new Set(skipped);
  const replies: Reply<unknown>[] = [];
  let point = [...x];
  for (const [position, call] of calls.entries()) {
    const reply = isSkipped.has(position) ? { value: null } : await replyOf(() => call(point));
    // The copy is plain data, which can cross to another thread, and is safe from a function that reuses its array.
    replies.push(decode(encode(reply)) as Reply<unknown>);
    // As in the solver, all functions get one array until one of them has changed it.
    if (point.length !== x.length || x.some((value, j) => !Object.is(value, point[j]))) point = [...x];
  }
  return replies;
}

/** What a black box returns may carry its user's own data, which may be private, large or circular. */
function withoutOwnData(evaluation: unknown): unknown {
  if (!isRecord(evaluation)) return evaluation;
  const { constraints, gradients } = evaluation;
  return {
    ...keepOnly(evaluation, GROUPS),
    constraints: Array.isArray(constraints) ? constraints.map((row) => keepOnly(row, ROW_FIELDS)) : constraints,
    gradients: isRecord(gradients) ? keepOnly(gradients, GROUPS) : gradients,
  };
}

/** The other fields keep their names, so that the solver can still refuse a misspelling. */
function keepOnly(given: object, fields: readonly string[]): object {
  if (!isRecord(given)) return given;
  const names = Object.keys(given).map((name) => [name, null]);
  return Object.fromEntries([...names, ...fields.map((field) => [field, given[field]])]);
}
