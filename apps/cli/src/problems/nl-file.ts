import { type NlOptions, type NlProblem, readNl } from "@karush/model";
import { describeError, InputError } from "../errors.ts";
import { findWithExtension, stubOf } from "../io/files.ts";
import { readBytes } from "../io/input.ts";

/** Reads a .nl file, with the names in the .col and .row files beside it. */
export function loadNl(file: string, contents: Uint8Array = readBytes(file)): NlProblem {
  const readBeside = (extension: string): Uint8Array | undefined => {
    const names = findWithExtension(stubOf(file), extension);
    return names === undefined ? undefined : readBytes(names);
  };
  return read(contents, { columnNames: readBeside(".col"), rowNames: readBeside(".row") });
}

/** A modelling system needs no names, and leaves those of an earlier model lying beside a later one. */
export function loadNlDespiteNames(file: string): NlProblem {
  const contents = readBytes(file);
  try {
    return loadNl(file, contents);
  } catch (error) {
    if (![".col", ".row"].some((extension) => findWithExtension(stubOf(file), extension))) throw error;
    const problem = read(contents, {});
    problem.notices?.push({ message: `the names are not used: ${describeError(error)}` });
    return problem;
  }
}

function read(contents: Uint8Array, names: NlOptions): NlProblem {
  const problem = readNl(contents, names);
  if (problem.x0.length === 0) throw new InputError("the model has no variables");
  return problem;
}
