import { solveModel } from "@karush/interior/internal";
import type { AsyncProblem } from "@karush/problem";
import { misplacedOptions, type SparseModel, type Task, withRemark } from "@karush/problem/internal";
import { minimizeTask } from "@karush/sqp/internal";
import type { AsyncSolveOptions, SolveResult } from "./api.ts";
import type { Method } from "./choice.ts";
import { earlierResult, RULES } from "./options.ts";

/** What a method is run on. Only SQP is ever chosen without a model. */
export interface Job {
  problem: AsyncProblem;
  model: SparseModel | undefined;
  asynchronous: boolean;
  /** It takes nothing from the model's other solves, and leaves nothing for them. */
  isIndependent: boolean;
}

function* runSqp({ problem, asynchronous }: Job, given: AsyncSolveOptions): Task<SolveResult> {
  const { method: _, warmStart, ...options } = given;
  const earlier = earlierResult(given);
  const state = earlier ? earlier.state : (warmStart as SolveResult["state"]);
  const started = earlier ? Object.assign(Object.create(problem), { x0: earlier.x }) : problem;
  const result = yield* minimizeTask(started, state ? { ...options, warmStart: state } : options, asynchronous);
  return Object.assign(result, { method: "sqp" as const });
}

function* runInterior({ problem, model, isIndependent }: Job, options: AsyncSolveOptions): Task<SolveResult> {
  const warmStart = earlierResult(options);
  // The QP solver has no warm start.
  const mayUseQp = options.method !== "interior" && warmStart === undefined;
  const remark = misplacedOptions(problem, options, RULES);
  const observer = remark && options.observer ? withRemark(options.observer, remark) : options.observer;
  const result = yield* solveModel(
    problem,
    model as SparseModel,
    { ...options, observer, warmStart, isIndependent },
    mayUseQp,
  );
  if (remark) result.termination.advice += ` ${remark}`;
  return result;
}

export const METHODS: Record<Method, (job: Job, options: AsyncSolveOptions) => Task<SolveResult>> = {
  sqp: runSqp,
  interior: runInterior,
};
