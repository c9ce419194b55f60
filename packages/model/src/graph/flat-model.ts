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
