import type { AsyncProblem, InteriorEvent, InteriorProgress, InteriorSettings } from "@karush/problem";
import {
  Budget,
  commonSettings,
  Notices,
  ProblemError,
  printBriefly,
  type SparseModel,
  type Task,
} from "@karush/problem/internal";
import { FactorTooLargeError } from "@karush/sparse";
import { Journal } from "./model/journal.ts";
import { checkProgram } from "./model/program.ts";
import { type Answer, buildAnswer, finishEvent, startEvent } from "./model/report.ts";
import { solveNonlinear } from "./nlp/solve-nonlinear.ts";
import { solveQuadratic, suitsQpSolver } from "./solve-quadratic.ts";

/** Options that have passed their rules. */
export interface InteriorOptions extends Partial<InteriorSettings> {
  onIteration?: ((progress: InteriorProgress) => unknown) | undefined;
  observer?: ((event: InteriorEvent) => void) | undefined;
  signal?: AbortSignal | undefined;
  /** An earlier answer to start from, of the same size. */
  warmStart?: Pick<Answer, "x" | "multipliers"> | undefined;
  /** Order the matrix for this start, and not as the model's first solve did, which shows in the last digits. */
  isIndependent?: boolean;
}

/** The number of steps grows little with the size of the problem. */
const MAX_ITERATIONS = 3000;

function settingsOf(options: InteriorOptions): InteriorSettings {
  const { tolerance, feasibilityTolerance, maxIterations, maxEvaluations, maxSeconds } = commonSettings(
    options,
    MAX_ITERATIONS,
  );
  return { tolerance, feasibilityTolerance, maxIterations, maxEvaluations, maxSeconds };
}

/** Solves a model's problem by an interior-point method: with `mayUseQp`, that of the QP solver where it applies. */
export function* solveModel(
  problem: AsyncProblem,
  model: SparseModel,
  options: InteriorOptions,
  mayUseQp: boolean,
): Task<Answer & { method: "interior" | "sparse" }> {
  const { observer, warmStart, isIndependent = false } = options;
  const settings = settingsOf(options);
  const budget = new Budget(settings, true, options.signal);
  const program = checkProgram(problem, model, isIndependent);
  const journal = new Journal(options, settings.maxIterations, observer && new Notices(observer));
  observer?.(startEvent(program, settings));
  try {
    const quadratic =
      mayUseQp && suitsQpSolver(program) ? yield* solveQuadratic(program, settings, budget, journal) : undefined;
    const outcome = quadratic ?? (yield* solveNonlinear(program, settings, budget, journal, warmStart));
    const method: "interior" | "sparse" = quadratic ? "sparse" : "interior";
    const answer = printBriefly({ ...buildAnswer(program, outcome, journal.steps, budget), method });
    observer?.(finishEvent(program, outcome, answer, budget.seconds));
    return answer;
  } catch (thrown) {
    throw thrown instanceof FactorTooLargeError
      ? new ProblemError(`the problem is too large: ${thrown.message}`)
      : thrown;
  }
}
