import type { Box } from "../input/box.ts";
import type { CheckedFunction, CheckedProblem } from "../input/checked-problem.ts";
import { isThenable, ProblemError } from "../input/problem-error.ts";
import { checkLength } from "../input/vectors.ts";
import { type Answer, checkSameSides, copyAnswer, GROUPS, type Group, rowsOf } from "./black-box-answer.ts";
import type { Budget } from "./budget.ts";
import { needsAsync } from "./caller.ts";
import { Interrupt } from "./codes.ts";
import type { Task } from "./pending.ts";

/** How many answers are remembered: enough for a few dozen gradients, within a limit on the numbers that they hold. */
const RECENT = { base: 100, perVariable: 100, numbers: 1e6 };

/** Presents `evaluate` as separate functions, which share one call at each point. */
export class BlackBox {
  /** The first call tells how many rows there are, so it comes before the rest of the set-up. */
  readonly start: number[];
  /** Set while the points evaluated are those of differences, where no gradient will be wanted. */
  probing = false;
  private readonly answers = new WeakMap<number[], Answer>();
  /** Remedies come back to points of earlier differences. These are the latest answers that hold no gradients. */
  private readonly recent = new Map<string, Answer>();
  private first: Answer | undefined = undefined;

  constructor(
    private readonly problem: CheckedProblem,
    box: Box,
    private readonly budget: Budget,
    private readonly asynchronous: boolean,
  ) {
    this.start = problem.x0.map((value, j) => box.project(j, value));
  }

  /** Evaluates the start, and gives the problem its functions. */
  *open(): Task {
    const { problem, start } = this;
    this.budget.spendPoint();
    const answer = this.call(start);
    try {
      if (isThenable(answer)) yield answer;
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      // Aborted before there was any answer: the solve has a start, and no values for it.
      this.keep(start, copyAnswer({ objective: NaN }, false));
    }
    const first = this.answers.get(start) as Answer;
    this.first = first;
    const rows = rowsOf(first).map((row) => this.connect(row, row.group as Group, first));
    this.connect(problem.objective, "objective", first);
    problem.rows = rows.concat(problem.rows);
  }

  private connect(fn: CheckedFunction, group: Group, first: Answer): CheckedFunction {
    fn.value = (point) => this.read(point, ({ values }) => values[group][fn.index]);
    if (first.gradients[group] === undefined) return fn;
    fn.gradient = (point) =>
      this.read(point, ({ gradients }) => {
        if (gradients[group] !== undefined) return gradients[group][fn.index];
        throw new ProblemError(`evaluate gave gradients.${group} at the start, but not at a later point`);
      });
    return fn;
  }

  private read(point: number[], pick: (answer: Answer) => unknown): unknown {
    const answer = this.answers.get(point) ?? this.call(point);
    return answer instanceof Promise ? answer.then(pick) : pick(answer);
  }

  private call(point: number[]): Answer | Promise<Answer> {
    const { first } = this;
    // Any point of a search may be accepted, and it must not be evaluated again for its gradients.
    const gradients = !this.probing && (first === undefined || Object.keys(first.gradients).length > 0);
    const known = gradients ? undefined : this.recent.get(point.join());
    if (known !== undefined) {
      this.budget.refundPoint();
      this.answers.set(point, known);
      return known;
    }
    // The point is the key to its answer, so `evaluate` gets a copy, which it may change.
    const returned = this.problem.evaluate?.(point.slice(), { gradients });
    if (!isThenable(returned)) return this.keep(point, copyAnswer(returned, gradients));
    if (!this.asynchronous) throw needsAsync("evaluate", returned);
    return Promise.resolve(returned).then((settled) => this.keep(point, copyAnswer(settled, gradients)));
  }

  private keep(point: number[], answer: Answer): Answer {
    const { values } = answer;
    const expected = this.first?.values ?? values;
    const [objective] = values.objective;
    for (const group of GROUPS) {
      // Outside its domain, a black box need return nothing but the objective's NaN.
      if (values[group].length === 0 && !Number.isFinite(objective)) values[group] = expected[group].map(() => NaN);
      checkLength(`${group} from evaluate`, values[group], expected[group].length, "at the start it had");
    }
    checkSameSides(answer, this.first ?? answer);
    this.answers.set(point, answer);
    if (Object.keys(answer.gradients).length === 0) this.remember(point, answer);
    return answer;
  }

  private remember(point: number[], answer: Answer): void {
    const { recent } = this;
    recent.set(point.join(), answer);
    const most = Math.min(
      RECENT.perVariable * point.length + RECENT.base,
      RECENT.numbers / (point.length + this.problem.rows.length),
    );
    if (recent.size > most) recent.delete(recent.keys().next().value as string);
  }
}
