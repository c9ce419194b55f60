import type { InteriorEvent, Observer, SolverEvent, StartEvent, StepEvent } from "@karush/problem";
import { type AnyEvent, type AnyFinish, type AnyStart, isFinish, isStart, methodOf } from "./events.ts";
import { historyLines, interiorHistoryLines } from "./history.ts";
import { noticeLines } from "./mes.ts";
import { closingLines, openingLines, section } from "./pro.ts";
import { type Attempt, decisiveAttempt, type Recording } from "./recording.ts";
import { stepDetailLines } from "./step-details.ts";
import { summarise } from "./summary.ts";
import { facts } from "./table.ts";
import { count, joinLines, paragraphs } from "./text.ts";

/** Options of `createReport`. None is needed. */
export interface ReportOptions {
  /** What PRO adds: at 1 the history, at 2 also the inner quantities of each step, at 3 also gradients and Hessian. */
  verbose?: 0 | 1 | 2 | 3;
  /** The version to print after the product's name. */
  version?: string;
  /** The date to print. The default is the moment at which the solve starts. */
  date?: Date;
  /** Reads the process's CPU time, in seconds. Without it, PRO gives the elapsed time alone. */
  cpuClock?: () => number;
}

/** The texts about a solve. Each throws until the observer has seen a solve finish. */
export interface Report {
  /** Pass it as the `observer` of a solve. A later solve replaces what it saw of an earlier one. */
  readonly observer: Observer;
  /** The PRO file: the parameters, the start, the answer and the cost. */
  pro(): string;
  /** The MES file: a line for each abnormal event. */
  mes(): string;
  /** One screen for a person: the status, f, the variables and the binding constraints. */
  summary(): string;
}

const CREDITS = {
  sqp: "The SQP method is P. Spellucci's.",
  interior: "The interior-point method follows A. Wächter and L. T. Biegler.",
  sparse: "The sparse QP solver follows S. Mehrotra.",
};
const LEVELS = { history: 1, details: 2, matrices: 3 };

/**
 * Collects the events of `minimize` or `solve`, and gives them back as text.
 *
 * @example
 * const report = createReport({ verbose: 1 });
 * minimize(problem, { observer: report.observer });
 * console.log(report.summary());
 */
export function createReport({ verbose = 0, version, date, cpuClock }: ReportOptions = {}): Report & {
  readonly observer: (event: SolverEvent | InteriorEvent) => void;
} {
  if (![0, 1, 2, 3].includes(verbose)) throw new RangeError(`verbose must be 0, 1, 2 or 3, not ${verbose}`);
  let recording: Recording | undefined;
  let previous: AnyEvent | undefined;

  function observe(event: AnyEvent): void {
    // `solve` announces each further method as a remedy. Any other start is that of a new solve.
    const isNextMethod = previous?.type === "notice" && previous.kind === "recovery";
    previous = event;
    if (isStart(event) && !isNextMethod) {
      recording = { date: date ?? new Date(), cpuAtStart: cpuClock?.() ?? 0, attempts: [], notices: [] };
    }
    if (isStart(event)) recording?.attempts.push({ start: event, details: [], history: [] });
    const attempt = recording?.attempts.at(-1);
    if (!recording || !attempt) return;
    if (event.type === "notice") recording.notices.push(event);
    if (event.type === "interior-step") attempt.history.push(event.step);
    if (event.type === "step" && attempt.start.type === "start" && verbose >= LEVELS.details) {
      attempt.details.push(stepText(event, attempt.start, verbose));
    }
    if (isFinish(event)) {
      recording.finish = event;
      if (cpuClock) recording.cpuSeconds = cpuClock() - recording.cpuAtStart;
    }
  }

  function finished(): Recording & Attempt & { finish: AnyFinish } {
    if (!recording?.finish) throw new Error("The report has seen no finished solve. Pass its observer to one first.");
    return { ...recording, ...decisiveAttempt(recording.attempts, recording.finish), finish: recording.finish };
  }

  return {
    observer: Object.assign(observe, { details: verbose >= LEVELS.details }),
    pro() {
      const { start, date, details, history, finish, cpuSeconds, notices } = finished();
      const steps = (): string[] =>
        finish.type === "finish" ? historyLines(finish.result.history) : interiorHistoryLines(history);
      const withHistory = verbose >= LEVELS.history || !finish.result.success;
      return [
        joinLines(paragraphs(titleLines(start, finish, date, version), openingLines(start))),
        ...details,
        joinLines(
          paragraphs(closingLines(start, finish, cpuSeconds, notices), section("History", withHistory ? steps() : [])),
        ),
      ].join("\n");
    },
    mes() {
      const { start, finish, date, notices } = finished();
      return joinLines(paragraphs(titleLines(start, finish, date, version), noticeLines(notices)));
    },
    summary() {
      const { start, finish, attempts } = finished();
      return summarise(nameOf(start), start, finish, attempts.length);
    },
  };
}

function nameOf(start: AnyStart): string {
  return start.name || "unnamed";
}

/** Parts 1 to 3 of PRO, which head MES too. */
function titleLines(start: AnyStart, finish: AnyFinish, date: Date, version: string | undefined): string[] {
  return [
    `Karush${version ? ` ${version}` : ""}, under the MIT licence. ${CREDITS[methodOf(finish)]}`,
    "",
    ...facts([
      ["Date", date.toISOString().replace(/T(.*)\.\d+Z/, " $1 UTC")],
      ["Problem", nameOf(start)],
      ["Size", `${count(start.variables.length, "variable")}, ${count(start.rows.length, "constraint")}`],
    ]),
  ];
}

function stepText({ step, details }: StepEvent, { rows, settings }: StartEvent, verbose: number): string {
  if (!details) return ""; // The observer was wrapped in one that did not ask for them.
  const context = { rows, maxViolation: settings.maxViolation, withMatrices: verbose >= LEVELS.matrices };
  return joinLines(section(`Step ${step.iteration}`, stepDetailLines(step, details, context)));
}
