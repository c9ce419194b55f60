import { writeFileSync } from "node:fs";
import { minimize } from "@karush/sqp";
import { type Entry, readFolder } from "../corpus/entries.ts";
import { runPeer } from "../corpus/peer.ts";
import { judge, type Verdict } from "../corpus/verdict.ts";
import { printTable } from "../measure/table.ts";
import { geometricMean, median, timeCalls } from "../measure/timing.ts";
import type { Plan } from "../plan.ts";

const OURS = "Karush";

const SIZES: Record<string, (n: number) => boolean> = {
  "n ≤ 10": (n) => n <= 10,
  "10 < n ≤ 50": (n) => n > 10 && n <= 50,
  "n > 50": (n) => n > 50,
};

/** One problem under every solver. Times are warm, but for `first`, our first call on it. */
interface Race {
  n: number;
  first: number;
  by: Record<string, Verdict & { seconds: number }>;
}

function race({ file, problem, best }: Entry, { peer, peers, maxSeconds }: Plan): Race {
  const { result, first, warm } = timeCalls(() => minimize(problem, { maxSeconds }));
  const by: Race["by"] = { [OURS]: { ...judge(problem, best, result), seconds: warm } };
  if (peer !== undefined) {
    for (const name of peers) {
      const answer = runPeer(peer, name, file, maxSeconds);
      by[name] = { ...judge(problem, best, answer), seconds: answer.seconds };
    }
  }
  return { n: problem.x0.length, first, by };
}

function printCounts(races: Race[], solvers: string[]): void {
  printTable(
    solvers.map((solver) => ({
      Solver: solver,
      [`Solved of ${races.length}`]: races.filter(({ by }) => by[solver].solved).length,
      "False successes": races.filter(({ by }) => by[solver].falseSuccess).length,
    })),
  );
}

function printTimes(races: Race[], peers: string[]): void {
  const rows = Object.entries(SIZES).map(([size, fits]) => {
    const solved = races.filter(({ n, by }) => fits(n) && by[OURS].solved);
    const ratios = peers.flatMap((peer): [string, number][] => {
      const both = solved.filter(({ by }) => by[peer].solved);
      return [
        [`Warm ÷ ${peer}`, geometricMean(both.map(({ by }) => by[OURS].seconds / by[peer].seconds))],
        [`First ÷ ${peer}`, geometricMean(both.map(({ first, by }) => first / by[peer].seconds))],
      ];
    });
    return {
      Size: size,
      Solved: solved.length,
      "Warm, ms": 1000 * median(solved.map(({ by }) => by[OURS].seconds)),
      "First call, ms": 1000 * median(solved.map(({ first }) => first)),
      ...Object.fromEntries(ratios),
    };
  });
  console.log("\nTimes are medians. Ratios are geometric means over the problems that both solve.\n");
  printTable(rows.filter((row) => row.Solved > 0));
}

export async function printFolderRun(plan: Plan): Promise<void> {
  const races = Array.from(readFolder(plan), (entry) => race(entry, plan));
  const peers = plan.peer === undefined ? [] : plan.peers;
  const solvers = [OURS, ...peers];
  printCounts(races, solvers);
  printTimes(races, peers);
  if (plan.plot === undefined) return;
  const timesOf = (solver: string): number[] =>
    races.map(({ by }) => (by[solver].solved ? by[solver].seconds : Infinity));
  const { drawProfile } = await import("../corpus/plot.ts");
  writeFileSync(plan.plot, drawProfile(Object.fromEntries(solvers.map((solver) => [solver, timesOf(solver)]))));
}
