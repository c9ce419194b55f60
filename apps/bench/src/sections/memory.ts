import { minimize } from "@karush/sqp";
import { withinBalls } from "../generated.ts";
import { probe, type Subject } from "../measure/probe.ts";
import { printTable } from "../measure/table.ts";
import { secondsOf } from "../measure/timing.ts";
import { fromRoot } from "../paths.ts";
import type { Plan } from "../plan.ts";

const READINGS = 5;

export function printLargeSolves({ quick }: Plan): void {
  const size = quick ? 100 : 1000;
  const subjects: Record<string, Subject> = {
    "dense nonlinear rows": { n: size, m: size },
    "the trajectory example": { module: fromRoot("examples/trajectory.mjs") },
  };
  printTable(
    Object.entries(subjects).map(([name, subject]) => {
      const { n, m, status, iterations, seconds, megabytes } = probe(subject);
      return {
        Problem: name,
        n,
        m,
        Status: status,
        Iterations: iterations,
        Seconds: seconds,
        "MB above idle": megabytes,
      };
    }),
  );
}

/** Memory is read after a collection, so that what shows is what the solves keep. */
export function printRepeatedSolves({ quick }: Plan): void {
  const batch = (quick ? 5000 : 100_000) / READINGS;
  const problem = withinBalls(4, 3);
  const solveBatch = (): void => {
    for (let k = 0; k < batch; k++) if (!minimize(problem).success) throw new Error("a small solve failed");
  };
  printTable(
    Array.from({ length: READINGS }, (_, k) => {
      const seconds = secondsOf(solveBatch);
      globalThis.gc?.();
      const { rss, heapUsed, external } = process.memoryUsage();
      return {
        Solves: (k + 1) * batch,
        "µs for each": (1e6 * seconds) / batch,
        "Resident, MB": rss / 1e6,
        "Heap, MB": heapUsed / 1e6,
        "Buffers, MB": external / 1e6,
      };
    }),
  );
}
