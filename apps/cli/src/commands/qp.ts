import { decodeText } from "@karush/model/internal";
import { QpError, type QpOptions, type QpResult, solveQp } from "@karush/qp";
import { InputError } from "../errors.ts";
import { extensionOf, readBytes, stemOf } from "../io/files.ts";
import { readJson } from "../io/json.ts";
import type { QpFile } from "../qp/file.ts";
import { qpFromJson } from "../qp/json-file.ts";
import { qpFromMps } from "../qp/mps-file.ts";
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
  const contents = readQp(file);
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
    return solveQp(qp, options);
  } catch (error) {
    if (error instanceof QpError) error.message = rewordRefusal(error.message, options, asFlag);
    throw error;
  }
}

function readQp(file: string): QpFile {
  const extension = extensionOf(file);
  if (extension === ".json") return qpFromJson(readJson(file));
  if (extension === ".qps" || extension === ".mps") return qpFromMps(decodeText(readBytes(file)));
  throw new InputError("the name must end in .json, .qps or .mps");
}

/** The result for the file's own objective, with its sense and its constant. */
function asWritten(result: QpResult, { maximize, constant }: QpFile): QpResult {
  const signed = (value: number): number => (maximize ? -value : value);
  const { A, bounds } = result.multipliers;
  return { ...result, f: signed(result.f) + constant, multipliers: { A: A.map(signed), bounds: bounds.map(signed) } };
}
