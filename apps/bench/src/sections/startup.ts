import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../measure/scratch.ts";
import { printTable } from "../measure/table.ts";
import { median, secondsOf } from "../measure/timing.ts";
import { fromRoot } from "../paths.ts";
import type { Plan } from "../plan.ts";

/** Minimise −3a − 4b subject to a² + b² ≤ 1. */
const DISC_NL = [
  "g3 1 1 0; 2 1 1 0 0; 1 0; 0 0; 2 0 0; 0 0 0 1; 0 0 0 0 0; 2 2; 0 0; 0 0 0 0 0",
  "C0;o0;o5;v0;n2;o5;v1;n2",
  "O0 0;n0",
  "r;1 1;b;3;3;k1;1",
  "J0 2;0 0;1 0;G0 2;0 -3;1 -4;",
]
  .join(";")
  .replaceAll(";", "\n");

export function printStartup({ quick }: Plan): void {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "disc.nl"), DISC_NL);
  const solve = [fromRoot("dist/cli.js"), "solve", "disc.nl"];
  const commands = Object.entries({
    "node -e 0": ["-e", "0"],
    "karush solve": solve,
    "karush solve --json --silent": [...solve, "--json", "--silent"],
  });
  // The commands take turns, so that a change in the machine's load hits all alike.
  const rounds = Array.from({ length: quick ? 3 : 31 }, () =>
    commands.map(([, args]) => secondsOf(() => execFileSync(process.execPath, args, { cwd }))),
  );
  const times = commands.map((_, k) => median(rounds.map((round) => round[k])));
  printTable(
    commands.map(([name], k) => ({ Command: name, "Median, ms": 1000 * times[k], Ratio: times[k] / times[0] })),
  );
}
