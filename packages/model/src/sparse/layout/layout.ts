import { degreesOf, Nodes } from "../../graph/nodes.ts";
import { range, sortByKey } from "../../portable/lists.ts";
import { bytes, type Int, ints, reals } from "../../portable/prelude.ts";
import { Batches, formBatches } from "./batches.ts";
import { ChainRule } from "./chain-rule.ts";
import { Decomposition } from "./decomposition.ts";
import { Pattern } from "./pattern.ts";
import { Shapes } from "./shape-table.ts";
import { findSharedSums } from "./shared-sums.ts";
import { Slots } from "./slots.ts";

/** The functions of a model, as nodes of a graph. */
export class Expressions {
  words: Int32Array = ints(0);
  /** The rows, and last the objective. */
  bodies: Int32Array = ints(0);
  variableCount: Int = 0;
  parameterCount: Int = 0;
}

/** All that values and first derivatives need, but for the code of each shape. */
export class Layout {
  /** The slots as they start, and where their parts begin. */
  slots: Float64Array = reals(0);
  firstBody: Int = 0;
  firstWeight: Int = 0;
  firstParameter: Int = 0;
  /** The entries of `lifted`, then those of `jacobian`, then the objective's gradient. */
  firstEntry: Int = 0;
  liftedSlots: Int32Array = ints(0);

  shapes: Shapes = new Shapes();
  batches: Batches = new Batches();
  /** The products that add up the sums, and where each level of them starts. */
  sums: Int32Array = ints(0);
  levelStarts: Int32Array = ints(0);
  /** The products of the chain rule. */
  gradients: Int32Array = ints(0);
  weights: Int32Array = ints(0);

  jacobian: Pattern = new Pattern();
  lifted: Pattern = new Pattern();
  linearRows: Uint8Array = bytes(0);
  objectiveDegree: Int = 0;
}

export function layOut(expressions: Expressions): Layout {
  const nodes = new Nodes(expressions.words);
  const bodies = expressions.bodies;
  const rowCount = bodies.length - 1;
  let parts = decompose(expressions, nodes, false);
  if (parts.isOverBudget()) parts = decompose(expressions, nodes, true);
  const slots = parts.slots;

  const layout = new Layout();
  layout.shapes = parts.shapes.finish();
  layout.batches = formBatches(parts, layout.shapes.inputCounts.length);
  orderSums(layout, parts);

  const chain = new ChainRule(parts, slots, layout.shapes.inputCounts);
  chain.build();
  layout.gradients = chain.gradients.code.view();
  layout.weights = chain.weights.code.view();
  layout.liftedSlots = parts.liftedSlots.view();
  layout.lifted = chain.pattern.rows(0, parts.liftedSlots.length);
  layout.jacobian = chain.pattern.rows(parts.liftedSlots.length, parts.liftedSlots.length + rowCount);

  layout.slots = slots.initial.view();
  layout.firstBody = slots.firstBody;
  layout.firstWeight = slots.firstWeight;
  layout.firstParameter = slots.firstParameter;
  layout.firstEntry = chain.firstEntry;

  const degrees = degreesOf(nodes);
  layout.linearRows = bytes(rowCount);
  for (let i = 0; i < rowCount; i++) layout.linearRows[i] = degrees[bodies[i]] <= 1 ? 1 : 0;
  layout.objectiveDegree = degrees[bodies[rowCount]];
  return layout;
}

/** A first try writes every sum out for each of its users, and gives up if that makes far more terms than nodes. */
function decompose(expressions: Expressions, nodes: Nodes, liftsSharedSums: boolean): Decomposition {
  const bodies = expressions.bodies;
  const n = expressions.variableCount;
  const slots = new Slots(n, bodies.length, expressions.parameterCount, 2 * (n + bodies.length + 2 * nodes.size));
  const parts = new Decomposition(nodes, slots, bodies.length);
  if (liftsSharedSums) {
    const shared = findSharedSums(nodes, bodies);
    for (let k = 0; k < shared.length; k++) parts.lift(shared[k]);
  } else parts.termBudget = 2 * (nodes.size + bodies.length);
  for (let i = 0; i < bodies.length; i++) parts.addSum(bodies[i], slots.firstBody + i);
  return parts;
}

function orderSums(layout: Layout, parts: Decomposition): void {
  const code = parts.terms.code.view();
  layout.sums = code;
  layout.levelStarts = ints(parts.levelCount + 1);
  layout.levelStarts[parts.levelCount] = code.length;
  if (parts.levelCount === 1) return;
  const levels = parts.sumLevels.view();
  const order = sortByKey(range(levels.length), levels, parts.levelCount);
  const starts = parts.termStarts.items;
  layout.sums = ints(code.length);
  let at: Int = 0;
  for (let k = 0; k < order.length; k++) {
    const sum = order[k];
    for (let from = 3 * starts[sum]; from < 3 * starts[sum + 1]; from++) layout.sums[at++] = code[from];
    layout.levelStarts[levels[sum] + 1] = at;
  }
}
