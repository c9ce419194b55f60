// The SIMD kernels. src/kernels/kernels.ts says what each one computes.
export { addTransposed, multiply, multiplyRows, rankOne, reflectRows, rowLengths } from "./matrix";
export { deleteRow, rotateColumns } from "./rotations";
export { solveLower, solveLowerTransposed } from "./triangular";
export { axpy, dot, scale } from "./vector";
