import { IntList, range, sortByKey } from "../../portable/lists.ts";
import { type Int, ints } from "../../portable/prelude.ts";
import type { Decomposition } from "./decomposition.ts";

/** The elements, by shape and then by level. A batch is all those that agree in both, and is evaluated as one. */
export class Batches {
  shapes: Int32Array = ints(0);
  levels: Int32Array = ints(0);
  counts: Int32Array = ints(0);
  /** Where each batch's records start, and where the last ends. Within a batch they are equally long. */
  starts: Int32Array = ints(0);
  records: Int32Array = ints(0);
}

export function formBatches(parts: Decomposition, shapeCount: Int): Batches {
  const shapeOf = parts.elementShapes.view();
  const levelOf = parts.elementLevels.view();
  const order = sortByKey(sortByKey(range(shapeOf.length), levelOf, parts.levelCount), shapeOf, shapeCount);
  const shapes = new IntList();
  const levels = new IntList();
  const counts = new IntList();
  const starts = new IntList();
  const unsorted = parts.records.items;
  const records = ints(parts.records.length);
  let at: Int = 0;
  for (let k = 0; k < order.length; k++) {
    const element = order[k];
    if (k === 0 || shapeOf[element] !== shapeOf[order[k - 1]] || levelOf[element] !== levelOf[order[k - 1]]) {
      shapes.push(shapeOf[element]);
      levels.push(levelOf[element]);
      counts.push(0);
      starts.push(at);
    }
    counts.items[counts.length - 1]++;
    const end = parts.recordStarts.items[element + 1];
    for (let from = parts.recordStarts.items[element]; from < end; from++) records[at++] = unsorted[from];
  }
  starts.push(at);
  const batches = new Batches();
  batches.shapes = shapes.view();
  batches.levels = levels.view();
  batches.counts = counts.view();
  batches.starts = starts.view();
  batches.records = records;
  return batches;
}
