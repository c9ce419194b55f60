import { copyIn, copyOut, withArrays } from "./loan.ts";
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
  return withArrays(
    (memory) => ({
      a: memory.matrix(rows, inner),
      b: memory.matrix(inner, columns),
      product: memory.matrix(rows, columns),
    }),
    ({ a, b, product }) => {
      copyIn(left, a);
      copyIn(right, b);
      for (let i = 0; i < rows; i++) {
        b.kernels.multiplyTransposed(b.address, b.pitch, inner, columns, a.addressOf(i, 0), product.addressOf(i, 0));
      }
      return copyOut(product, columns, "all");
    },
  );
}

/** The product of a matrix and a vector. */
export function multiplyVector(A: MatrixLike, x: ArrayLike<number>): number[] {
  const matrix = readMatrix("A", A);
  const [rows, columns] = matrix.shape;
  const vector = readVector("x", x, columns);
  return withArrays(
    (memory) => ({ a: memory.matrix(rows, columns), v: memory.vector(columns), product: memory.vector(rows) }),
    ({ a, v, product }) => {
      copyIn(matrix, a);
      v.set(vector);
      a.multiply(v, product);
      return Array.from(product);
    },
  );
}
