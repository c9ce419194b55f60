import type { Problem } from "@karush/problem";
import { markScalar, SPARSE_MODEL, type SparseFunctions, type SparseModel } from "@karush/problem/internal";
import { RowFunctions } from "../evaluate/row-functions.ts";
import { getterOf, lazily } from "../lazy.ts";
import { SeparableFunctions } from "../sparse/functions.ts";
import type { FlatModel } from "./flat-model.ts";

/** So few rows are made at once, since a getter would slow every look at the problem's fields. */
const FEW_ROWS = 30;

/** An objective or a row of a model, with its exact gradient. */
export interface ModelFunction {
  value: (x: ArrayLike<number>) => number;
  /** Writes the gradient's nonzeros into `out`, which must arrive zeroed. */
  gradient: (x: ArrayLike<number>, out: Float64Array) => void;
  /** The function is affine. */
  linear: boolean;
  name?: string;
}

/** A model as a problem for `minimize`. It may be solved any number of times, also in nested or interleaved solves. */
export interface ModelProblem extends Problem {
  x0: number[];
  lower: number[];
  upper: number[];
  /** As written, not negated for maximising. */
  objective: ModelFunction;
  maximize: boolean;
  /** Every row, in the model's order. */
  constraints: (ModelFunction & { lower: number; upper: number })[];
}

/** What may differ between the problems of one compiled model. */
export type ProblemData = Pick<FlatModel, "start" | "lower" | "upper" | "rowLower" | "rowUpper">;

/** A model's functions in both forms, one by one and sparse. Any number of problems can share them. */
export class CompiledModel {
  private readonly model: FlatModel;
  private readonly rowFunctions: RowFunctions;
  private readonly objective: ModelFunction;
  private rows: ModelFunction[] | undefined;
  private sparse: SparseFunctions | undefined;

  constructor(model: FlatModel) {
    this.model = model;
    this.rowFunctions = new RowFunctions(model);
    this.objective = this.rowFunctions.objective();
  }

  /** Changes the parameters of all its problems. */
  setParameters(values: Float64Array): void {
    this.model.parameters.set(values);
    this.rowFunctions.forget();
  }

  /** A problem with the model's own starts and bounds, or with others. */
  problem(data: ProblemData = this.model): ModelProblem {
    const { model } = this;
    const { rowLower, rowUpper } = data;
    const problem: ModelProblem = {
      x0: toArray(data.start),
      lower: toArray(data.lower),
      upper: toArray(data.upper),
      objective: Object.create(Object.prototype, Object.getOwnPropertyDescriptors(this.objective)),
      maximize: model.maximize,
      constraints: [],
    };
    const objectiveName = model.bodyNames?.[rowLower.length];
    if (objectiveName !== undefined) problem.objective.name = objectiveName;
    if (model.name !== undefined) problem.name = model.name;
    if (model.variableNames) problem.variableNames = [...model.variableNames];

    let isUnread = true;
    const readRows = (): ModelProblem["constraints"] => {
      isUnread = false;
      this.rows ??= Array.from(rowLower, (_, i) => this.rowFunctions.row(i));
      return this.rows.map(({ value, gradient, linear }, i) => {
        markScalar(value);
        return { value, gradient, linear, name: model.bodyNames?.[i], lower: rowLower[i], upper: rowUpper[i] };
      });
    };
    if (rowLower.length <= FEW_ROWS) problem.constraints = readRows();
    else lazily(problem, "constraints", readRows);
    const lazyRows = getterOf(problem, "constraints");
    const sparseModel = (given: Problem): SparseModel | undefined => {
      if (!isSameFunction(given.objective, this.objective) || hasOtherFunctions(given)) return undefined;
      if (!isUnread || getterOf(given, "constraints") !== lazyRows) return this.withRows(given.constraints);
      return { rowLower, rowUpper, rowName: (row) => model.bodyNames?.[row], functions: this.functions };
    };
    return Object.assign(problem, { [SPARSE_MODEL]: sparseModel });
  }

  /** The sparse model with the bounds and names of these rows, if they are its own functions in its own order. */
  private withRows(given: Problem["constraints"]): SparseModel | undefined {
    const count = this.model.rowLower.length;
    const rows = given ?? [];
    if (!Array.isArray(rows) || rows.length !== count) return undefined;
    const rowLower = new Float64Array(count);
    const rowUpper = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      if (!this.rows || !isSameFunction(rows[i], this.rows[i])) return undefined;
      const lower = rows[i].lower ?? -Infinity;
      const upper = rows[i].upper ?? Infinity;
      // A malformed bound is for the checks of an ordinary problem to name.
      if (!isNumber(lower) || !isNumber(upper)) return undefined;
      rowLower[i] = lower;
      rowUpper[i] = upper;
    }
    return { rowLower, rowUpper, rowName: (row) => rows[row].name, functions: this.functions };
  }

  private readonly functions = (): SparseFunctions => {
    const { nodes, bodies, start, parameters } = this.model;
    const sizes = { variableCount: start.length, parameterCount: parameters.length };
    this.sparse ??= new SeparableFunctions({ words: nodes.view(), bodies, ...sizes }, parameters);
    return this.sparse;
  };
}

function isSameFunction(given: unknown, own: ModelFunction): boolean {
  const described = given as Partial<ModelFunction> | undefined;
  return described?.value === own.value && described.gradient === own.gradient;
}

function hasOtherFunctions({ equalities, inequalities, A, evaluate }: Problem): boolean {
  const isAbsent = (field: unknown): boolean => field == null || (Array.isArray(field) && field.length === 0);
  return ![equalities, inequalities, A, evaluate].every(isAbsent);
}

function isNumber(value: unknown): boolean {
  return typeof value === "number" && !Number.isNaN(value);
}

/** Several times as fast as `Array.from`, which goes through an iterator. */
function toArray(values: ArrayLike<number>): number[] {
  const array: number[] = [];
  for (let j = 0; j < values.length; j++) array.push(values[j]);
  return array;
}
