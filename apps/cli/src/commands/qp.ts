import { type QpProgress, sparseQpTask } from "@karush/interior/internal";
import type { QpFile } from "@karush/model";
import { runAsync } from "@karush/problem/internal";
import { QpError, type QpOptions, type QpResult, solveQp } from "@karush/qp";
import { formatNumber, ROUGH } from "@karush/report/internal";
import { stemOf } from "../io/files.ts";
import { interruption, whileCatchingInterrupts } from "../io/interrupt.ts";
import { LiveLine } from "../io/live-line.ts";
import { loadQp } from "../problems/qp-file.ts";
import { crossedBounds } from "../qp/crossed-bounds.ts";
import { toDense } from "../qp/dense.ts";
import { chooseMethods, type QpMethod } from "../qp/method.ts";
import { summariseQp } from "../qp/summary.ts";
import { asFlag, rewordRefusal } from "../wording.ts";
import { forEachFile, type Outcome } from "./each-file.ts";

export interface QpFlags extends QpOptions {
  json?: boolean;
  silent?: boolean;
  method?: QpMethod | "auto";
}

export function qpCommand(files: readonly string[], flags: QpFlags): Promise<number> {
  return forEachFile(files, flags.json, (file) => solveFile(file, flags));
}

async function solveFile(file: string, { json: _, silent, method: asked, ...options }: QpFlags): Promise<Outcome> {
  const contents = loadQp(file);
  const { qp } = contents;
  const name = stemOf(file);
  const solve = async (method: QpMethod, options: QpOptions): Promise<QpResult> =>
    crossedBounds(qp) ??
    (method === "dense" ? solveQp(toDense(qp), options) : solveWatched(contents, options, name, silent));
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  try {
    let [method, second] = asked === undefined || asked === "auto" ? chooseMethods(qp) : [asked];
    let answer = await solve(method, options);
    if (answer.status === "failed" && second !== undefined) {
      method = second;
      answer = await solve(method, {
        ...options,
        maxSeconds: Math.max(0, (options.maxSeconds ?? Infinity) - elapsed()),
      });
    }
    const seconds = elapsed();
    const result = asWritten(answer, contents);
    return {
      success: result.success,
      fields: { ...result, method, seconds },
      text: () => summariseQp(name, contents, result, method, seconds),
    };
  } catch (error) {
    if (error instanceof QpError) error.message = rewordRefusal(error.message, options, asFlag);
    throw error;
  }
}

/** The sparse solver, with progress on the terminal, and stopping at Ctrl-C. */
async function solveWatched(contents: QpFile, options: QpOptions, name: string, silent = false): Promise<QpResult> {
  let progress: QpProgress | undefined;
  const describe = (): string => {
    if (progress === undefined) return "first step";
    const f = formatNumber(objectiveAsWritten(progress.f, contents));
    return `step ${progress.iteration}, f = ${f}, violation ${formatNumber(progress.violation, ROUGH)}`;
  };
  const live = silent ? undefined : LiveLine.open(name, describe);
  const keep = (latest: QpProgress): void => {
    progress = latest;
  };
  try {
    return await whileCatchingInterrupts(() =>
      runAsync(sparseQpTask(contents.qp, options, live && keep), interruption),
    );
  } finally {
    live?.close();
  }
}

function objectiveAsWritten(f: number, { maximize, constant }: QpFile): number {
  return (maximize ? -f : f) + constant;
}

/** The result for the file's own objective, with its sense and its constant. */
function asWritten(result: QpResult, contents: QpFile): QpResult {
  const signed = (value: number): number => (contents.maximize ? -value : value);
  const { A, bounds } = result.multipliers;
  const multipliers = { A: A.map(signed), bounds: bounds.map(signed) };
  return { ...result, f: objectiveAsWritten(result.f, contents), multipliers };
}
