import { minimize, type Problem, type Progress } from "@karush/sqp";
import { againstBounds, onLinearRows } from "../generated.ts";
import { probe } from "../measure/probe.ts";
import { printTable } from "../measure/table.ts";
import { median, timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

/** Enough for the working set to settle, and for a median after that. */
const STEPS_TIMED = 60;

export function printGrowthInRows({ quick }: Plan): void {
  const probes = (quick ? [36, 360] : [360, 3600, 36_000]).map((m) => probe({ n: 50, m }));
  const times = probes.map(({ seconds, iterations }) => (1000 * seconds) / iterations);
  printTable(
    probes.map(({ m, status, iterations, megabytes }, k) => ({
      Inequalities: m,
      Status: status,
      Iterations: iterations,
      "ms for each": times[k],
      "Growth in time": times[k] / times[k - 1],
      "MB above idle": megabytes,
      "Growth in memory": megabytes / probes[k - 1]?.megabytes,
    })),
  );
}

/** The median time, in ms, of the steps that kept the working set. */
function timeSteadyStep(problem: Problem): number {
  const medians: number[] = [];
  timeCalls(() => {
    const times: number[] = [];
    let last = performance.now();
    const onIteration = ({ phase }: Progress): void => {
      const now = performance.now();
      if (phase >= 1) times.push(now - last);
      last = now;
    };
    minimize(problem, { maxIterations: STEPS_TIMED, onIteration });
    medians.push(median(times));
  });
  return Math.min(...medians);
}

export function printGrowthInVariables({ quick }: Plan): void {
  const sizes = quick ? [50, 100] : [100, 200, 500, 1000];
  const families = { "n / 2 bounds": againstBounds, "n / 2 linear rows": onLinearRows };
  const span = Math.log(sizes[sizes.length - 1] / sizes[0]);
  printTable(
    Object.entries(families).map(([name, generate]) => {
      const times = sizes.map((n) => timeSteadyStep(generate(n)));
      return {
        "Working set": name,
        ...Object.fromEntries(sizes.map((n, k) => [`ms at n = ${n}`, times[k]])),
        "Power of n": Math.log(times[times.length - 1] / times[0]) / span,
      };
    }),
  );
}
