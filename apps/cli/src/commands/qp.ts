import type { QpFile } from "@karush/model";
import { QpError, type QpOptions, type QpResult, solveQp } from "@karush/qp";
import { stemOf } from "../io/files.ts";
import { loadQp } from "../problems/qp-file.ts";
import { crossedBounds } from "../qp/crossed-bounds.ts";
import { toDense } from "../qp/dense.ts";
import { summariseQp } from "../qp/summary.ts";
import { asFlag, rewordRefusal } from "../wording.ts";
import { forEachFile, type Outcome } from "./each-file.ts";

export interface QpFlags extends QpOptions {
  json?: boolean;
  silent?: boolean;
}

export function qpCommand(files: readonly string[], { json, silent: _, ...options }: QpFlags): Promise<number> {
  return forEachFile(files, json, (file) => solveFile(file, options));
}

function solveFile(file: string, options: QpOptions): Outcome {
  const contents = loadQp(file);
  const began = performance.now();
  const result = asWritten(solve(contents, options), contents);
  const seconds = (performance.now() - began) / 1000;
  return {
    success: result.success,
    fields: { ...result, seconds },
    text: () => summariseQp(stemOf(file), contents, result, seconds),
  };
}

function solve({ qp }: QpFile, options: QpOptions): QpResult {
  try {
    return crossedBounds(qp) ?? solveQp(toDense(qp), options);
  } catch (error) {
    if (error instanceof QpError) error.message = rewordRefusal(error.message, options, asFlag);
    throw error;
  }
}

/** The result for the file's own objective, with its sense and its constant. */
function asWritten(result: QpResult, { maximize, constant }: QpFile): QpResult {
  const signed = (value: number): number => (maximize ? -value : value);
  const { A, bounds } = result.multipliers;
  return { ...result, f: signed(result.f) + constant, multipliers: { A: A.map(signed), bounds: bounds.map(signed) } };
}
