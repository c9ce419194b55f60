import { type Backend, useBackend } from "@karush/linalg/internal";
import { minimize, type Problem, type Result } from "@karush/sqp";
import { readFolder } from "../corpus/entries.ts";
import { onLinearRows, withinBalls } from "../generated.ts";
import { printTable } from "../measure/table.ts";
import { geometricMean, type Timing, timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

function* problemsOf(plan: Plan): Generator<{ name: string; problem: Problem }> {
  if (plan.folder !== undefined) return yield* readFolder(plan);
  for (const n of plan.quick ? [30] : [30, 100, 300]) {
    yield { name: "dense nonlinear rows", problem: withinBalls(n, n) };
    yield { name: "linear rows", problem: onLinearRows(n) };
  }
}

export function printSimdGain(plan: Plan): void {
  const rows = Array.from(problemsOf(plan), ({ name, problem }) => {
    const timeOn = (backend: Backend): Timing<Result> => {
      useBackend(backend);
      return timeCalls(() => minimize(problem, { maxSeconds: plan.maxSeconds }));
    };
    // The code around the kernels is shared, so whichever back end came first would pay for compiling it.
    timeOn("simd");
    const [twin, simd] = [timeOn("javascript"), timeOn("simd")];
    return {
      Problem: name,
      n: problem.x0.length,
      "SIMD, ms": 1000 * simd.warm,
      "JavaScript, ms": 1000 * twin.warm,
      Gain: simd.result.success && twin.result.success ? twin.warm / simd.warm : NaN,
    };
  });
  printTable(rows);
  const gains = rows.map((row) => row.Gain).filter(Number.isFinite);
  console.log(`\nGeometric mean over the ${gains.length} that succeed on both: ${geometricMean(gains).toFixed(2)}.`);
}
