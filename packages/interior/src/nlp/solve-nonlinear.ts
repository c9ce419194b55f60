import type { InteriorSettings } from "@karush/problem";
import { type Budget, Code, Grade, Interrupt, type Task } from "@karush/problem/internal";
import { FactorTooLargeError } from "@karush/sparse";
import { Memory } from "../kernels/memory.ts";
import type { Journal } from "../model/journal.ts";
import type { SparseProgram } from "../model/program.ts";
import type { Answer, Outcome } from "../model/report.ts";
import { Driver } from "./driver.ts";
import { goToStart } from "./first-point.ts";
import { PrimalDual } from "./form/primal-dual.ts";
import { StandardForm } from "./form/standard-form.ts";
import { KktSystem } from "./newton/kkt-system.ts";
import { FinalCheck } from "./outcome/final-check.ts";
import { COLD_MARGIN } from "./start/placement.ts";
import { WARM_MARGIN } from "./start/warm-start.ts";

/** Solves a model's nonlinear program by the interior-point method. A limit or an abort ends it with an outcome too. */
export function* solveNonlinear(
  program: SparseProgram,
  settings: InteriorSettings,
  budget: Budget,
  journal: Journal,
  warmStart: Pick<Answer, "x" | "multipliers"> | undefined,
): Task<Outcome> {
  const memory = new Memory(numbersFor(program));
  try {
    return yield* solveIn(
      new PrimalDual(new StandardForm(program, memory, budget)),
      settings,
      budget,
      journal,
      warmStart,
    );
  } finally {
    memory.release();
  }
}

/** A generous guess: some dozens of vectors, and a few copies of the derivatives. */
function numbersFor({ n, m, functions }: SparseProgram): number {
  const { pattern, lifted } = functions.hessian();
  const entries = functions.jacobianPattern.indices.length + pattern.indices.length + lifted.indices.length;
  return 64 * (n + m + lifted.starts.length) + 8 * entries;
}

function* solveIn(
  iterate: PrimalDual,
  settings: InteriorSettings,
  budget: Budget,
  journal: Journal,
  warmStart: Pick<Answer, "x" | "multipliers"> | undefined,
): Task<Outcome> {
  const finalCheck = new FinalCheck(iterate, settings);
  const outcome = (code: Code, gradientFailure: number = -1): Outcome => {
    const { incumbent } = finalCheck;
    if (incumbent.best.grade < Grade.acceptable && code !== Code.unbounded) finalCheck.offerNoted();
    return { code, infeasible: code === Code.infeasibleStationary, incumbent, gradientFailure };
  };

  let system: KktSystem | undefined;
  try {
    const failure = goToStart(
      iterate,
      finalCheck,
      warmStart?.x ?? iterate.form.program.x0,
      warmStart ? WARM_MARGIN : COLD_MARGIN,
    );
    if (failure) return outcome(failure.code, failure.gradientFailure);
    system = new KktSystem(iterate.form, () => budget.checkLimits());
    return outcome(yield* new Driver(iterate, system, finalCheck, journal, settings).solve(warmStart?.multipliers));
  } catch (thrown) {
    if (thrown instanceof Interrupt) return outcome(thrown.code);
    // Once steps have been taken, their best point is worth more than an error.
    if (thrown instanceof FactorTooLargeError && journal.steps > 0) return outcome(Code.qpSingular);
    throw thrown;
  } finally {
    system?.release();
  }
}
