import { MAX_WORKSPACE_BYTES, Workspace } from "@karush/linalg/internal";
import { ProblemError, type Settings } from "@karush/problem";
import type { Setup } from "@karush/problem/internal";
import { Driver } from "./driver.ts";

/** What the last solve needed. That depends only on the problem's size, and the next is often of the same. */
let last = { n: 0, m: 0, capacity: 0 };

/** A workspace for a solve and all its remedies. It must be released. */
export function borrowWorkspace(setup: Setup<Settings>): Workspace {
  const { n } = setup.problem;
  const m = setup.problem.rows.length;
  if (last.n !== n || last.m !== m) {
    const capacity = Workspace.capacityFor((memory) => new Driver(memory, setup, {}, undefined).recovery.setUpAll());
    last = { n, m, capacity };
  }
  try {
    return new Workspace(last.capacity);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    const bytes = 8 * last.capacity;
    const limit = bytes < MAX_WORKSPACE_BYTES ? "this machine grants less memory" : "the limit is 2 GiB";
    throw new ProblemError(
      `the problem is too large for a dense workspace: ${n} variables and ${m} constraints need ` +
        `${(bytes / 2 ** 30).toFixed(1)} GiB, and ${limit}. ` +
        "For a large sparse problem, use solve on a model from Model, readMod or readNl",
    );
  }
}
