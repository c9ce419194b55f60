// One solve in a fresh process, whose peak memory is then that solve's: run-probe SUBJECT.
import { pathToFileURL } from "node:url";
import { minimize, type Problem } from "@karush/sqp";
import { withinBalls } from "./generated.ts";
import type { Probe, Subject } from "./measure/probe.ts";
import { timeCalls } from "./measure/timing.ts";

async function load(subject: Subject): Promise<Problem> {
  if ("module" in subject) return (await import(pathToFileURL(subject.module).href)).default;
  return withinBalls(subject.n, subject.m);
}

const idle = process.memoryUsage.rss();
const problem = await load(JSON.parse(process.argv[2]));
let peak = 0;
const { result, warm } = timeCalls(
  () => minimize(problem),
  () => {
    peak = 1024 * process.resourceUsage().maxRSS;
  },
);
const probe: Probe = {
  n: problem.x0.length,
  m: problem.inequalities?.length ?? 0,
  status: result.status,
  iterations: result.iterations,
  seconds: warm,
  megabytes: (peak - idle) / 1e6,
};
console.log(JSON.stringify(probe));
