import { NONE, triangle } from "../arrays.ts";
import { panelRoom } from "../numeric/panels.ts";
import { newReals, type Reals } from "../platform.ts";
import type { AssemblyTree } from "./assembly-tree.ts";
import type { EliminationTree } from "./elimination-tree.ts";

/**
 * What a factorisation takes if no pivot is delayed. Writes the nonzeros of L, its multiply-adds, the most numbers that
 * the fronts and the stack hold at once, and the rows of all the fronts.
 */
export function measureDemands(tree: EliminationTree, fronts: AssemblyTree, demands: Reals): void {
  demands[0] = tree.entries;
  demands[1] = tree.operations;
  const fromChildren = newReals(fronts.count);
  let held: number = 0;
  for (let f = 0; f < fronts.count; f++) {
    const size = fronts.sizeOf(f);
    const contribution = triangle(fronts.borders[f]);
    // A block on the stack may be padded by one.
    held += triangle(size) + 1;
    demands[2] = Math.max(demands[2], held + contribution + panelRoom(size));
    demands[3] += size;
    held -= fromChildren[f];
    if (fronts.parents[f] !== NONE) fromChildren[fronts.parents[f]] += contribution + 1;
  }
}
