import { parseJson } from "@karush/model/internal";
import { readBytes } from "./input.ts";

export { isRecord } from "@karush/problem/internal";

export function readJson(file: string): unknown {
  return parseJson(readBytes(file), file);
}
