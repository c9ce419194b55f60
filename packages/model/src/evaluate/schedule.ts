import type { Graph, Node } from "../graph/graph.ts";
import { arity, Op } from "../graph/operators.ts";
import { findDots } from "./dots.ts";
import { DOT, END, type Program } from "./tape.ts";

/** The most words that an instruction takes beside the factors of a `DOT`: a `choose` that opens a run. */
const MAX_INSTRUCTION_WORDS = 5;

/**
 * Lays out one tape for each stage of roots, and tells the slot of each root. Instructions go by their depth and then
 * by their operator, which makes the runs long: the thousand terms of a sum advance one operation at a time.
 */
export function schedule(
  graph: Graph,
  stages: readonly (readonly Node[])[],
  variableCount: number,
  parameterCount: number,
): { program: Program; slotOf: Int32Array } {
  const signs = { plus: graph.constant(1), minus: graph.constant(-1) };
  const { uses, stageOf } = countUses(graph, [[signs.plus, signs.minus], ...stages]);
  const dots = findDots(graph, uses, signs);

  const slotOf = new Int32Array(graph.size);
  const depth = new Int32Array(graph.size);
  const instruction = new Uint8Array(graph.size);
  // The parameters come first, with no value as yet.
  const constants = new Array<number>(parameterCount).fill(0);
  const members: Node[][] = stages.map(() => []);
  let maxWords = stages.length;
  for (const node of dots.keys()) instruction[node] = DOT;
  for (let node = 0; node < graph.size; node++) {
    if (uses[node] === 0) continue;
    const op = graph.op(node);
    if (op === Op.variable) slotOf[node] = graph.operand(node, 0);
    else if (op === Op.parameter) slotOf[node] = variableCount + graph.operand(node, 0);
    else if (op === Op.constant) slotOf[node] = variableCount + constants.push(graph.value(node)) - 1;
    else {
      const factors = instruction[node] === DOT ? dots.get(node) : undefined;
      for (let k = (factors?.length ?? arity(op)) - 1; k >= 0; k--) {
        const operand = factors ? factors[k] : graph.operand(node, k);
        if (stageOf[operand] === stageOf[node]) depth[node] = Math.max(depth[node], depth[operand] + 1);
      }
      instruction[node] ||= op;
      maxWords += MAX_INSTRUCTION_WORDS + (factors?.length ?? 0);
      members[stageOf[node] - 1].push(node);
    }
  }

  const code = new Int32Array(maxWords);
  let at = 0;
  let slotCount = variableCount + constants.length;
  const tapes = members.map((nodes) => {
    const tape = { start: at, firstSlot: slotCount };
    const order = sortBy(depth, sortBy(instruction, nodes));
    for (let i = 0, run = at; i < order.length; i++) {
      const node = order[i];
      const op = instruction[node];
      if (code[run] !== op) {
        run = at;
        code[run] = op;
        at += 2;
      }
      const factors = op === DOT ? dots.get(node) : undefined;
      if (factors) {
        code[at++] = factors.length + 1;
        for (const factor of factors) code[at++] = slotOf[factor];
      } else {
        for (let k = 0; k < arity(op); k++) code[at++] = slotOf[graph.operand(node, k)];
        if (arity(op) === 1) at++;
      }
      code[run + 1] = at - run;
      slotOf[node] = slotCount++;
    }
    code[at++] = END;
    return tape;
  });
  return {
    program: { code: code.slice(0, at), tapes, constants: new Float64Array(constants), variableCount, slotCount },
    slotOf,
  };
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

/** A stable counting sort. */
function sortBy(key: Int32Array | Uint8Array, nodes: ArrayLike<Node>): Int32Array {
  let largest = 0;
  for (let i = 0; i < nodes.length; i++) largest = Math.max(largest, key[nodes[i]]);
  const next = new Int32Array(largest + 2);
  for (let i = 0; i < nodes.length; i++) next[key[nodes[i]] + 1]++;
  for (let k = 1; k <= largest; k++) next[k] += next[k - 1];
  const sorted = new Int32Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) sorted[next[key[nodes[i]]]++] = nodes[i];
  return sorted;
}
