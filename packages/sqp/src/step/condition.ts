import { type Allocator, estimateTriangleCondition, reflectRow, Workspace } from "@karush/linalg/internal";
import type { InverseFactor } from "@karush/qp/internal";

/** Estimates the condition number of J in variables of these sizes. J is square, so that takes a factorisation, O(n³). */
export function estimateFactorCondition(J: InverseFactor, sizes: Float64Array): number {
  const n = J.order;
  const take = (memory: Allocator) => ({ L: memory.matrix(n, n), x: memory.vector(n) });
  const workspace = new Workspace(Workspace.capacityFor(take));
  try {
    const { L, x } = take(workspace);
    for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) L.data[j * L.stride + k] = J.get(j, k) / sizes[j];
    for (let j = 0; j < n; j++) reflectRow(L, j);
    return estimateTriangleCondition(L, false, x);
  } finally {
    workspace.release();
  }
}
