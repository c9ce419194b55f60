import { Workspace } from "../memory/workspace.ts";
import { copyIn, copyOut, copyVectorIn, withWorkspace } from "./loan.ts";
import { LinalgError, type Matrix, type MatrixLike, readMatrix, readVector, transposeOf } from "./matrix.ts";

/** The rows of a matrix, as plain arrays. */
export function toRows(A: MatrixLike): number[][] {
  const { shape, data } = readMatrix("A", A);
  return Array.from({ length: shape[0] }, (_, i) => Array.from(data.subarray(i * shape[1], (i + 1) * shape[1])));
}

/** The transpose of a matrix. */
export function transpose(A: MatrixLike): Matrix {
  return transposeOf(readMatrix("A", A));
}

/** The product of two matrices. */
export function multiply(A: MatrixLike, B: MatrixLike): Matrix {
  const left = readMatrix("A", A);
  const right = readMatrix("B", B);
  const [rows, inner] = left.shape;
  const columns = right.shape[1];
  if (right.shape[0] !== inner) throw new LinalgError(`A is ${rows} × ${inner}, but B is ${right.shape.join(" × ")}`);
  return withWorkspace(Workspace.room(rows, inner) + Workspace.room(inner + rows, columns), (workspace) => {
    const { kernels } = workspace;
    const a = copyIn(workspace, left);
    const b = copyIn(workspace, right);
    const product = workspace.matrix(rows, columns);
    for (let i = 0; i < rows; i++) {
      kernels.multiplyTransposed(b.address, b.pitch, inner, columns, a.addressOf(i, 0), product.addressOf(i, 0));
    }
    return copyOut(product, columns, "all");
  });
}

/** The product of a matrix and a vector. */
export function multiplyVector(A: MatrixLike, x: ArrayLike<number>): number[] {
  const matrix = readMatrix("A", A);
  const [rows, columns] = matrix.shape;
  const vector = readVector("x", x, columns);
  return withWorkspace(Workspace.room(rows + 1, columns) + Workspace.room(1, rows), (workspace) => {
    const product = workspace.vector(rows);
    copyIn(workspace, matrix).multiply(copyVectorIn(workspace, vector), product);
    return Array.from(product);
  });
}
