import type { Graph, Node } from "./graph.ts";

/** An absent bound is ±Infinity. */
export interface ModelVariable {
  name?: string;
  start: number;
  lower: number;
  upper: number;
}

/** lower ≤ body ≤ upper. */
export interface ModelRow {
  name?: string;
  body: Node;
  lower: number;
  upper: number;
}

/** What a reader makes of a file, whatever its language. `graph.variable(j)` stands for `variables[j]`. */
export interface Model {
  name?: string;
  graph: Graph;
  variables: ModelVariable[];
  /** Without one, the objective is the constant 0. */
  objective?: { name?: string; body: Node; maximize: boolean };
  rows: ModelRow[];
}
