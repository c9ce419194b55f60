import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ModelError, type ModelProblem, readNl } from "@karush/model";
import type { Plan } from "../plan.ts";

/** A problem of a folder. */
export interface Entry {
  name: string;
  file: string;
  problem: ModelProblem;
  /** The best known f. NaN without one, and then only the KKT conditions can show the problem solved. */
  best: number;
}

/** A column by the column `name`; empty if it or the file is absent. The file is plain: no cell is quoted. */
export function readColumn(file: string, heading: string): Map<string, string> {
  if (!existsSync(file)) return new Map();
  const lines = readFileSync(file, "utf8")
    .trim()
    .split(/\r\n?|\n/);
  const [headings, ...rows] = lines.map((line) => line.split(","));
  const [name, column] = [headings.indexOf("name"), headings.indexOf(heading)];
  if (name < 0) throw new Error(`${file} has no column "name"`);
  return new Map(column < 0 ? [] : rows.map((cells) => [cells[name], cells[column]]));
}

/** The folder's .nl files whose names begin with `prefix`, one at a time. One that cannot be read is named and left out. */
export function* readFolder({ folder = ".", every }: Plan, prefix = ""): Generator<Entry> {
  const bestValues = readColumn(join(folder, "reference.csv"), "best");
  const files = readdirSync(folder).filter((file) => file.startsWith(prefix) && file.endsWith(".nl"));
  if (files.length === 0) {
    console.error(`${folder} has no file ${prefix}*.nl`);
    process.exitCode = 1;
  }
  for (const base of files.sort().filter((_, k) => k % every === 0)) {
    const [name, file] = [basename(base, ".nl"), join(folder, base)];
    try {
      yield { name, file, problem: readNl(readFileSync(file)), best: Number.parseFloat(bestValues.get(name) ?? "") };
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      console.error(`${base} is left out: ${error.message}`);
    }
  }
}
