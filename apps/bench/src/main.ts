import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, resolve } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { SECTIONS } from "./catalogue.ts";
import { fromRoot } from "./paths.ts";
import type { Plan } from "./plan.ts";

/** npm runs a script in its package, but paths are meant from where the user stands. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function existingPath(path: string): string {
  if (!existsSync(fromCaller(path))) throw new InvalidArgumentError(`${fromCaller(path)} does not exist.`);
  return fromCaller(path);
}

function newPath(path: string): string {
  existingPath(dirname(path));
  return fromCaller(path);
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number above 0.");
  return Number(text);
}

/** Each section gets a process of its own, so that none inherits another's compiled code or heap. */
function runSections(names: string[], plan: Plan): void {
  console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0]?.model}`);
  for (const name of names) {
    console.log(`\n## ${SECTIONS[name].title}\n`);
    const args = ["--expose-gc", fromRoot("apps/bench/dist/run-section.js"), name, JSON.stringify(plan)];
    if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}

const command = new Command("npm run bench --")
  .description("Prints benchmarks as Markdown.")
  .addArgument(new Argument("[sections...]", "by default, all that can run").choices(Object.keys(SECTIONS)))
  .option("--folder <path>", "a folder of .nl files, perhaps with a reference.csv", existingPath)
  .option("--qp-folder <path>", "a folder of QP files, perhaps with a reference.csv", existingPath)
  .option("--peer <path>", "a program that solves with native peers: PROGRAM NAME FILE.nl", existingPath)
  .option("--peers <names>", "the peers to run", (text) => text.split(","), ["slsqp", "ipopt", "ipopt-lbfgs"])
  .option("--log <file>", "the log of a race, with a line for each problem", existingPath)
  .option("--plot <file>", "write the performance profile of the folder or the log to this SVG file", newPath)
  .option("--every <k>", "take only every k-th file of the folder", (text) => Math.ceil(positive(text)), 1)
  .option("--max-seconds <s>", "the limit on each solve of a file", positive, 10)
  .option("--quick", "small sizes, to see that all works", false)
  .parse();

const plan = command.opts<Plan>();
function missingFlag(name: string): string | undefined {
  const { needs } = SECTIONS[name];
  if (needs === undefined || plan[needs] !== undefined) return undefined;
  return command.options.find((option) => option.attributeName() === needs)?.long;
}
const canRun = (name: string): boolean => missingFlag(name) === undefined;
for (const name of command.args)
  if (!canRun(name)) command.error(`error: the section ${name} needs ${missingFlag(name)}`);
if (plan.plot && !plan.log && !(plan.peer && plan.folder))
  command.error("error: --plot needs --log, or --folder and --peer");
runSections(command.args.length > 0 ? command.args : Object.keys(SECTIONS).filter(canRun), plan);
