import type { Status } from "@karush/problem";
import { explain } from "@karush/report/internal";
import { button, byId, html, showFigures } from "../dom.ts";
import { describeFailure, formatNumber, formatSeconds } from "../format.ts";
import type { Answer, Fitted } from "../solver/messages.ts";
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
    meaning: "Every constraint holds, and nothing worth having is left to gain nearby.",
  },
  infeasible: { title: "Infeasible", tone: "bad", meaning: "No point near this one meets all the constraints." },
  unbounded: { title: "Unbounded", tone: "bad", meaning: "This model has no finite optimum." },
  limit: { title: "Limit reached", tone: "doubtful", meaning: "This is the best point so far, not an optimum." },
  stopped: { title: "Stopped", tone: "doubtful", meaning: "This is the best point so far, not an optimum." },
  failed: { title: "Failed", tone: "bad", meaning: "No optimum was found. This is the best point seen." },
};

const FITTED: Verdict = { title: "Fitted", tone: "good", meaning: "No parameters near these fit the data better." };
const WAITING: Verdict = {
  title: "Ready",
  tone: "busy",
  meaning: "The script runs when you press Solve. The last solve or fit that it begins is shown here.",
};
const ENDED: Verdict = {
  title: "Finished",
  tone: "busy",
  meaning:
    "The script ran, and left nothing to draw: call minimize, solve, fitCurve or leastSquares, or await an Async one.",
};

const NOT_THE_LAST = "It is not the last iterate: meeting the constraints counts first, and then the objective.";

function judge({ answer, stopped, best, steps }: Run): Verdict {
  if (answer?.type === "solved") {
    const { status, f } = answer.finish.result;
    const verdict = VERDICTS[status];
    // Otherwise the figures would seem to contradict the plots.
    const isEarlier = verdict.tone === "doubtful" && steps.length > 0 && f !== steps.at(-1)?.f;
    return isEarlier ? { ...verdict, meaning: `${verdict.meaning} ${NOT_THE_LAST}` } : verdict;
  }
  if (answer?.type === "fitted") return answer.result.success ? FITTED : VERDICTS[answer.result.status];
  if (answer?.type === "failure")
    return { title: "Cannot solve this model", tone: "bad", meaning: describeFailure(answer) };
  if (answer) return ENDED;
  if (!stopped) return { title: "Solving…", tone: "busy", meaning: "Escape stops it." };
  if (!best) return { ...VERDICTS.stopped, meaning: "The solver had not yet taken a step." };
  return { ...VERDICTS.stopped, meaning: `${VERDICTS.stopped.meaning} The solver was in mid-step: no multipliers.` };
}

/** Longer lines are not written by people, and quoting them would bury the message. */
const MAX_QUOTED_LINE = 200;

function details(answer: Answer | undefined): HTMLElement[] {
  if (answer?.type === "failure") {
    const { sourceLine, column } = answer;
    if (!sourceLine || sourceLine.length > MAX_QUOTED_LINE) return [];
    return [html("pre", {}, column ? `${sourceLine}\n${"^".padStart(column)}` : sourceLine)];
  }
  const result =
    answer?.type === "solved" ? answer.finish.result : answer?.type === "fitted" ? answer.result : undefined;
  if (!result || result.success || result.status === "stopped") return [];
  return [html("p", { class: "advice" }, explain(result.termination))];
}

function figuresOfFit({ result, seconds }: Fitted): [string, string][] {
  return [
    ["Sum of squares, or loss", formatNumber(result.f)],
    ["Degrees of freedom", formatNumber(result.degreesOfFreedom)],
    ["Evaluations", String(result.evaluations.values)],
    ["Time", formatSeconds(seconds)],
  ];
}

function figures(run: Run): [string, string][] {
  if (run.fitted) return figuresOfFit(run.fitted);
  const result = run.solved?.finish.result;
  const point = result ?? (run.stopped ? run.best?.step : run.steps.at(-1));
  if (!point || (run.answer && !result)) return [];
  // A step tells the error of the point that it left: good enough as progress, but not as a result.
  const optimality = result || run.running ? point.optimality : NaN;
  return [
    ["Objective", formatNumber(point.f, 9)],
    ["Violation", formatNumber(point.violation, 2)],
    ["Optimality error", formatNumber(optimality, 2)],
    ["Iterations", String(result?.iterations ?? run.steps.length)],
    ["Time", formatSeconds(run.seconds)],
    ["Method", (run.solved?.finish ?? run.start)?.type.startsWith("interior") ? "Interior point" : "SQP"],
  ];
}

function downloadButton(label: string, file: string, text: string): HTMLElement {
  const element = button(`↓ ${label}`, () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    html("a", { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  });
  element.title = `Download ${file}`;
  return element;
}

/** Shows the status in plain words, with the advice, the main figures and the reports. */
export function showVerdict(run: Run | undefined): void {
  const { title, tone, meaning } = run ? judge(run) : WAITING;
  const reports = run?.solved?.reports;
  byId("verdict").dataset.tone = tone;
  // A screen reader announces each write, even of the same words.
  if (byId("status").textContent !== title) byId("status").textContent = title;
  byId("explanation").replaceChildren(html("p", {}, meaning), ...details(run?.answer));
  showFigures(byId("figures"), run ? figures(run) : []);
  byId("downloads").replaceChildren(
    ...(reports
      ? [
          downloadButton("Full report", `${reports.name}.PRO`, reports.pro),
          downloadButton("Solver's log", `${reports.name}.MES`, reports.mes),
        ]
      : []),
  );
}
