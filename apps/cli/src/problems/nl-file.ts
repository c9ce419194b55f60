import { type NlProblem, readNl } from "@karush/model";
import { findWithExtension, stubOf } from "../io/files.ts";
import { readBytes } from "../io/input.ts";

/** Reads a .nl file, with the names in the .col and .row files beside it. */
export function loadNl(file: string, contents: Uint8Array = readBytes(file)): NlProblem {
  const readBeside = (extension: string): Uint8Array | undefined => {
    const names = findWithExtension(stubOf(file), extension);
    return names === undefined ? undefined : readBytes(names);
  };
  return readNl(contents, { columnNames: readBeside(".col"), rowNames: readBeside(".row") });
}
