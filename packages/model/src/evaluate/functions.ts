import type { Graph, Node } from "../graph/graph.ts";
import type { ModelFunction } from "../graph/problem.ts";
import { affineFunction, affineOffsets } from "./affine.ts";
import { Evaluator } from "./evaluator.ts";
import { ReverseMode } from "./reverse.ts";
import { schedule } from "./schedule.ts";

/**
 * Functions that share a long expression each sweep all of it, which can cost the square of the graph's size. So
 * gradients are written out only within this many sweeps of the whole graph, plus a number of nodes that any machine
 * handles at once. The functions that remain are swept anew at each call.
 */
const SWEEP_BUDGET = 4;
const FREE_NODES = 500_000;

/** The functions of x that the bodies stand for, each with its exact gradient. */
export function createFunctions(
  graph: Graph,
  bodies: readonly Node[],
  variableCount: number,
  parameters: Float64Array,
): { functions: ModelFunction[]; evaluator: Evaluator } {
  const offsets = affineOffsets(graph);
  const reverse = new ReverseMode(graph);
  const isAffine = (body: Node): boolean => !Number.isNaN(offsets[body]);

  // The sparsity opens with all variables: the range of each function whose own variables are not worked out.
  const variables = Array.from({ length: variableCount }, (_, j) => j);
  const entries: Node[] = variables.map(() => bodies[0]);
  // Those of affine functions are constants, which need no slots.
  const tapedEntries: Node[] = [];
  let budget = SWEEP_BUDGET * graph.size + FREE_NODES;
  const ranges = bodies.map((body) => {
    if (budget < 0) return undefined;
    const nodes = reverse.collect(body);
    budget -= nodes.length;
    const gradient = reverse.differentiate(nodes);
    if (!gradient) return undefined;
    const start = variables.length;
    for (let k = gradient.variables.length - 1; k >= 0; k--) {
      variables.push(gradient.variables[k]);
      entries.push(gradient.entries[k]);
      if (!isAffine(body)) tapedEntries.push(gradient.entries[k]);
    }
    return { start, end: variables.length };
  });

  const taped = bodies.filter((body, i) => !(ranges[i] && isAffine(body)));
  const { program, slotOf } = schedule(graph, [taped, tapedEntries], variableCount, parameters.length);
  const columns = new Int32Array(variables);
  const evaluator = new Evaluator(
    program,
    columns,
    new Int32Array(entries).map((node) => slotOf[node]),
    parameters,
  );
  // The gradient of an affine function has folded into constants.
  const coefficients = new Float64Array(entries).map((node) => (graph.isConstant(node) ? graph.value(node) : 0));

  const functions = bodies.map((body, i) => {
    const range = ranges[i];
    if (!range) return sweptFunction(evaluator, slotOf[body], variableCount, reverse, body, isAffine(body));
    if (isAffine(body)) return affineFunction(columns, coefficients, range.start, range.end, offsets[body]);
    return tapedFunction(evaluator, range.start, range.end, slotOf[body]);
  });
  return { functions, evaluator };
}

function tapedFunction(evaluator: Evaluator, start: number, end: number, slot: number): ModelFunction {
  return {
    value: (x) => evaluator.value(x, start, end, slot),
    gradient: (x, out) => evaluator.gradient(x, start, end, out),
    linear: false,
  };
}

function sweptFunction(
  evaluator: Evaluator,
  slot: number,
  variableCount: number,
  reverse: ReverseMode,
  body: Node,
  linear: boolean,
): ModelFunction {
  return {
    value: (x) => evaluator.value(x, 0, variableCount, slot),
    gradient: (x, out) => {
      const { variables, entries } = reverse.evaluate(reverse.collect(body), x, evaluator.parameters);
      for (let k = 0; k < variables.length; k++) out[variables[k]] = entries[k];
    },
    linear,
  };
}
