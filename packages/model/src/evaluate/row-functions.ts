import type { FlatModel } from "../graph/flat-model.ts";
import { Graph } from "../graph/graph.ts";
import { degreesOf } from "../graph/nodes.ts";
import type { ModelFunction } from "../graph/problem.ts";
import { lazily } from "../lazy.ts";
import { affineOffsets } from "./affine.ts";
import type { Evaluator } from "./evaluator.ts";
import { createFunctions } from "./functions.ts";

/** A model of this size is one for a dense method, so its tapes are built at once, and called directly. */
const DENSE_VARIABLES = 300;
const DENSE_NODES = 200_000;

/** A model's functions one by one. A sparse method needs none of this, so each part waits until it is asked for. */
export class RowFunctions {
  private readonly model: FlatModel;
  /** The objective, and then the rows. */
  private compiled: ModelFunction[] | undefined;
  private evaluator: Evaluator | undefined;
  private degrees: Uint8Array | undefined;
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

  /** To be called when the parameters have changed. */
  forget(): void {
    this.evaluator?.forget();
  }

  private deferred(index: number, linear: boolean): ModelFunction {
    return {
      value: (x) => this.compile()[index].value(x),
      gradient: (x, out) => this.compile()[index].gradient(x, out),
      linear,
    };
  }

  private isAffine(body: number): boolean {
    const { nodes, parameters } = this.model;
    // A function whose coefficients are parameters has no fixed offset, but is affine all the same.
    if (parameters.length > 0) {
      this.degrees ??= degreesOf(nodes);
      return this.degrees[body] <= 1;
    }
    this.offsets ??= affineOffsets(nodes);
    return !Number.isNaN(this.offsets[body]);
  }

  private compile(): ModelFunction[] {
    if (!this.compiled) {
      const { nodes, bodies, start, parameters } = this.model;
      const objectiveFirst = [bodies[bodies.length - 1], ...bodies.subarray(0, -1)];
      // Differentiation adds nodes, which the model's own graph has no use for.
      const { functions, evaluator } = createFunctions(Graph.copyOf(nodes), objectiveFirst, start.length, parameters);
      if (parameters.length > 0)
        for (const [k, body] of objectiveFirst.entries()) functions[k].linear = this.isAffine(body);
      this.compiled = functions;
      this.evaluator = evaluator;
    }
    return this.compiled;
  }
}
