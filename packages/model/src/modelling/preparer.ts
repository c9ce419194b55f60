import { type Preparation, prepare, type Solution } from "@karush/problem/internal";
import { ModelError } from "../errors.ts";
import { valuesAt } from "../evaluate/values.ts";
import type { FlatModel } from "../graph/flat-model.ts";
import { Nodes } from "../graph/nodes.ts";
import { CompiledModel } from "../graph/problem.ts";
import { resized, type SmoothedModel, smoothed } from "../graph/smoothed.ts";
import { answerOf } from "./answer.ts";
import type { ModelAnswer } from "./api.ts";
import type { Draft } from "./draft.ts";
import { variableName } from "./terms.ts";

/** A compiled model, with what it was compiled from. */
interface Build {
  compiled: CompiledModel;
  /** Where it has convex kinks, `compiled` is this one's. */
  smooth: SmoothedModel | undefined;
  flat: FlatModel;
  objective: Draft["objective"];
  /** The solves that have it, and have not finished. */
  users: Set<object>;
}

/** Turns a draft into a problem for each solve. It compiles again only when something has been added. */
export class Preparer {
  private readonly draft: Draft;
  private readonly name: string | undefined;
  private readonly answers = new WeakSet<object>();
  private build: Build | undefined;

  constructor(draft: Draft, name: string | undefined) {
    this.draft = draft;
    this.name = name;
  }

  prepare(): Preparation<ModelAnswer> {
    const { draft } = this;
    if (draft.start.length === 0) throw new ModelError("the model has no variables");
    const parameters = new Float64Array(draft.parameters);
    const rowBounds = this.rowBounds(parameters);
    if (!this.build || !this.canReuse(this.build)) this.build = this.compile();
    const { compiled, smooth, users } = this.build;
    compiled.setParameters(parameters);
    const data = { start: draft.start, lower: draft.lower, upper: draft.upper, ...rowBounds };
    const inner = smooth?.prepare(data) ?? prepare(compiled.problem(data));
    users.add(inner);
    return {
      ...inner,
      resume: (answer) => {
        const own = this.answers.has(answer) ? widened(answer, draft.start, draft.bodies.length) : answer;
        return inner.resume?.(own) ?? own;
      },
      finish: (result) => {
        users.delete(inner);
        const answer = answerOf(inner.finish(result), draft, parameters);
        this.answers.add(answer);
        return answer;
      },
    };
  }

  private canReuse({ flat, objective, users }: Build): boolean {
    const { draft } = this;
    return (
      flat.start.length === draft.start.length &&
      flat.rowLower.length === draft.bodies.length &&
      flat.parameters.length === draft.parameters.length &&
      objective === draft.objective &&
      // An asynchronous solve that is still running must keep the parameters that it began with.
      (users.size === 0 || draft.parameters.every((value, k) => value === flat.parameters[k]))
    );
  }

  private rowBounds(parameters: Float64Array): Pick<FlatModel, "rowLower" | "rowUpper"> {
    const { draft } = this;
    const bounds = { rowLower: new Float64Array(draft.rowLower), rowUpper: new Float64Array(draft.rowUpper) };
    const evaluate = valuesAt(draft.arithmetic.graph, [], parameters);
    for (const { side, row, node } of draft.movingBounds) {
      bounds[side][row] = evaluate(node);
      if (Number.isNaN(bounds[side][row])) {
        throw new ModelError(`with these parameters, a bound of constraint ${draft.rowNames[row] ?? row} is NaN`);
      }
    }
    return bounds;
  }

  private compile(): Build {
    const { draft } = this;
    const { objective } = draft;
    const { graph } = draft.arithmetic;
    const bodies = new Int32Array(draft.bodies.length + 1);
    bodies.set(draft.bodies);
    bodies[draft.bodies.length] = objective?.body ?? graph.constant(0);
    const flat: FlatModel = {
      name: this.name,
      nodes: new Nodes(graph.view()),
      start: new Float64Array(draft.start),
      lower: new Float64Array(draft.lower),
      upper: new Float64Array(draft.upper),
      variableNames: variableNamesOf(draft),
      bodies,
      bodyNames: draft.rowNames.concat(objective?.name),
      rowLower: new Float64Array(draft.rowLower),
      rowUpper: new Float64Array(draft.rowUpper),
      maximize: objective?.maximize ?? false,
      parameters: new Float64Array(draft.parameters),
    };
    const smooth = smoothed(flat);
    return { compiled: smooth?.compiled ?? new CompiledModel(flat), smooth, flat, objective, users: new Set() };
  }
}

function variableNamesOf({ start, named }: Draft): string[] | undefined {
  if (named.length === 0) return undefined;
  const names: string[] = [];
  const fillTo = (end: number): void => {
    while (names.length < end) names.push(variableName(names.length));
  };
  for (const { name, first, count } of named) {
    fillTo(first);
    if (count === undefined) names.push(name);
    else for (let k = 0; k < count; k++) names.push(variableName(first + k, name, k));
  }
  fillTo(start.length);
  return names;
}

/** An answer from before the model grew: new variables are at their starts, and new multipliers are zero. */
function widened<S extends Solution>(answer: S, x0: readonly number[], rowCount: number): S {
  const { x, multipliers } = answer;
  if (x.length === x0.length && multipliers.constraints.length === rowCount) return answer;
  // SQP's state is that of the smaller problem.
  return { ...resized(answer, x.concat(x0.slice(x.length)), rowCount), state: undefined };
}
