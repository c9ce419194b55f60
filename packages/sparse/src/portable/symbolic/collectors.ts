// The contribution blocks of a front's children all wait on the stack. Those of thousands of scenarios with the same
// linking rows would take far more memory than the factor. So fronts without pivots add them up along the way.
import { NONE, triangle } from "../arrays.ts";
import { newInts, newReals } from "../platform.ts";
import type { AssemblyTree } from "./assembly-tree.ts";

/** The blocks are collected once they hold this many times the parent's entries, and more than fits in a cache. */
const CROWDING: number = 8;
const CACHED_ENTRIES: number = 32768;

/** Inserts the collectors, each after the last child that it takes. Its border is a bound: the size of the parent. */
export function insertCollectors(tree: AssemblyTree): void {
  const count = tree.count;
  // How many collectors come before each front, and after the last.
  const shifts = newInts(count + 1);
  const waiting = newReals(count);
  const sizes = newInts(count);
  for (let f = 0; f < count; f++) sizes[f] = tree.sizeOf(f);
  for (let f = 0; f < count; f++) {
    const parent = tree.parents[f];
    shifts[f + 1] = shifts[f];
    if (parent === NONE) continue;
    waiting[parent] += triangle(tree.borders[f]);
    if (waiting[parent] < CROWDING * triangle(sizes[parent]) + CACHED_ENTRIES) continue;
    waiting[parent] = 0;
    shifts[f + 1] += 1;
  }
  // Backwards, so that each front moves to a free place. `receivers` has the next front that collects for a parent.
  const receivers = newInts(count);
  for (let f = count - 1; f >= 0; f--) {
    const parent = tree.parents[f];
    const moved = f + shifts[f];
    for (let place = f + shifts[f + 1]; place >= moved; place--) {
      tree.leafStarts[place + 1] = tree.leafStarts[f + 1];
      tree.pivotStarts[place + 1] = tree.pivotStarts[f + 1];
      tree.parents[place] = parent === NONE ? NONE : receivers[parent];
      tree.borders[place] = place === moved ? tree.borders[f] : sizes[parent];
      receivers[place === moved ? f : parent] = place;
    }
  }
  tree.count += shifts[count];
}
