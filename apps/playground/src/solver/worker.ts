import { ModelError, type ModelProblem, readMod, readNl } from "@karush/model";
import { sparseModelOf } from "@karush/problem/internal";
import { solveAsync } from "@karush/solve";
import { surveyLandscape } from "./landscape.ts";
import type { Answer, Failure, Message, ModSource, NlSource, Request, Solved, Update } from "./messages.ts";
import { Recorder } from "./recorder.ts";
import { runScript } from "./script.ts";

let stopper = new AbortController();

const send: (message: Message) => void = postMessage.bind(globalThis);
const sendUpdate = (update: Update): void => send({ update });

function read(source: ModSource | NlSource): ModelProblem {
  const name = source.file.replace(/\.[^.]*$/, "");
  if (source.format === "nl") {
    return readNl(source.bytes, { name, columnNames: source.columnNames, rowNames: source.rowNames });
  }
  return readMod(source.text, { name, file: source.file, data: source.data?.bytes, dataFile: source.data?.file });
}

/** The asynchronous solve pauses now and then, which lets a request to stop arrive. */
async function solve(problem: ModelProblem): Promise<Solved> {
  const recorder = new Recorder(sendUpdate);
  const { x } = await solveAsync(problem, { observer: recorder.observer, signal: stopper.signal });
  return { ...recorder.solved(), landscape: x.length === 2 ? surveyLandscape(problem, recorder.path, x) : undefined };
}

async function serve({ type, source }: Exclude<Request, { type: "stop" }>): Promise<Answer> {
  stopper = new AbortController();
  if (source.format === "js") return runScript(source, sendUpdate, stopper.signal);
  const problem = read(source);
  if (type === "solve") return solve(problem);
  return { type: "checked", variables: problem.x0.length, constraints: sparseModelOf(problem)?.rowLower.length ?? 0 };
}

function describe(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof ModelError)) return { type: "failure", message };
  const { file, line, column, sourceLine } = error;
  return { type: "failure", message, file, line, column, sourceLine };
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  if (request.type === "stop") return stopper.abort();
  send({ answer: await serve(request).catch(describe) });
});
