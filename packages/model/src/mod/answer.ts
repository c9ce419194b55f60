import type { Problem } from "@karush/problem";
import { type Preparation, type Solution, sparseModelOf } from "@karush/problem/internal";
import { nodeValues } from "../evaluate/values.ts";
import type { FlatModel } from "../graph/flat-model.ts";
import { withoutKinks } from "../graph/smoothed.ts";
import { type ByName, byName, type Naming } from "./naming.ts";

/** What `solve` adds to the result for a .mod model. */
export interface ModAnswer {
  /** The variables, and the defined variables. */
  values: ByName;
  multipliers: {
    /** Those of the constraints, and under each variable's name that of its bounds. */
    byName: ByName;
  };
}

export function prepareMod(model: FlatModel, naming: Naming, given: Problem): Preparation<ModAnswer> {
  const smoothed = withoutKinks(model, given);
  const finish = <S extends Solution>(found: S): S & ModAnswer => {
    const result = smoothed ? smoothed.finish(found) : found;
    const { x, multipliers } = result;
    const nodes = naming.defined.length > 0 ? nodeValues(model.nodes, x) : [];
    const indexOf = rowIndices(model, given);
    const named = byName(
      [naming.rows, (i) => multipliers.constraints[indexOf(i)]],
      [naming.variables, (j) => multipliers.bounds[j]],
    );
    const values = byName([naming.variables, (j) => x[j]], [naming.defined, (node) => nodes[node]]);
    return { ...result, multipliers: { ...multipliers, byName: named }, values };
  };
  return { problem: given, ...smoothed, finish };
}

/** Where each of the model's rows stands in a problem to which its caller may have added some, or from which taken some. */
function rowIndices({ bodyNames }: FlatModel, given: Problem): (row: number) => number {
  if (sparseModelOf(given)) return (row) => row;
  const indices = new Map(given.constraints?.map(({ name }, index) => [name, index]));
  return (row) => indices.get(bodyNames?.[row]) ?? -1;
}
