import { solveModel } from "@karush/interior/internal";
import type { AsyncProblem } from "@karush/problem";
import type { SparseModel, Task } from "@karush/problem/internal";
import { minimizeTask } from "@karush/sqp/internal";
import type { AsyncSolveOptions, SolveResult } from "./api.ts";
import type { Method } from "./choice.ts";
import { earlierResult } from "./options.ts";

/** What a method is run on. Only SQP is ever chosen without a model. */
export interface Job {
  problem: AsyncProblem;
  model: SparseModel | undefined;
  asynchronous: boolean;
}

function* runSqp({ problem, asynchronous }: Job, given: AsyncSolveOptions): Task<SolveResult> {
  const { method: _, warmStart, ...options } = given;
  const earlier = earlierResult(given);
  const state = earlier ? earlier.state : (warmStart as SolveResult["state"]);
  const started = earlier ? Object.assign(Object.create(problem), { x0: earlier.x }) : problem;
  const result = yield* minimizeTask(started, state ? { ...options, warmStart: state } : options, asynchronous);
  return Object.assign(result, { method: "sqp" as const });
}

function* runInterior({ problem, model }: Job, options: AsyncSolveOptions): Task<SolveResult> {
  const warmStart = earlierResult(options);
  // The QP solver has no warm start.
  const mayUseQp = options.method !== "interior" && warmStart === undefined;
  return yield* solveModel(problem, model as SparseModel, { ...options, warmStart }, mayUseQp);
}

export const METHODS: Record<Method, (job: Job, options: AsyncSolveOptions) => Task<SolveResult>> = {
  sqp: runSqp,
  interior: runInterior,
};
