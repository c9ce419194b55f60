import { createHash } from "node:crypto";
import { version } from "../../package.json";
import { readBytes } from "../io/input.ts";
import type { Source } from "./tasks.ts";

/** Stands for a problem among machines. It covers our version too, since another may take other steps. */
export function digestOf({ file, data }: Source): string {
  const hash = createHash("sha256").update(version);
  for (const path of data === undefined ? [file] : [file, data]) {
    hash.update(createHash("sha256").update(readBytes(path)).digest());
  }
  return hash.digest("hex");
}
