import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { solveCommand } from "./commands/solve.ts";
import { EXIT, InputError } from "./errors.ts";
import { extensionOf } from "./io/files.ts";
import { complain } from "./io/terminal.ts";
import { parseNumber } from "./numbers.ts";
import { QP_EXTENSIONS } from "./problems/load.ts";
import { DIFFERENCES, OPTION_HELP, parseLevel, TUNING_HELP } from "./solver-options.ts";
import { asFlag } from "./wording.ts";

const PROBLEM_FILE = ".nl, .mod, or a JavaScript or TypeScript module whose default export is a problem";
const EPILOGUE = `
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
    .configureOutput({ outputError: (text) => complain(text.replace("error: ", "").trim().replaceAll("\n", " ")) })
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
    .option("--save-state <file>", "write the solver's final state");
  for (const [name, help] of Object.entries(OPTION_HELP))
    command.addOption(solverFlag(name, help).helpGroup("Solver options:"));
  for (const [name, help] of Object.entries(TUNING_HELP))
    command.addOption(solverFlag(name, help).helpGroup("Tuning, rarely needed:"));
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
    .argument("<file...>", ".json, .qps or .mps")
    .addOption(jsonFlag())
    .option("--silent", "accepted as in solve; qp never writes reports")
    .addOption(solverFlag("tolerance", "the relative error allowed in the optimality conditions"))
    .addOption(solverFlag("maxIterations", "the most changes of the active set"))
    .addOption(solverFlag("maxSeconds", OPTION_HELP.maxSeconds));
}

function dataFlag(): Option {
  return new Option("--data <file>", "the .dat file of a .mod model").argParser((file, earlier?: string) => {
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
  if (name === "differences") return new Option(`${flag} <kind>`, help).choices(DIFFERENCES);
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
