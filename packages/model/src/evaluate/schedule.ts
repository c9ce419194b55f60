import type { Graph, Node } from "../graph/graph.ts";
import { arity, Op } from "../graph/operators.ts";
import { DOT, END, type Program } from "./tape.ts";

/** A sum of two terms is as fast in plain instructions. */
const MIN_DOT_TERMS = 3;
/** An instruction's sort key holds its depth, operator and node as digits in these bases, within 53 bits. */
const OPERATOR_BASE = 2 ** 6;
const NODE_BASE = 2 ** 23;

/**
 * Lays out one tape for each stage of roots, and tells the slot of each root. Instructions go by their depth and then
 * by their operator, which makes the runs long: the thousand terms of a sum advance one operation at a time.
 */
export function schedule(
  graph: Graph,
  stages: readonly (readonly Node[])[],
  variableCount: number,
): { program: Program; slotOf: Int32Array } {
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

  const code: number[] = [];
  let slotCount = variableCount + constants.length;
  const tapes = keys.map((stage) => {
    const tape = { start: code.length, firstSlot: slotCount };
    let runStart = -1;
    for (const key of new Float64Array(stage).sort()) {
      const head = Math.floor(key / NODE_BASE);
      const node = key - head * NODE_BASE;
      const op = head % OPERATOR_BASE;
      if (runStart < 0 || code[runStart] !== op) runStart = code.push(op, 0) - 2;
      const list = lists.get(node) ?? [graph.operand(node, 0), graph.operand(node, arity(op) - 1)];
      if (op === DOT) code.push(list.length + 1);
      for (const operand of list) code.push(slotOf[operand]);
      code[runStart + 1] = code.length - runStart;
      slotOf[node] = slotCount++;
    }
    code.push(END);
    return tape;
  });
  const program = {
    code: new Int32Array(code),
    tapes,
    constants: new Float64Array(constants),
    variableCount,
    slotCount,
  };
  return { program, slotOf };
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
