// One solve in a fresh process, whose peak memory is then that solve's: run-probe SUBJECT.
import { pathToFileURL } from "node:url";
import { fitCurve } from "@karush/fit";
import { minimize, type Problem } from "@karush/sqp";
import { curveOf } from "./curves.ts";
import { withinBalls } from "./generated.ts";
import type { Probe, Subject } from "./measure/probe.ts";
import { timeCalls } from "./measure/timing.ts";

interface Job extends Pick<Probe, "n" | "m"> {
  solve(): Pick<Probe, "status" | "iterations">;
}

async function load(subject: Subject): Promise<Job> {
  if ("shape" in subject) {
    const curve = curveOf(subject.shape, subject.points);
    return { n: curve.x0.length, m: subject.points, solve: () => fitCurve(curve) };
  }
  const problem: Problem =
    "module" in subject
      ? (await import(pathToFileURL(subject.module).href)).default
      : withinBalls(subject.n, subject.m);
  return { n: problem.x0.length, m: problem.inequalities?.length ?? 0, solve: () => minimize(problem) };
}

const idle = process.memoryUsage.rss();
const { n, m, solve } = await load(JSON.parse(process.argv[2]));
let peak = 0;
const { result, warm } = timeCalls(solve, () => {
  peak = 1024 * process.resourceUsage().maxRSS;
});
const probe: Probe = {
  n,
  m,
  status: result.status,
  iterations: result.iterations,
  seconds: warm,
  megabytes: (peak - idle) / 1e6,
};
console.log(JSON.stringify(probe));
