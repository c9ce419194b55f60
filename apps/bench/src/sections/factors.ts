import { type Backend, useBackend } from "@karush/linalg/internal";
import { analyse, type CompressedColumns, compress, SparseLdl } from "@karush/sparse";
import { printTable } from "../measure/table.ts";
import { timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

/**
 * The KKT matrix of steering a Poisson equation on a grid with these sides. Each point has a state, a control and an
 * equation, whose diagonal entry is `dual`.
 */
function poissonControl(sides: number[], dual: number): CompressedColumns {
  const points = sides.reduce((product, side) => product * side);
  const [rows, cols, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, value: number): void => {
    rows.push(row);
    cols.push(column);
    values.push(value);
  };
  for (let state = 0; state < points; state++) {
    const [control, equation] = [points + state, 2 * points + state];
    add(state, state, 1);
    add(control, control, 0.01);
    add(equation, equation, dual);
    add(equation, control, -1);
    add(equation, state, 2 * sides.length);
    let stride = 1;
    for (const side of sides) {
      if (Math.floor(state / stride) % side > 0) {
        add(equation, state - stride, -1);
        add(equation - stride, state, -1);
      }
      stride *= side;
    }
  }
  return compress({ shape: [3 * points, 3 * points], rows, cols, values });
}

function measure(sides: number[], isStatic: boolean, backend: Backend): Record<string, string | number> {
  useBackend(backend);
  const matrix = poissonControl(sides, isStatic ? -1e-8 : 0);
  const [size] = matrix.shape;
  const firstEquation = (2 * size) / 3;
  const hints = isStatic ? {} : { zeroDiagonal: new Uint8Array(size).fill(1, firstEquation), values: matrix.values };
  const { result: analysis, warm: analysing } = timeCalls(() => analyse(matrix, hints));
  const ldl = new SparseLdl(analysis, isStatic ? { signs: new Int8Array(size).fill(1).fill(-1, firstEquation) } : {});
  const b = Float64Array.from({ length: size }, (_, i) => Math.sin(i));
  const x = new Float64Array(size);
  const row = {
    Grid: sides.join("×"),
    Rows: size,
    Pivots: isStatic ? "static" : "threshold",
    Backend: backend,
    "Entries of L": analysis.factorEntries,
    "Analysis, ms": 1000 * analysing,
    "Factor, ms": 1000 * timeCalls(() => ldl.factor(matrix.values)).warm,
    "Solve, ms": 1000 * timeCalls(() => ldl.solve(b, x)).warm,
    "Refined error": ldl.refine(b, x).toExponential(0),
  };
  ldl.release();
  return row;
}

export function printFactors(plan: Plan): void {
  const grids = plan.quick ? [[10, 10]] : [[10], [10_000], [100, 100], [16, 16, 16]];
  const rows = grids.flatMap((sides) => [
    measure(sides, false, "simd"),
    measure(sides, true, "simd"),
    measure(sides, false, "javascript"),
  ]);
  printTable(rows);
}
