import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { ModelError, type ModProblem } from "@karush/model";
import { readModWithCrossedBounds } from "@karush/model/internal";
import { InputError } from "../errors.ts";
import { readBytes } from "../io/input.ts";

/** Reads a model or a script, with its data and the files that it names. */
export function loadMod(file: string, contents: Uint8Array, dataFile: string | undefined): ModProblem {
  return read(file, contents, dataFile, new NamedFiles(file));
}

/** The paths of the further files that a model opens, which only reading it can tell. */
export function filesNamedBy(file: string, contents: Uint8Array, dataFile: string | undefined): string[] {
  const named = new NamedFiles(file);
  read(file, contents, dataFile, named);
  return named.opened;
}

function read(file: string, contents: Uint8Array, dataFile: string | undefined, named: NamedFiles): ModProblem {
  const data = dataFile === undefined ? undefined : readBytes(dataFile);
  try {
    const problem = readModWithCrossedBounds(contents, { file, dataFile, data, open: (name) => named.open(name) });
    for (const notice of problem.notices) notice.file = named.pathOf(notice.file);
    return problem;
  } catch (error) {
    throw error instanceof ModelError
      ? new ModelError(error.message, { ...error, file: named.pathOf(error.file) })
      : error;
  }
}

/** The files that a model names. A model may come from anyone, and errors quote files, so it reaches only its own. */
class NamedFiles {
  /** The first file's folder and the current one. Nothing outside them is opened, by `..` or by a link. */
  readonly #roots: string[];
  /** Where a name is looked for: in those two, and then beside each file that was opened. */
  readonly #folders: Set<string>;
  readonly #paths = new Map<string | undefined, string>();

  constructor(first: string) {
    // The folder of a pipe, such as /dev/stdin, is not the model's.
    const isStored = statSync(first, { throwIfNoEntry: false })?.isFile() && !/^\/(dev|proc)\//.test(first);
    this.#roots = isStored ? [dirname(first), "."] : ["."];
    this.#folders = new Set(this.#roots);
  }

  open(name: string): Uint8Array | undefined {
    const spellings = [name, name.replaceAll("\\", "/"), `${name}.gz`];
    const candidates = [...this.#folders].flatMap((folder) =>
      spellings.map((each) => (isAbsolute(each) ? each : join(folder, each))),
    );
    const existing = candidates.filter((candidate) => existsSync(candidate));
    if (existing.length === 0) return undefined;
    const path = existing.find((candidate) => this.#roots.some((root) => isWithin(root, candidate)));
    if (path === undefined) throw new InputError("it lies outside the model's folder and the current one");
    if (!statSync(path).isFile()) throw new InputError("it is not a regular file");
    this.#folders.add(dirname(path));
    this.#paths.set(name, path);
    return readBytes(realpathSync(path));
  }

  get opened(): string[] {
    return [...this.#paths.values()];
  }

  pathOf(name: string | undefined): string | undefined {
    return this.#paths.get(name) ?? name;
  }
}

function isWithin(folder: string, file: string): boolean {
  const way = relative(realpathSync(folder), realpathSync(file));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
