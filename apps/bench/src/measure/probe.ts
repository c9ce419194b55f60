import { execFileSync } from "node:child_process";
import { fromRoot } from "../paths.ts";

/** A generated problem of this size, the path of a problem module, or a curve to fit. */
export type Subject = { n: number; m: number } | { module: string } | { shape: string; points: number };

/** What a solve cost in a process of its own. */
export interface Probe {
  n: number;
  m: number;
  status: string;
  iterations: number;
  /** Warm. */
  seconds: number;
  /** The peak of resident memory in the first solve, above that of the idle process. The problem's data counts. */
  megabytes: number;
}

export function probe(subject: Subject): Probe {
  const args = [fromRoot("apps/bench/dist/run-probe.js"), JSON.stringify(subject)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}
