import {
  type Allocator,
  type Backend,
  choleskyInPlace,
  currentBackend,
  type DenseMatrix,
  invertTransposed,
  PivotedLq,
  useBackend,
  Workspace,
} from "@karush/linalg/internal";
import { randomQp } from "./random-qp.ts";

const N = 300;
const PASSES = 30;

interface Operation {
  name: string;
  flops: number;
  run: (A: DenseMatrix, B: DenseMatrix) => unknown;
}

const OPERATIONS: Operation[] = [
  { name: "QR with column pivoting", flops: (4 / 3) * N ** 3, run: (A) => new PivotedLq(A, N) },
  { name: "Cholesky", flops: N ** 3 / 3, run: (A) => choleskyInPlace(A, N, 0) },
  { name: "inverse of a triangle", flops: N ** 3 / 3, run: invertTransposed },
  {
    name: "matrix times vector",
    flops: 2 * N ** 2,
    run: (A, B) => A.kernels.multiply(A.address, A.pitch, N, N, A.address, B.address),
  },
];

/** The least time of each operation, in milliseconds. */
function timeOn(backend: Backend, rows: number[][]): number[] {
  useBackend(backend);
  const take = (memory: Allocator): DenseMatrix[] => [memory.matrix(N, N), memory.matrix(N, N)];
  const workspace = new Workspace(Workspace.capacityFor(take));
  try {
    const [A, B] = take(workspace);
    return OPERATIONS.map(({ run }) => {
      let least = Infinity;
      for (let pass = 0; pass < PASSES; pass++) {
        for (const [i, row] of rows.entries()) A.data.set(row, i * A.stride);
        const start = performance.now();
        run(A, B);
        least = Math.min(least, performance.now() - start);
      }
      return least;
    });
  } finally {
    workspace.release();
  }
}

/**
 * Prints the speed of the SIMD kernels beside their JavaScript twins. Running both slows later small solves in the
 * same process, whose calls to the kernels then have two targets, so call this last.
 */
export function benchmarkKernels(): void {
  const before = currentBackend();
  const { H } = randomQp(N, 0, 1);
  const plain = timeOn("javascript", H);
  const simd = timeOn("simd", H);
  useBackend(before);
  console.log(`| n = ${N} | SIMD, GFLOP/s | JavaScript, GFLOP/s | Speed-up |\n|---|--:|--:|--:|`);
  for (const [k, { name, flops }] of OPERATIONS.entries()) {
    const figures = [flops / simd[k] / 1e6, flops / plain[k] / 1e6, plain[k] / simd[k]];
    console.log(`| ${name} | ${figures.map((figure) => figure.toFixed(1)).join(" | ")} |`);
  }
}
