import { spawnSync } from "node:child_process";
import { relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { AsyncProblem } from "@karush/problem";
import { prepare, sparseModelOf } from "@karush/problem/internal";
import { asProblem } from "@karush/solve/internal";
import { InputError } from "../errors.ts";
import { extensionOf } from "../io/files.ts";
import { isRecord } from "../io/json.ts";
import { withLateExceptions } from "./adapt.ts";
import type { ProblemFile } from "./load.ts";

/** Runs a JavaScript or TypeScript module. `options` and `onFinish` are its named exports, or fields of the problem. */
export async function loadModule(file: string): Promise<ProblemFile> {
  const exported = await (extensionOf(file).endsWith("ts") ? importTypeScript(file) : importJavaScript(file));
  const problem: unknown = await exported.default;
  if (!isRecord(problem)) {
    throw new InputError("the module's default export must be a problem, such as { x0, objective }, or a Model");
  }
  const options = exported.options ?? problem.options;
  const onFinish = exported.onFinish ?? problem.onFinish;
  if (options !== undefined && !isRecord(options)) throw new InputError("options must be an object");
  if (onFinish !== undefined && typeof onFinish !== "function") throw new InputError("onFinish must be a function");
  // The solver checks the fields of the problem and of the options.
  const posed = asProblem(problem as unknown as AsyncProblem);
  return {
    // A model's own functions run no program, and wrapped they would lose their second derivatives.
    problem: sparseModelOf(posed) ? posed : withLateExceptions(posed),
    options,
    // A model's answer has lost its methods by now, being copied or sent from a thread.
    onFinish: onFinish && ((result) => onFinish.call(problem, prepare(posed).finish(result))),
  };
}

async function importJavaScript(file: string): Promise<Record<string, unknown>> {
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    if (!(error instanceof SyntaxError) || error.stack?.includes("file:")) throw error;
    // A failed import keeps the place of a syntax error to itself, but Node's own check prints it.
    const { stderr } = spawnSync(process.execPath, ["--check", resolve(file)], { encoding: "utf8" });
    const line = /^.*:(\d+)\r?\n/.exec(stderr ?? "")?.[1];
    if (line) throw new InputError(`SyntaxError: ${error.message}`, { line: Number(line) });
    throw new InputError(`SyntaxError: ${error.message} (run the file with node to see where)`);
  }
}

async function importTypeScript(file: string): Promise<Record<string, unknown>> {
  const { createJiti } = await import("jiti");
  const path = resolve(file);
  const exported = await createJiti(path, { fsCache: false, interopDefault: false })
    .import(path)
    .catch(locateParseError);
  // As in Node, what CommonJS assigns to `module.exports` is the default export.
  const isModule = isRecord(exported) && (exported.__esModule === true || "default" in exported);
  return isModule ? exported : { default: exported };
}

/** jiti puts the place of a syntax error at the end of its message. */
function locateParseError(error: unknown): never {
  const found = error instanceof Error && /^ParseError: (.*?)\s*\n\s*(.+):(\d+):\d+$/s.exec(error.message);
  if (!found) throw error;
  const [, cause, path, line] = found;
  throw new InputError(`SyntaxError: ${cause}`, { file: relative(".", path), line: Number(line) });
}
