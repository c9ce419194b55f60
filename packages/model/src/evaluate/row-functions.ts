import type { FlatModel } from "../graph/flat-model.ts";
import { Graph } from "../graph/graph.ts";
import type { ModelFunction } from "../graph/problem.ts";
import { lazily } from "../lazy.ts";
import { affineOffsets } from "./affine.ts";
import { createFunctions } from "./functions.ts";

/** A model of this size is one for a dense method, so its tapes are built at once, and called directly. */
const DENSE_VARIABLES = 300;
const DENSE_NODES = 200_000;

/** A model's functions one by one. A sparse method needs none of this, so each part waits until it is asked for. */
export class RowFunctions {
  private readonly model: FlatModel;
  /** The objective, and then the rows. */
  private compiled: ModelFunction[] | undefined;
  private offsets: Float64Array | undefined;

  constructor(model: FlatModel) {
    this.model = model;
    if (model.start.length <= DENSE_VARIABLES && model.nodes.size <= DENSE_NODES) this.compile();
  }

  objective(): ModelFunction {
    if (this.compiled) return { ...this.compiled[0] };
    const body = this.model.bodies[this.model.bodies.length - 1];
    return lazily(this.deferred(0, false), "linear", () => this.isAffine(body));
  }

  row(i: number): ModelFunction {
    return this.compiled?.[i + 1] ?? this.deferred(i + 1, this.isAffine(this.model.bodies[i]));
  }

  private deferred(index: number, linear: boolean): ModelFunction {
    return {
      value: (x) => this.compile()[index].value(x),
      gradient: (x, out) => this.compile()[index].gradient(x, out),
      linear,
    };
  }

  private isAffine(body: number): boolean {
    this.offsets ??= affineOffsets(this.model.nodes);
    return !Number.isNaN(this.offsets[body]);
  }

  private compile(): ModelFunction[] {
    if (!this.compiled) {
      const { nodes, bodies, start } = this.model;
      const objectiveFirst = [bodies[bodies.length - 1], ...bodies.subarray(0, -1)];
      // Differentiation adds nodes, which the model's own graph has no use for.
      this.compiled = createFunctions(Graph.copyOf(nodes), objectiveFirst, start.length);
    }
    return this.compiled;
  }
}
