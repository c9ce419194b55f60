import type { Model } from "./model.ts";
import type { Nodes } from "./nodes.ts";

/** A model with an array for each field, so that a million rows are not a million objects. */
export interface FlatModel {
  name?: string;
  nodes: Nodes;
  start: ArrayLike<number>;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  variableNames?: readonly string[];
  /** The rows, and last the objective. */
  bodies: Int32Array;
  /** In the order of `bodies`. */
  bodyNames?: readonly (string | undefined)[];
  rowLower: Float64Array;
  rowUpper: Float64Array;
  maximize: boolean;
  /** The values of the graph's parameters, which may change between solves. */
  parameters: Float64Array;
}

export function flatten({ name, graph, variables, rows, objective }: Model): FlatModel {
  const functions = [...rows, objective ?? { name: undefined, body: graph.constant(0) }];
  const isNamed = variables.some((variable) => variable.name !== undefined);
  return {
    name,
    nodes: graph,
    start: variables.map((variable) => variable.start),
    lower: variables.map((variable) => variable.lower),
    upper: variables.map((variable) => variable.upper),
    variableNames: isNamed ? variables.map((variable, j) => variable.name ?? `x[${j}]`) : undefined,
    bodies: new Int32Array(functions.map((each) => each.body)),
    bodyNames: functions.map((each) => each.name),
    rowLower: new Float64Array(rows.map((row) => row.lower)),
    rowUpper: new Float64Array(rows.map((row) => row.upper)),
    maximize: objective?.maximize ?? false,
    parameters: new Float64Array(0),
  };
}
