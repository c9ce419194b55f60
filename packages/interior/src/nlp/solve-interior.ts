import type { InteriorEvent, InteriorProgress, InteriorSettings } from "@karush/problem";
import { type Budget, commonSettings, Notices, type Task } from "@karush/problem/internal";
import type { SparseProgram } from "../model/program.ts";
import { type Answer, buildAnswer, finishEvent, startEvent } from "../model/report.ts";
import { Driver } from "./driver.ts";
import { Journal } from "./outcome/journal.ts";

/** What the caller may give beside the settings. */
export interface InteriorHooks {
  onIteration?: ((progress: InteriorProgress) => unknown) | undefined;
  observer?: ((event: InteriorEvent) => void) | undefined;
  /** An earlier answer to start from, of the same size. */
  warmStart?: Pick<Answer, "x" | "multipliers"> | undefined;
}

/** The number of steps grows little with the size of the problem. */
const MAX_ITERATIONS = 3000;

/** Fills in the defaults of options that have passed their rules. */
export function interiorSettings(options: Partial<InteriorSettings>): InteriorSettings {
  const { tolerance, feasibilityTolerance, maxIterations, maxEvaluations, maxSeconds } = commonSettings(
    options,
    MAX_ITERATIONS,
  );
  return { tolerance, feasibilityTolerance, maxIterations, maxEvaluations, maxSeconds };
}

/** Solves a model's nonlinear program by the interior-point method. */
export function* solveInterior(
  program: SparseProgram,
  settings: InteriorSettings,
  budget: Budget,
  hooks: InteriorHooks,
): Task<Answer> {
  const { observer } = hooks;
  observer?.(startEvent(program, settings));
  const journal = new Journal(hooks, settings.maxIterations, observer && new Notices(observer));
  const outcome = yield* new Driver(program, settings, budget, journal).solve();
  const answer = buildAnswer(program, outcome, budget);
  observer?.(finishEvent(program, outcome, answer, budget.seconds));
  return answer;
}
