import { Code, commonSettings, type Task, type Tolerances } from "@karush/problem/internal";
import type { AsyncSolveOptions, SolveEvent, SolveResult } from "./api.ts";
import type { Method } from "./choice.ts";
import { type Job, METHODS } from "./methods.ts";

/** One method's result, and its last event, which is held back until it is known whose result counts. */
interface Attempt {
  result: SolveResult;
  finish: Extract<SolveEvent, { seconds: number }> | undefined;
}

/** Whether another method could do no better, or the caller wants no more. */
function isFinal({ success, status, termination: { code } }: SolveResult): boolean {
  return success || status === "unbounded" || code === Code.stopped;
}

/** False where a function failed at the start. */
function hasValues({ f, violation }: SolveResult): boolean {
  return Number.isFinite(f) && Number.isFinite(violation);
}

/** Whether a point that meets the first-order conditions, though unconfirmed, is clearly lower than another. */
function undercuts(point: SolveResult, other: SolveResult, sense: number, tolerances: Tolerances): boolean {
  const { tolerance, feasibilityTolerance } = tolerances;
  const isStationary = point.violation <= feasibilityTolerance && point.optimality <= tolerance;
  return isStationary && sense * (other.f - point.f) > Math.sqrt(tolerance) * Math.max(1, Math.abs(point.f));
}

/** A success or a proof comes first, then a feasible point, and then the better f or the smaller violation. */
function isBetter(later: SolveResult, earlier: SolveResult, sense: number, tolerances: Tolerances): boolean {
  const { feasibilityTolerance } = tolerances;
  if (later.success) return !undercuts(earlier, later, sense, tolerances);
  if (later.status === "unbounded") return true;
  if (!hasValues(later) || !hasValues(earlier)) return hasValues(later);
  if (later.violation <= feasibilityTolerance) {
    return !(earlier.violation <= feasibilityTolerance && sense * earlier.f <= sense * later.f);
  }
  if (earlier.status === "infeasible" || earlier.violation <= feasibilityTolerance) return false;
  return later.status === "infeasible" || later.violation < earlier.violation;
}

function* attempt(method: Method, job: Job, options: AsyncSolveOptions): Task<Attempt> {
  const { observer } = options;
  if (observer === undefined) return { result: yield* METHODS[method](job, options), finish: undefined };
  let finish: Attempt["finish"];
  const holdFinish = (event: SolveEvent): void => {
    if (event.type === "finish" || event.type === "interior-finish") finish = event;
    else observer(event);
  };
  holdFinish.details = observer.details === true;
  const result = yield* METHODS[method](job, { ...options, observer: holdFinish });
  return { result, finish };
}

/** The options with what has been spent taken off each limit that they set, or nothing if one is used up. */
function remaining(options: AsyncSolveOptions, spent: Record<Limit, number>): AsyncSolveOptions | undefined {
  const left = { ...options };
  for (const limit of LIMITS) {
    const given = options[limit];
    if (given === undefined) continue;
    if (given <= spent[limit]) return undefined;
    left[limit] = given - spent[limit];
  }
  return left;
}

const LIMITS = ["maxIterations", "maxEvaluations", "maxSeconds"] as const;
type Limit = (typeof LIMITS)[number];

/** Tries the methods in turn, within the caller's limits, until one gives a final result. */
export function* tryMethods(methods: Method[], job: Job, options: AsyncSolveOptions): Task<SolveResult> {
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const sense = job.problem.maximize ? -1 : 1;
  let last = yield* attempt(methods[0], job, options);
  let best = last;
  let { iterations } = last.result;
  let { values, gradients } = last.result.evaluations;
  for (const method of methods.slice(1)) {
    const left = remaining(options, { maxIterations: iterations, maxEvaluations: values, maxSeconds: seconds() });
    if (left === undefined || isFinal(last.result)) break;
    const message = `the method ${last.result.method} ended ${last.result.status}, so ${method} is tried`;
    options.observer?.({ type: "notice", iteration: last.result.iterations, kind: "recovery", message });
    last = yield* attempt(method, job, left);
    iterations += last.result.iterations;
    values += last.result.evaluations.values;
    gradients += last.result.evaluations.gradients;
    if (isBetter(last.result, best.result, sense, commonSettings(options, Infinity))) best = last;
  }
  Object.assign(best.result.evaluations, { values, gradients });
  if (best.finish) options.observer?.({ ...best.finish, seconds: seconds() });
  return best.result;
}
