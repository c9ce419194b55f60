import { MAX_WORKSPACE_BYTES, Workspace } from "@karush/linalg/internal";
import { ProblemError, type Settings } from "@karush/problem";
import type { Setup } from "@karush/problem/internal";
import { Context } from "./iteration/context.ts";

/** A context in a workspace that has `extraRoom` left for others. It must be closed. */
export function openContext(setup: Setup<Settings>, extraRoom: number): Context {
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
