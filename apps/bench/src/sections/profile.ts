import { readFileSync, writeFileSync } from "node:fs";
import { drawProfile } from "../corpus/plot.ts";
import { shareWithin } from "../corpus/profile.ts";
import { readRaceLog } from "../corpus/race-log.ts";
import { printTable } from "../measure/table.ts";
import type { Plan } from "../plan.ts";

export function printProfile({ log, plot }: Plan): void {
  if (log === undefined) throw new Error("the profile needs a log");
  const times = readRaceLog(readFileSync(log, "utf8"));
  if (Object.keys(times).length === 0) throw new Error(`${log} has no line like "NAME | SOLVER: solved, 0.25 s"`);
  printTable(
    Object.entries(times).map(([solver, { length }]) => {
      const within = (ratio: number): number => Math.round(length * shareWithin(times, solver, ratio));
      return {
        Solver: solver,
        [`Solved of ${length}`]: within(Infinity),
        Fastest: within(1),
        "Within twice the fastest": within(2),
      };
    }),
  );
  if (plot !== undefined) writeFileSync(plot, drawProfile(times));
}
