// A model may give the methods further variables and rows after its own. Its caller never sees them.
import type { StepDetails } from "@karush/problem";
import { type Preparation, printBriefly } from "@karush/problem/internal";
import { resizeState, type Size } from "@karush/sqp/internal";
import type { AsyncSolveOptions, SolveEvent, SolveResult } from "./api.ts";

/** Translates between the model's own size and the full one. `Preparation` does so for x and the multipliers. */
export class OwnSize<Extra> {
  readonly #own: Size;
  readonly #full: Size;
  readonly #finish: Preparation<Extra>["finish"];

  constructor(own: Size, full: Size, finish: Preparation<Extra>["finish"]) {
    this.#own = own;
    this.#full = full;
    this.#finish = finish;
  }

  /** The options for the full problem. */
  options(given: AsyncSolveOptions): AsyncSolveOptions {
    const { warmStart, onIteration, observer } = given;
    const options = { ...given };
    if (warmStart && !("x" in warmStart)) options.warmStart = resizeState(warmStart, this.#own, this.#full);
    else if (warmStart?.state) {
      const earlier = warmStart as SolveResult;
      options.warmStart = { ...earlier, state: earlier.state && resizeState(earlier.state, this.#own, this.#full) };
    }
    if (onIteration) options.onIteration = (progress) => onIteration({ ...progress, x: this.#ofVariables(progress.x) });
    if (observer) {
      options.observer = Object.assign((event: SolveEvent) => observer(this.#event(event)), {
        details: observer.details,
      });
    }
    return options;
  }

  result<R extends Omit<SolveResult, "method">>(full: R): R & Extra {
    const evaluations = { ...full.evaluations, constraints: this.#ofRows(full.evaluations.constraints) };
    const state = full.state && { state: resizeState(full.state, this.#full, this.#own) };
    return this.#finish<R>(printBriefly({ ...full, evaluations, ...state }));
  }

  #event(event: SolveEvent): SolveEvent {
    switch (event.type) {
      case "start":
      case "interior-start":
        return { ...event, variables: this.#ofVariables(event.variables), rows: this.#ofRows(event.rows) };
      case "step":
        return { ...event, x: this.#ofVariables(event.x), details: event.details && this.#details(event.details) };
      case "interior-step":
        return { ...event, x: this.#ofVariables(event.x) };
      case "notice":
        return event;
      default:
        return { ...event, result: this.result(event.result), rows: event.rows.slice(0, this.#own.rows) } as SolveEvent;
    }
  }

  #details(details: StepDetails): StepDetails {
    const { scaledX, direction, weights, workingSet, hit, matrices } = details;
    const { rows } = this.#own;
    return {
      ...details,
      scaledX: this.#ofVariables(scaledX),
      direction: this.#ofVariables(direction),
      weights: this.#ofRows(weights),
      workingSet: workingSet.filter(({ row }) => row < rows),
      hit: hit.filter((row) => row < rows),
      matrices: matrices && {
        gradient: this.#ofVariables(matrices.gradient),
        jacobian: this.#ofRows(matrices.jacobian).map((row) => this.#ofVariables(row)),
        hessian: this.#ofVariables(matrices.hessian).map((row) => this.#ofVariables(row)),
      },
    };
  }

  #ofVariables<T>(items: T[]): T[] {
    return items.slice(0, this.#own.variables);
  }

  #ofRows<T>(items: T[]): T[] {
    return items.slice(0, this.#own.rows);
  }
}
