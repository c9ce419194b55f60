import { ModelError, type ModelProblem, readMod, readNl } from "@karush/model";
import { createReport, reportName } from "@karush/report";
import { type FinishEvent, minimizeAsync, type SolverEvent } from "@karush/sqp";
import { surveyLandscape } from "./landscape.ts";
import type { Answer, Checked, Failure, Request, Solved, Source, Update } from "./messages.ts";

let stopper = new AbortController();

function send(message: Answer | Update): void {
  postMessage(message);
}

function read(source: Source): ModelProblem {
  const name = source.file.replace(/\.[^.]*$/, "");
  if (source.format === "nl") {
    return readNl(source.bytes, { name, columnNames: source.columnNames, rowNames: source.rowNames });
  }
  return readMod(source.text, { name, file: source.file, data: source.data?.bytes, dataFile: source.data?.file });
}

function check(problem: ModelProblem): Checked {
  return { type: "checked", variables: problem.x0.length, constraints: problem.constraints.length };
}

/** The asynchronous solve pauses now and then, which lets a request to stop arrive. */
async function solve(problem: ModelProblem): Promise<Solved> {
  const report = createReport({ verbose: 1 });
  const iterates: number[][] = [];
  const hasLandscape = problem.x0.length === 2;
  let finish: FinishEvent | undefined;
  const observer = (event: SolverEvent): void => {
    report.observer(event);
    if (event.type === "start" || event.type === "step") send(event);
    if (event.type === "step" && hasLandscape) iterates.push(event.x);
    if (event.type === "finish") finish = event;
  };
  stopper = new AbortController();
  const { x } = await minimizeAsync(problem, { observer, signal: stopper.signal });
  if (!finish) throw new Error("the solve ended without its last event");
  return {
    type: "solved",
    finish,
    reports: { name: reportName(problem.name ?? ""), pro: report.pro(), mes: report.mes() },
    landscape: hasLandscape ? surveyLandscape(problem, iterates, x) : undefined,
  };
}

function describe(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof ModelError)) return { type: "failure", message };
  const { file, line, column, sourceLine } = error;
  return { type: "failure", message, file, line, column, sourceLine };
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  if (request.type === "stop") return stopper.abort();
  try {
    const problem = read(request.source);
    send(request.type === "check" ? check(problem) : await solve(problem));
  } catch (error) {
    send(describe(error));
  }
});
