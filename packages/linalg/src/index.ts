export { multiply, multiplyVector, toRows, transpose } from "./api/basics.ts";
export { cholesky, type PivotedCholesky, pivotedCholesky } from "./api/cholesky.ts";
export { LinalgError, type Matrix, type MatrixLike } from "./api/matrix.ts";
export { leastSquares, type PivotedQr, qr } from "./api/qr.ts";
export { diagonalRatio, estimateCondition, solveCholesky, solveTriangular } from "./api/triangular.ts";
export { downdateCholesky, givens, type Rotation, updateCholesky, updateQr } from "./api/updates.ts";
export { type Backend, currentBackend } from "./memory/arena.ts";
