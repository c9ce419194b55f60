import { explain } from "@karush/report/internal";
import type { Status } from "@karush/sqp";
import { button, byId, html, showFigures } from "../dom.ts";
import { describeFailure, formatNumber, formatSeconds } from "../format.ts";
import type { Failure, Solved } from "../solver/messages.ts";
import type { Run } from "../solver/run.ts";

interface Verdict {
  title: string;
  tone: "good" | "doubtful" | "bad" | "busy";
  meaning: string;
}

const VERDICTS: Record<Status, Verdict> = {
  optimal: {
    title: "Optimal",
    tone: "good",
    meaning: "Every constraint holds, and the gradients show no way to do better nearby.",
  },
  acceptable: {
    title: "Acceptable",
    tone: "good",
    meaning: "Every constraint holds, and the point is nearly optimal.",
  },
  infeasible: { title: "Infeasible", tone: "bad", meaning: "No point near this one meets all the constraints." },
  unbounded: { title: "Unbounded", tone: "bad", meaning: "This model has no finite optimum." },
  limit: { title: "Limit reached", tone: "doubtful", meaning: "This is the best point so far, not an optimum." },
  stopped: { title: "Stopped", tone: "doubtful", meaning: "This is the best point so far, not an optimum." },
  failed: { title: "Failed", tone: "bad", meaning: "No optimum was found. This is the best point seen." },
};

const NOT_THE_LAST = "It is not the last iterate: meeting the constraints counts first, and then the objective.";

function judge({ answer, stopped, start, best, steps }: Run): Verdict {
  if (answer?.type === "solved") {
    const { status, f } = answer.finish.result;
    const verdict = VERDICTS[status];
    // Otherwise the figures would seem to contradict the plots.
    const isEarlier = verdict.tone === "doubtful" && steps.length > 0 && f !== steps.at(-1)?.f;
    return isEarlier ? { ...verdict, meaning: `${verdict.meaning} ${NOT_THE_LAST}` } : verdict;
  }
  if (answer) return { title: "Cannot solve this model", tone: "bad", meaning: describeFailure(answer) };
  if (!stopped) return { title: "Solving…", tone: "busy", meaning: start ? "Escape stops it." : "Reading the model." };
  if (!best) return { ...VERDICTS.stopped, meaning: "The solver had not yet taken a step." };
  return { ...VERDICTS.stopped, meaning: `${VERDICTS.stopped.meaning} The solver was in mid-step: no multipliers.` };
}

/** Longer lines are not written by people, and quoting them would bury the message. */
const MAX_QUOTED_LINE = 200;

function details(answer: Solved | Failure | undefined): HTMLElement[] {
  if (answer?.type === "failure") {
    const { sourceLine, column } = answer;
    if (!sourceLine || sourceLine.length > MAX_QUOTED_LINE) return [];
    return [html("pre", {}, column ? `${sourceLine}\n${"^".padStart(column)}` : sourceLine)];
  }
  if (!answer || ["optimal", "stopped"].includes(answer.finish.result.status)) return [];
  return [html("p", { class: "advice" }, explain(answer.finish.result.termination))];
}

function figures(run: Run): [string, string][] {
  const result = run.solved?.finish.result;
  const point = result ?? (run.stopped ? run.best?.step : run.steps.at(-1));
  if (!point || run.answer?.type === "failure") return [];
  // A step tells the error of the point that it left: good enough as progress, but not as a result.
  const optimality = result || run.running ? point.optimality : NaN;
  return [
    ["Objective", formatNumber(point.f, 9)],
    ["Violation", formatNumber(point.violation, 2)],
    ["Optimality error", formatNumber(optimality, 2)],
    ["Iterations", String(result?.iterations ?? run.steps.length)],
    ["Time", formatSeconds(run.seconds)],
  ];
}

function downloadButton(name: string, extension: string, text: string): HTMLElement {
  const element = button(`↓ ${extension}`, () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    html("a", { href, download: `${name}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  });
  element.ariaLabel = `Download ${name}.${extension}`;
  element.title = extension === "PRO" ? "The full report" : "The log of unusual events";
  return element;
}

/** Shows the status in plain words, with the advice, the main figures and the reports. */
export function showVerdict(run: Run): void {
  const { title, tone, meaning } = judge(run);
  const reports = run.solved?.reports;
  byId("verdict").dataset.tone = tone;
  // A screen reader announces each write, even of the same words.
  if (byId("status").textContent !== title) byId("status").textContent = title;
  byId("explanation").replaceChildren(html("p", {}, meaning), ...details(run.answer));
  showFigures(byId("figures"), figures(run));
  byId("downloads").replaceChildren(
    ...(reports
      ? [downloadButton(reports.name, "PRO", reports.pro), downloadButton(reports.name, "MES", reports.mes)]
      : []),
  );
}
