import { type ModelProblem, readMod } from "@karush/model";
import { readBytes } from "../io/files.ts";

export function loadMod(file: string, dataFile: string | undefined): ModelProblem {
  return readMod(readBytes(file), { file, dataFile, data: dataFile === undefined ? undefined : readBytes(dataFile) });
}
