import type { Graph, Node } from "../graph/graph.ts";
import { arity, Op } from "../graph/operators.ts";
import { DOT, type Tape } from "./tape.ts";

/** Tapes that run one after another on the same slots. */
export interface Program {
  /** x comes first, then the constants, then what the tapes write. */
  slots: Float64Array;
  /** The slot of each root. */
  slotOf: Int32Array;
  tapes: Tape[];
}

/** A sum of two terms is as fast in plain instructions. */
const MIN_DOT_TERMS = 3;
/** An instruction's sort key holds its depth, operator and node as digits in these bases, within 53 bits. */
const OPERATOR_BASE = 2 ** 6;
const NODE_BASE = 2 ** 23;

/** Lays out one tape for each stage of roots. A later stage reuses whatever an earlier one has computed. */
export function schedule(graph: Graph, stages: readonly (readonly Node[])[], variableCount: number): Program {
  const signs = { plus: graph.constant(1), minus: graph.constant(-1) };
  const { uses, stageOf } = countUses(graph, [[signs.plus, signs.minus], ...stages]);
  const lists = gatherLists(graph, uses, signs);

  const slotOf = new Int32Array(graph.size);
  const depth = new Int32Array(graph.size);
  const constants: number[] = [];
  const keys: number[][] = stages.map(() => []);
  for (let node = 0; node < graph.size; node++) {
    if (uses[node] === 0) continue;
    const op = graph.op(node);
    if (op === Op.variable) slotOf[node] = graph.operand(node, 0);
    else if (op === Op.constant) slotOf[node] = variableCount + constants.push(graph.value(node)) - 1;
    else {
      const list = lists.get(node);
      const count = list ? list.length : arity(op);
      for (let k = 0; k < count; k++) {
        const operand = list ? list[k] : graph.operand(node, k);
        if (stageOf[operand] === stageOf[node]) depth[node] = Math.max(depth[node], depth[operand] + 1);
      }
      const instruction = list && op !== Op.choose ? DOT : op;
      keys[stageOf[node] - 1].push((depth[node] * OPERATOR_BASE + instruction) * NODE_BASE + node);
    }
  }

  let slotCount = variableCount + constants.length;
  const tapes = keys.map((stage) => {
    slotCount += stage.length;
    return writeTape(graph, new Float64Array(stage).sort(), lists, slotOf, slotCount - stage.length);
  });
  const slots = new Float64Array(slotCount);
  slots.set(constants, variableCount);
  return { slots, slotOf, tapes };
}

/** How often each node is read, by a caller or by another node that is, and the first stage that needs it. */
function countUses(graph: Graph, stages: readonly (readonly Node[])[]): { uses: Int32Array; stageOf: Uint8Array } {
  const uses = new Int32Array(graph.size);
  const stageOf = new Uint8Array(graph.size).fill(stages.length);
  const use = (node: Node, stage: number): void => {
    uses[node]++;
    stageOf[node] = Math.min(stageOf[node], stage);
  };
  for (const [stage, roots] of stages.entries()) for (const root of roots) use(root, stage);
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    for (let k = arity(graph.op(node)) - 1; k >= 0; k--) use(graph.operand(node, k), stageOf[node]);
  }
  return { uses, stageOf };
}

/**
 * The operands of each `choose`, and of each chain of additions that becomes a `DOT`, with the same roundings.
 * The sums and products that a `DOT` absorbs lose their only use.
 */
function gatherLists(graph: Graph, uses: Int32Array, signs: { plus: Node; minus: Node }): Map<Node, Node[]> {
  const isSum = (node: Node): boolean => graph.op(node) === Op.add || graph.op(node) === Op.subtract;
  const isLink = (node: Node): boolean => uses[node] === 1 && isSum(node);
  /** The operand through which a chain goes on. Addition commutes, so there it may be either. */
  const onward = (sum: Node): number =>
    graph.op(sum) === Op.add && !isLink(graph.operand(sum, 0)) && isLink(graph.operand(sum, 1)) ? 1 : 0;
  const addTerm = (factors: Node[], term: Node, sign: Node): void => {
    if (sign === signs.plus && uses[term] === 1 && graph.op(term) === Op.multiply) {
      uses[term] = 0;
      factors.push(graph.operand(term, 0), graph.operand(term, 1));
    } else factors.push(term, sign);
  };

  const lists = new Map<Node, Node[]>();
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    if (graph.op(node) === Op.choose)
      lists.set(
        node,
        [0, 1, 2].map((k) => graph.operand(node, k)),
      );
    if (!isSum(node)) continue;
    const chain: Node[] = [];
    let first = node;
    do {
      chain.push(first);
      first = graph.operand(first, onward(first));
    } while (isLink(first));
    if (chain.length + 1 < MIN_DOT_TERMS) continue;
    const factors: Node[] = [];
    addTerm(factors, first, signs.plus);
    for (let k = chain.length - 1, inner = first; k >= 0; inner = chain[k--]) {
      const link = chain[k];
      const term = graph.operand(link, graph.operand(link, 0) === inner ? 1 : 0);
      addTerm(factors, term, graph.op(link) === Op.add ? signs.plus : signs.minus);
      if (k > 0) uses[link] = 0;
    }
    lists.set(node, factors);
  }
  return lists;
}

/** Turns sorted keys into instructions, and gives each its slot. */
function writeTape(
  graph: Graph,
  keys: Float64Array,
  lists: Map<Node, Node[]>,
  slotOf: Int32Array,
  firstSlot: number,
): Tape {
  const left = new Int32Array(keys.length);
  const right = new Int32Array(keys.length);
  const runs: number[] = [];
  const listed: number[] = [];
  for (let i = 0; i < keys.length; i++) {
    const head = Math.floor(keys[i] / NODE_BASE);
    const node = keys[i] - head * NODE_BASE;
    const op = head % OPERATOR_BASE;
    if (runs.at(-2) !== op) runs.push(op, i);
    runs[runs.length - 1]++;
    slotOf[node] = firstSlot + i;
    if (op >= Op.choose) {
      left[i] = listed.length;
      for (const operand of lists.get(node) ?? []) listed.push(slotOf[operand]);
      right[i] = listed.length;
    } else {
      left[i] = slotOf[graph.operand(node, 0)];
      right[i] = slotOf[graph.operand(node, arity(op) - 1)];
    }
  }
  return { firstSlot, runs: new Int32Array(runs), left, right, lists: new Int32Array(listed) };
}
