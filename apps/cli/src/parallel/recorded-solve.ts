import type { SolveEvent } from "@karush/solve";
import { startingAt } from "@karush/solve/internal";
import type { LoadedProblem } from "../problems/load.ts";
import { type Observer, solveProblem } from "../solving/solve-problem.ts";
import { asFlag } from "../wording.ts";
import type { RecordedAnswer, SolveTask } from "./tasks.ts";

/** Solves, and keeps the events, so that the reports can be made later and elsewhere. */
export async function solveRecorded(
  loaded: LoadedProblem,
  task: Omit<SolveTask, "kind">,
  signal: AbortSignal,
): Promise<RecordedAnswer> {
  const events: SolveEvent[] = [];
  // No report shows a step's point, and together they would outweigh all the rest.
  const record: Observer = (event) => events.push("step" in event ? { ...event, x: [] } : event);
  record.details = task.events === "detailed";
  const problem = task.x0 ? startingAt(loaded.problem, task.x0) : loaded.problem;
  const observers = task.events === "none" ? [] : [record];
  return {
    answer: await solveProblem({ ...loaded, problem }, task.flags, { observers, signal, spell: asFlag }),
    events,
  };
}
