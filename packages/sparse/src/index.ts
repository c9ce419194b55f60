export { type AnalyseOptions, type Analysis, analyse } from "./analyse.ts";
export { FactorTooLargeError, SparseError } from "./errors.ts";
export { type Inertia, type LdlOptions, SparseLdl } from "./ldl.ts";
export {
  type CompressedColumns,
  compress,
  multiply,
  multiplySymmetric,
  multiplyTransposed,
  type Pattern,
  type Triplets,
  transpose,
} from "./matrix.ts";
