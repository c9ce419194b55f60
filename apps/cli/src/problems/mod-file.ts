import { type ModelProblem, readMod } from "@karush/model";
import { readBytes } from "../io/input.ts";

export function loadMod(file: string, contents: Uint8Array, dataFile: string | undefined): ModelProblem {
  return readMod(contents, { file, dataFile, data: dataFile === undefined ? undefined : readBytes(dataFile) });
}
