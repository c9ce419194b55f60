import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { solveCommand } from "./commands/solve.ts";
import { EXIT, InputError } from "./errors.ts";
import { extensionOf } from "./io/files.ts";
import { complain, print } from "./io/terminal.ts";
import { parseNumber } from "./numbers.ts";
import { QP_EXTENSIONS } from "./problems/load.ts";
import { CHOICES, OPTION_HELP, parseLevel, TUNING_HELP } from "./solver-options.ts";
import { asFlag } from "./wording.ts";

const PROBLEM_FILE = ".nl, .mod, .run, or a JavaScript or TypeScript module whose default export is a problem";
/** More threads than this are a slip of the finger, and would exhaust the memory. */
const MOST_JOBS = 1024;
const SOLVE_EXAMPLES = `
Examples:
  karush solve model.mod --data model.dat
  karush solve problem.mjs --starts 50 --max-seconds 10
  karush solve *.nl --jobs 4 --json --silent > answers.jsonl`;
const EPILOGUE = `
Example:
  karush solve model.mod --max-seconds 10

As a solver for AMPL, Pyomo and JuMP:
  karush STUB -AMPL [key=value ...]
  karush -=    list the keys

Exit status: 0 all solved, 1 some not solved, 2 bad input or usage.`;

/** Runs the command line and returns the exit status. All commands but `solve` are loaded on demand. */
export async function runProgram(args: readonly string[]): Promise<number> {
  if (args.includes("-AMPL") || args[0] === "-=") return (await import("./commands/ampl.ts")).amplCommand(args);
  refuseBareFile(args[0]);
  let status: number = EXIT.solved;
  const program = createProgram();
  defineSolve(program.command("solve")).action(async (files, flags) => {
    status = await solveCommand(files, flags);
  });
  defineCheck(program.command("check")).action(async (files, flags) => {
    status = await (await import("./commands/check.ts")).checkCommand(files, flags);
  });
  defineQp(program.command("qp")).action(async (files, flags) => {
    status = await (await import("./commands/qp.ts")).qpCommand(files, flags);
  });
  defineWorker(program.command("worker")).action(async (file, flags) => {
    status = await (await import("./commands/worker.ts")).workerCommand(file, flags);
  });
  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.solved : EXIT.badInput;
  }
}

/** Other solvers take a file with no command before it, so people will try that. */
function refuseBareFile(first = ""): void {
  const extension = extensionOf(first);
  if (extension === "" || first.startsWith("-")) return;
  throw new InputError(`a command comes first: karush ${QP_EXTENSIONS.includes(extension) ? "qp" : "solve"} ${first}`);
}

function createProgram(): Command {
  return new Command("karush")
    .description("Constrained nonlinear optimisation.")
    .version(`karush ${version}`, "-v, --version", "print the version")
    .enablePositionalOptions()
    .addHelpText("after", EPILOGUE)
    .configureOutput({
      writeOut: print,
      outputError: (text) => complain(text.replace("error: ", "").trim().replaceAll("\n", " ")),
    })
    .exitOverride();
}

function defineSolve(command: Command): Command {
  command
    .description("solve nonlinear problems")
    .argument("<file...>", PROBLEM_FILE)
    .addOption(dataFlag())
    .addOption(jsonFlag())
    .option("--out <dir>", "the folder for the PRO and MES reports (default: the current one)")
    .option("--silent", "write no reports")
    .option("--echo", "print the PRO report too")
    .option(
      "--verbose <0..3>",
      "0: a line for each step; 1: the history in PRO; 2: each step's details; 3: its matrices",
      flagParser(parseLevel),
    )
    .option("--ignore-gradients", "use differences in place of the problem's own gradients")
    .option("--warm-start <file>", "begin with the state that --save-state wrote")
    .option("--save-state <file>", "write the solver's final state")
    .addHelpText("after", SOLVE_EXAMPLES)
    .optionsGroup("Many starts, threads and machines:")
    .option(
      "--starts <count>",
      "solve from this many starts (default: the problem's own alone)",
      flagParser(parseNumber),
    )
    .option("--seed <number>", "another seed gives other starts (default: 1)", flagParser(parseNumber))
    .addOption(
      jobsFlag(
        "threads for the starts, the files or a black box's points (default: every core for --starts on a model, or else 1)",
      ),
    )
    .option("--queue <url>", "hand the starts, or a black box's points, to karush worker through Redis");
  for (const [name, help] of Object.entries(OPTION_HELP))
    command.addOption(solverFlag(name, help).helpGroup("Solver options:"));
  for (const [name, help] of Object.entries(TUNING_HELP))
    command.addOption(solverFlag(name, help).helpGroup("Tuning of SQP, rarely needed:"));
  return command;
}

function defineCheck(command: Command): Command {
  return command
    .description("check gradients against differences, and show the size and the values at the start")
    .argument("<file...>", PROBLEM_FILE)
    .addOption(dataFlag())
    .addOption(jsonFlag())
    .addOption(solverFlag("functionPrecision", OPTION_HELP.functionPrecision));
}

function defineQp(command: Command): Command {
  return command
    .description("solve convex quadratic and linear programs")
    .argument("<file...>", ".json, .qps or .mps, each perhaps gzipped")
    .addOption(jsonFlag())
    .option("--silent", "show no progress; qp never writes reports")
    .addOption(
      new Option("--method <kind>", "the solver (default: auto, by size and sparsity)").choices([
        "auto",
        "dense",
        "sparse",
      ]),
    )
    .addOption(solverFlag("tolerance", "the relative error allowed in the optimality conditions (default: 1e-9)"))
    .addOption(solverFlag("maxIterations", "the most steps (default: 1000 + 100(n + m) if dense, 1000 if sparse)"))
    .addOption(solverFlag("maxSeconds", OPTION_HELP.maxSeconds))
    .addHelpText("after", "\nExample:\n  karush qp plan.mps.gz --json --max-seconds 60");
}

function defineWorker(command: Command): Command {
  return command
    .description("serve one problem to karush solve --queue, until Ctrl-C")
    .argument("<file>", PROBLEM_FILE)
    .requiredOption("--queue <url>", "the Redis server")
    .addOption(dataFlag())
    .addOption(jobsFlag("threads (default: every core for a model, and 1 for a module)"))
    .addHelpText("after", "\nExample:\n  karush worker problem.mjs --queue redis://localhost:6379");
}

function jobsFlag(help: string): Option {
  return new Option("--jobs <count>", help).argParser((text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_JOBS) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_JOBS}.`);
  });
}

function dataFlag(): Option {
  return new Option("--data <file>", "the .dat or .json file of a .mod model").argParser((file, earlier?: string) => {
    // The last value of a flag usually wins, but dropping data would change the model in silence.
    if (earlier !== undefined) throw new InvalidArgumentError("There can be only one data file.");
    return file;
  });
}

function jsonFlag(): Option {
  return new Option("--json", "print a line of JSON for each file, and nothing else");
}

function solverFlag(name: string, help: string): Option {
  const flag = asFlag(name);
  const choices = CHOICES[name];
  if (choices) return new Option(`${flag} <kind>`, help).choices(choices);
  return new Option(`${flag} <number>`, help).argParser(flagParser(parseNumber));
}

/** Commander names the flag in the message, when the error is of its own kind. */
function flagParser<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}
