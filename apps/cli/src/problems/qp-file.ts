import { type QpFile, readMps, readQpJson } from "@karush/model";
import { NO_LP_FORMAT } from "@karush/model/internal";
import { InputError } from "../errors.ts";
import { extensionOf } from "../io/files.ts";
import { readInput } from "../io/input.ts";
import { tellNotices } from "../io/terminal.ts";
import { MOD_EXTENSIONS, QP_EXTENSIONS } from "./load.ts";

export function loadQp(file: string): QpFile {
  const { format, contents } = readInput(file);
  if (format === ".lp") throw new InputError(NO_LP_FORMAT);
  // Text of no known format counts as .mod, and the MPS reader can say what is wrong with it.
  if (!QP_EXTENSIONS.includes(format) && extensionOf(file) !== "") {
    const isModel = format === ".nl" || MOD_EXTENSIONS.includes(format);
    throw new InputError(
      isModel ? "a model is solved by `karush solve`" : "the name must end in .json, .qps, .mps or .sif",
    );
  }
  const loaded = format === ".json" ? readQpJson(contents) : readMps(contents);
  tellNotices(loaded, file);
  return loaded;
}
