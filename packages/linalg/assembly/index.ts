// The SIMD kernels. src/kernels/kernels.ts says what each one computes.
export { cholesky, invertTransposed } from "./cholesky";
export { addTransposed, householder, multiply, multiplyRows, rankOne, reflectRows, rowLengths } from "./matrix";
export { deleteRow, rotateColumns } from "./rotations";
export { firstToLeave, keepOutside, scatterAdd } from "./selection";
export { multiplyTransposed } from "./transposed";
export { solveLower, solveLowerTransposed } from "./triangular";
export { addColumn, axpy, dot, scale } from "./vector";
