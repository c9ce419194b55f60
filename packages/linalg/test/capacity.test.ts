import { Workspace } from "@karush/linalg/internal";
import { expect, test } from "vitest";

test.each([0, 1, 2, 7, 30])("a dry run finds just the capacity that a constructor takes, for n = %d", (n) => {
  const build = (memory) => {
    const [matrix, list] = [memory.matrix(n + 1, n), memory.integers(n)];
    // Sizes may come from what was handed out.
    return [memory.vector(memory.vector(n).length + list.length), memory.vector(matrix.rows)];
  };
  const workspace = new Workspace(Workspace.capacityFor(build));
  try {
    expect(build(workspace).map(({ length }) => length)).toEqual([2 * n, n + 1]);
    expect(() => workspace.vector(1)).toThrow("too small");
  } finally {
    workspace.release();
  }
});
