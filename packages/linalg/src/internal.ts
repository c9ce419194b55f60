// For the other Karush packages only, which pin this one's exact version. Nothing here is a public promise.
export { choleskyInPlace, invertTransposed } from "./factor/cholesky.ts";
export { estimateTriangleCondition } from "./factor/condition.ts";
export { reflectRow } from "./factor/householder.ts";
export { PivotedLq } from "./factor/pivoted-lq.ts";
export { compileSimd } from "./kernels/simd.ts";
export { addressOf } from "./memory/address.ts";
export type { Allocator } from "./memory/allocator.ts";
export {
  type Arena,
  type Backend,
  borrow,
  currentBackend,
  giveBack,
  STANDARD_ARENA_BYTES,
  useBackend,
} from "./memory/arena.ts";
export { type DenseMatrix, rowLengths } from "./memory/dense-matrix.ts";
export { MAX_WORKSPACE_BYTES, ReusableWorkspace, Workspace } from "./memory/workspace.ts";
