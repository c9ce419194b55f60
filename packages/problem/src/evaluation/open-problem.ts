import { soleVariable } from "../input/box.ts";
import type { CheckedFunction } from "../input/checked-problem.ts";
import { isThenable, isVector, ProblemError } from "../input/problem-error.ts";
import { ArrayFunction } from "./array-function.ts";
import { needsAsync } from "./caller.ts";
import { Interrupt } from "./codes.ts";
import type { Task } from "./pending.ts";
import type { Setup } from "./setup.ts";
import { mayBeBound } from "./start.ts";

type Role = "value" | "gradient";

/**
 * Learns how many rows a problem has, which for a black box, or for functions that may return arrays, only calls can
 * tell. It must come before the rows are read. The calls are those with which a solve begins, and are not made twice.
 */
export function* openProblem(setup: Setup): Task {
  const { problem, blackBox } = setup;
  if (blackBox !== undefined) yield* blackBox.open();
  else if (problem.rows.some(mayReturnArray)) yield* new FirstCalls(setup).make();
}

function mayReturnArray(row: CheckedFunction): boolean {
  return row.value !== undefined && (!row.isScalar || row.sidesOfEach !== undefined);
}

function refuseArrayBounds(rows: CheckedFunction[]): void {
  const single = rows.find((row) => row.sidesOfEach !== undefined);
  if (single) throw new ProblemError(`${single.label} has an array of bounds, but does not return an array`);
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
  return a === b || (a.length === b.length && a.every((entry, j) => entry === b[j]));
}

/** A copy of an array, or of an array of arrays, since the caller may reuse it. */
function snapshot(returned: unknown): unknown {
  return isVector(returned) ? Array.from(returned, snapshot) : returned;
}

/** Evaluates the start, and leaves each function with its answer, to give again when the solver asks. */
class FirstCalls {
  private point: number[];
  /** What `point` holds, whatever a function does to it. */
  private x: number[];

  constructor(private readonly setup: Setup) {
    this.x = setup.problem.x0.map((value, j) => setup.box.project(j, value));
    this.point = this.x.slice();
  }

  *make(): Task {
    const { setup } = this;
    const { problem } = setup;
    try {
      if (problem.rows.some(mayBeBound)) yield* this.enterRowBounds();
      yield* this.call(problem.objective, "value");
      yield* this.split(mayReturnArray, "value", isVector);
      refuseArrayBounds(problem.rows);
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      // Aborted before there was an answer: the solve has a start, and no values for it.
      for (const fn of [problem.objective, ...problem.rows]) {
        fn.value &&= () => NaN;
        fn.gradient = undefined;
      }
    }
    setup.start = this.point;
  }

  /** A linear row of one variable is a bound, which must hold before any other function is called. */
  private *enterRowBounds(): Task {
    const { problem, box } = this.setup;
    yield* this.split(mayBeBound, "gradient", (gradient) => isVector(gradient) && isVector(gradient[0]));
    for (const row of problem.rows.filter(mayBeBound)) {
      const gradient = row.gradient?.(this.point, new Float64Array(problem.n)) as number[];
      const j = isVector(gradient) && gradient.length === problem.n ? soleVariable(gradient) : -1;
      const value = j >= 0 ? yield* this.call(row, "value") : undefined;
      if (typeof value === "number") box.absorb(row, j, gradient[j], value - gradient[j] * this.x[j]);
    }
    const moved = this.x.map((value, j) => box.project(j, value));
    if (!isSame(moved, this.x)) [this.x, this.point] = [moved, moved.slice()];
  }

  /** Calls the chosen rows, and replaces each one whose answer is that of several by those rows. */
  private *split(
    isChosen: (row: CheckedFunction) => boolean,
    role: Role,
    isSeveral: (answer: unknown) => boolean,
  ): Task {
    const { problem } = this.setup;
    const rows: CheckedFunction[] = [];
    for (const row of problem.rows) {
      const answer = isChosen(row) ? yield* this.call(row, role) : undefined;
      if (!isSeveral(answer)) rows.push(row);
      else for (const part of new ArrayFunction(row, (answer as unknown[]).length).rows()) rows.push(part);
    }
    for (let i = 0; i < rows.length; i++)
      rows[i].index = rows[i - 1]?.group === rows[i].group ? rows[i - 1].index + 1 : 0;
    problem.rows = rows;
  }

  private *call(fn: CheckedFunction, role: Role): Task<unknown> {
    const { point, x } = this;
    const out = role === "gradient" ? new Float64Array(x.length) : undefined;
    let returned = out ? fn.gradient?.call(fn.owner, point, out) : fn.value?.call(fn.owner, point);
    if (isThenable(returned)) {
      if (!this.setup.asynchronous) throw needsAsync(fn.label, returned);
      yield Promise.resolve(returned).then((settled) => {
        returned = settled;
      });
    }
    const answer = snapshot(out && hasFilled(out, returned) ? out : returned);
    if (!isSame(point, x)) this.point = x.slice();
    this.keep(fn, role, answer);
    return answer;
  }

  /** Has a function repeat its answer, until it is first asked about another point. */
  private keep(fn: CheckedFunction, role: Role, answer: unknown): void {
    const original = fn[role] as (...args: unknown[]) => unknown;
    const { x } = this;
    fn[role] = (point: number[], ...out: unknown[]): unknown => {
      // The start may yet move, but a linear function's gradient holds there too.
      if (isSame(point, x) || (role === "gradient" && isSame(point, this.x))) return answer;
      fn[role] = original;
      return original.call(fn.owner, point, ...out);
    };
  }
}

/** `(x, out) => (out[0] = 2 * x[0])` fills `out` and returns what it assigned. */
function hasFilled(out: Float64Array, returned: unknown): boolean {
  return returned === undefined || (typeof returned === "number" && out.includes(returned));
}
