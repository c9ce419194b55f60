import { extname } from "node:path";
import { type NlProblem, readNl } from "@karush/model";
import { findWithExtension, readBytes } from "../io/files.ts";

/** Reads a .nl file, with the names in the .col and .row files beside it. */
export function loadNl(file: string): NlProblem {
  const stub = file.slice(0, -extname(file).length);
  const readBeside = (extension: string): Uint8Array | undefined => {
    const names = findWithExtension(stub, extension);
    return names === undefined ? undefined : readBytes(names);
  };
  return readNl(readBytes(file), { columnNames: readBeside(".col"), rowNames: readBeside(".row") });
}
