import * as karush from "../../../../src/index.ts";
import { pictureOfFit } from "./fit-picture.ts";
import type { Answer, Update } from "./messages.ts";
import { Recorder } from "./recorder.ts";

/** A solve after the first shows its progress only once it has run for this long, in ms. */
const LATER_SOLVES_DELAY = 200;

type Solver = (problem: never, options: object) => unknown;

/** The package `karush` as a script gets it, with solvers that let the page watch. */
export class WatchedLibrary {
  readonly exports: Record<string, unknown> = { ...karush };
  /** Of the last solve or fit that was begun. */
  answer: () => Answer = () => ({ type: "ended" });
  private calls = 0;
  /** A solver that a problem's own function calls is not the one to show. */
  private isInside = false;

  constructor(
    private readonly send: (update: Update) => void,
    private readonly signal: AbortSignal,
  ) {
    const { minimize, minimizeAsync, solve, solveAsync, fitCurve, leastSquares, leastSquaresAsync } = karush;
    for (const [name, solver] of Object.entries({ minimize, minimizeAsync, solve, solveAsync })) {
      this.replace(name, solver, (problem, options) => this.watchSolve(solver, problem, options));
    }
    for (const [name, solver] of Object.entries({ fitCurve, leastSquares, leastSquaresAsync })) {
      this.replace(name, solver, (problem, options) => this.watchFit(solver, problem, options));
    }
  }

  private replace(name: string, plain: Solver, watched: Solver): void {
    this.exports[name] = (problem: never, options: object = {}): unknown => {
      if (this.isInside || typeof options !== "object" || options === null) return plain(problem, options);
      this.isInside = true;
      try {
        return watched(problem, name.endsWith("Async") ? { signal: this.signal, ...options } : options);
      } finally {
        this.isInside = false;
      }
    };
  }

  private watchSolve(solver: Solver, problem: never, options: karush.SolveOptions): unknown {
    const recorder = new Recorder(this.send, this.calls++ > 0 ? LATER_SOLVES_DELAY : 0);
    const observer = (event: karush.SolveEvent): void => {
      recorder.observer(event);
      options.observer?.(event);
    };
    this.answer = () => (recorder.hasFinished ? recorder.solved() : { type: "ended" });
    return solver(problem, { ...options, observer: Object.assign(observer, { details: options.observer?.details }) });
  }

  private watchFit(solver: Solver, problem: never, options: object): unknown {
    const began = performance.now();
    const keep = (fitted: karush.FitResult): karush.FitResult => {
      const seconds = (performance.now() - began) / 1000;
      const curve: karush.CurveProblem<unknown> = problem;
      const { residuals, covariance, ...result } = fitted;
      const names = result.x.map((_, j) => curve.variableNames?.[j] ?? `x[${j}]`);
      this.answer = () => ({
        type: "fitted",
        result,
        seconds,
        names,
        picture: pictureOfFit(fitted, solver === karush.fitCurve ? curve : undefined),
      });
      return fitted;
    };
    const returned = solver(problem, options) as karush.FitResult | Promise<karush.FitResult>;
    return returned instanceof Promise ? returned.then(keep) : keep(returned);
  }
}
