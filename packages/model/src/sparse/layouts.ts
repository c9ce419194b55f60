import { accelerate } from "../portable/accelerate.ts";
import { Curvature, countPairs, HessianLayout, layOutHessian } from "./layout/hessian-layout.ts";
import { Expressions, Layout, layOut } from "./layout/layout.ts";
import type { Pattern } from "./layout/pattern.ts";

/** Work space, with room to spare: what is not touched costs nothing. */
const BYTES_PER_NODE = 190;
const BYTES_PER_ROW = 80;
const BYTES_PER_PAIR = 16;
/** The size of the graph does not bound that of the Jacobian. */
const RETRIES = 3;

/** `layOut`, as WebAssembly where that is quicker. Its slots, records and products are only for copying. */
export function layoutOf(given: Expressions): Layout {
  const expressions = Object.assign(new Expressions(), given);
  const { words, bodies, variableCount, parameterCount } = expressions;
  const bytes = (BYTES_PER_NODE * words.length) / 4 + BYTES_PER_ROW * (bodies.length + variableCount + parameterCount);
  const layout = accelerate("layOut", expressions, new Layout(), bytes, RETRIES) ?? layOut(expressions);
  const { batches } = layout;
  for (const name of ["shapes", "levels", "counts", "starts"] as const) batches[name] = batches[name].slice();
  layout.liftedSlots = layout.liftedSlots.slice();
  layout.linearRows = layout.linearRows.slice();
  layout.jacobian = copyOf(layout.jacobian);
  layout.lifted = copyOf(layout.lifted);
  return layout;
}

/** `layOutHessian` likewise. Its targets are only for copying. */
export function hessianLayoutOf(given: Curvature): HessianLayout {
  const curvature = Object.assign(new Curvature(), given);
  const { variableCount, liftedSlots, records, pairs, shapes } = curvature;
  const bytes =
    BYTES_PER_PAIR * (countPairs(curvature) + pairs.length) +
    BYTES_PER_ROW * (variableCount + liftedSlots.length + shapes.length) +
    records.byteLength;
  const layout = accelerate("layOutHessian", curvature, new HessianLayout(), bytes) ?? layOutHessian(curvature);
  return { pattern: copyOf(layout.pattern), curved: layout.curved.slice(), targets: layout.targets };
}

function copyOf({ starts, indices }: Pattern): Pattern {
  return { starts: starts.slice(), indices: indices.slice() };
}
