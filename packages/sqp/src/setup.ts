import { MAX_WORKSPACE_BYTES, Workspace } from "@karush/linalg/internal";
import type { AsyncOptions } from "./api/options.ts";
import type { AsyncProblem } from "./api/problem.ts";
import { BlackBox } from "./evaluation/black-box.ts";
import { Budget } from "./evaluation/budget.ts";
import { Box } from "./input/box.ts";
import { checkOptions } from "./input/check-options.ts";
import { checkProblem } from "./input/check-problem.ts";
import { ProblemError } from "./input/problem-error.ts";
import { Context, type Setup } from "./iteration/context.ts";
import { Notices } from "./outcome/notices.ts";

/** Checks the input, without evaluating anything. */
export function setUp(given: AsyncProblem, options: AsyncOptions, asynchronous: boolean): Setup {
  const problem = checkProblem(given);
  const settings = checkOptions(options, problem.n, asynchronous);
  const box = new Box(problem);
  const budget = new Budget(settings, options.observer !== undefined, options.signal);
  return {
    problem,
    settings,
    box,
    budget,
    blackBox: problem.evaluate && new BlackBox(problem, box, budget, asynchronous),
    asynchronous,
    concurrency: options.concurrency ?? 1,
    notices: options.observer && new Notices(options.observer),
  };
}

/** A context in a workspace that has `extraRoom` left for others. It must be closed. */
export function openContext(setup: Setup, extraRoom: number): Context {
  const { n, rows } = setup.problem;
  const room = Context.room(n, rows.length) + extraRoom;
  if (8 * room >= MAX_WORKSPACE_BYTES) {
    const size = `${n} variables and ${rows.length} constraints need ${((8 * room) / 2 ** 30).toFixed(1)} GiB`;
    throw new ProblemError(`the problem is too large for a dense workspace: ${size}, and the limit is 2 GiB`);
  }
  return new Context(new Workspace(room), setup);
}

/** Returns the workspace, and keeps promises that settle late from writing to it. */
export function closeContext(context: Context): void {
  context.evaluator.caller.closed = true;
  context.workspace.release();
}
