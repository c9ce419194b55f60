import type { FinishEvent, NoticeEvent, Observer, SolverEvent, StartEvent, StepEvent } from "@karush/sqp";
import { historyLines } from "./history.ts";
import { noticeLines } from "./mes.ts";
import { closingLines, openingLines, section } from "./pro.ts";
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

/** What the observer keeps of one solve. */
interface Recording {
  start: StartEvent;
  date: Date;
  cpuAtStart: number;
  cpuSeconds?: number;
  notices: NoticeEvent[];
  /** Already text, which is far smaller than the details themselves. */
  steps: string[];
  finish?: FinishEvent;
}

const LEVELS = { history: 1, details: 2, matrices: 3 };

/**
 * Collects the events of a solve, and gives them back as text.
 *
 * @example
 * const report = createReport({ verbose: 1 });
 * minimize(problem, { observer: report.observer });
 * console.log(report.summary());
 */
export function createReport({ verbose = 0, version, date, cpuClock }: ReportOptions = {}): Report {
  if (![0, 1, 2, 3].includes(verbose)) throw new RangeError(`verbose must be 0, 1, 2 or 3, not ${verbose}`);
  let recording: Recording | undefined;

  function observe(event: SolverEvent): void {
    if (event.type === "start") {
      recording = { start: event, date: date ?? new Date(), cpuAtStart: cpuClock?.() ?? 0, notices: [], steps: [] };
    }
    if (!recording) return;
    if (event.type === "notice") recording.notices.push(event);
    if (event.type === "step" && verbose >= LEVELS.details) recording.steps.push(stepText(event, recording, verbose));
    if (event.type === "finish") {
      recording.finish = event;
      if (cpuClock) recording.cpuSeconds = cpuClock() - recording.cpuAtStart;
    }
  }

  function finished(): Recording & { finish: FinishEvent } {
    if (recording?.finish) return { ...recording, finish: recording.finish };
    throw new Error("The report has seen no finished solve. Pass its observer to minimize first.");
  }

  return {
    observer: Object.assign(observe, { details: verbose >= LEVELS.details }),
    pro() {
      const { start, date, steps, finish, cpuSeconds } = finished();
      const withHistory = verbose >= LEVELS.history || !finish.result.success;
      const history = section("History", withHistory ? historyLines(finish.result.history) : []);
      return [
        joinLines(paragraphs(titleLines(start, date, version), openingLines(start))),
        ...steps,
        joinLines(paragraphs(closingLines(start, finish, cpuSeconds), history)),
      ].join("\n");
    },
    mes() {
      const { start, date, notices } = finished();
      return joinLines(paragraphs(titleLines(start, date, version), noticeLines(notices)));
    },
    summary() {
      const { start, finish } = finished();
      return summarise(nameOf(start), start, finish);
    },
  };
}

function nameOf(start: StartEvent): string {
  return start.name || "unnamed";
}

/** Parts 1 to 3 of PRO, which head MES too. */
function titleLines(start: StartEvent, date: Date, version: string | undefined): string[] {
  return [
    `Karush${version ? ` ${version}` : ""}, under the MIT licence. The SQP method is P. Spellucci's.`,
    "",
    ...facts([
      ["Date", date.toISOString().replace(/T(.*)\.\d+Z/, " $1 UTC")],
      ["Problem", nameOf(start)],
      ["Size", `${count(start.variables.length, "variable")}, ${count(start.rows.length, "constraint")}`],
    ]),
  ];
}

function stepText({ step, details }: StepEvent, { start }: Recording, verbose: number): string {
  if (!details) return ""; // The observer was wrapped in one that did not ask for them.
  const { rows, settings } = start;
  const context = { rows, maxViolation: settings.maxViolation, withMatrices: verbose >= LEVELS.matrices };
  return joinLines(section(`Step ${step.iteration}`, stepDetailLines(step, details, context)));
}
