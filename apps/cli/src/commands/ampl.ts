// The protocol by which AMPL, Pyomo and JuMP call a solver: karush STUB[.nl] -AMPL [key=value ...]
import { formatSol } from "@karush/model";
import { count, explain, formatNumber, joinLines, PRECISE, printable } from "@karush/report/internal";
import type { SolveResult } from "@karush/solve";
import { version } from "../../package.json";
import { EXIT, InputError } from "../errors.ts";
import { extensionOf, findWithExtension, stemOf, stubOf, writeWhole } from "../io/files.ts";
import { ReportFolder } from "../io/report-folder.ts";
import { complainOf, print, tellNotices } from "../io/terminal.ts";
import { fromModelFile } from "../problems/load.ts";
import { loadNlDespiteNames } from "../problems/nl-file.ts";
import { createCommandReport, solveWatched } from "../solving/watched-solve.ts";
import { asKeyword } from "../wording.ts";
import { type AmplFlags, listKeywords, parseKeywords, splitArgument, splitKeywords } from "./ampl-keywords.ts";
import { doChores } from "./each-file.ts";

/** Succeeds whenever STUB.sol was written: the status of the solve is in that file. */
export async function amplCommand(args: readonly string[]): Promise<number> {
  if (args.includes("-=")) {
    print(listKeywords());
    return EXIT.solved;
  }
  const [given, ...keywords] = args.filter((arg) => arg !== "-AMPL");
  if (given === undefined) throw new InputError("usage: karush STUB -AMPL [key=value ...]");
  const flags = parseKeywords([...splitKeywords(process.env.karush_options ?? ""), ...keywords.flatMap(splitArgument)]);
  const hasExtension = extensionOf(given) === ".nl";
  const stub = hasExtension ? stubOf(given) : given;
  const file = hasExtension ? given : (findWithExtension(stub, ".nl") ?? `${stub}.nl`);
  try {
    await answer(file, `${stub}.sol`, flags);
    return EXIT.solved;
  } catch (error) {
    complainOf(error, file);
    return EXIT.badInput;
  }
}

async function answer(file: string, solFile: string, flags: AmplFlags): Promise<void> {
  const problem = loadNlDespiteNames(file);
  const loaded = { ...fromModelFile(problem), name: stemOf(file) };
  tellNotices(loaded, file);
  const { out } = flags;
  const report = createCommandReport(flags);
  const { result } = await solveWatched(loaded, flags, out === undefined ? undefined : report, asKeyword);
  const message = joinLines(messageLines(result).map(printable));
  print(message);
  writeWhole(solFile, formatSol(problem, result, message));
  if (out !== undefined) await doChores([() => new ReportFolder(out).write(loaded.name, report)], file);
}

function messageLines({ status, f, iterations, termination }: SolveResult): string[] {
  const lines = [`karush ${version}: ${status}`, `${count(iterations, "iteration")}, f = ${formatNumber(f, PRECISE)}`];
  return status === "optimal" ? lines : [...lines, explain(termination)];
}
