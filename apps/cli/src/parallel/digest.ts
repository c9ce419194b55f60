import { createHash } from "node:crypto";
import { version } from "../../package.json";
import { readBytes, readInput } from "../io/input.ts";
import { MOD_EXTENSIONS } from "../problems/load.ts";
import { filesNamedBy } from "../problems/mod-file.ts";
import type { Source } from "./tasks.ts";

/** Stands for a problem among machines. It covers our version too, since another may take other steps. */
export function digestOf({ file, data }: Source): string {
  const hash = createHash("sha256").update(version);
  const { format, contents } = readInput(file);
  const named = MOD_EXTENSIONS.includes(format) ? filesNamedBy(file, contents, data) : [];
  for (const path of [file, ...(data === undefined ? [] : [data]), ...named]) {
    hash.update(createHash("sha256").update(readBytes(path)).digest());
  }
  return hash.digest("hex");
}
