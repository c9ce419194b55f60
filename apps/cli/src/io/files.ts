import { existsSync, lstatSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { parse } from "node:path";
import { InputError } from "../errors.ts";

export const STANDARD_INPUT = "-";

const PAUSE_MS = 5;
const REASONS: Record<string, string> = {
  EACCES: "permission is denied",
  EEXIST: "a file is in the way of the folder",
  EISDIR: "it is a folder",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EROFS: "the file system is read-only",
};

/** Runs an operation on a file, and puts a failure of the system into plain words. */
export function attempt<T>(verb: "read" | "write", file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(code ? `cannot ${verb} it: ${REASONS[code] ?? message}` : message, { file });
  }
}

/** A path without the `.gz` at its end, which says nothing of the format. */
function unpackedName(file: string): string {
  return file.replace(/\.gz$/i, "");
}

/** Reads or writes, and waits if that meets a pipe which another process has made non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

/** A file's name without its folder and extensions: `afiro` for `netlib/afiro.mps.gz`. */
export function stemOf(file: string): string {
  return file === STANDARD_INPUT ? "stdin" : parse(unpackedName(file)).name;
}

/** In lower case, and without `.gz`. */
export function extensionOf(file: string): string {
  return parse(unpackedName(file)).ext.toLowerCase();
}

/** A path without its extensions. */
export function stubOf(file: string): string {
  const path = unpackedName(file);
  return path.slice(0, path.length - parse(path).ext.length);
}

/** The file that has this path and extension, in lower or upper case, packed or not, if there is one. */
export function findWithExtension(stub: string, extension: string): string | undefined {
  return [extension, extension.toUpperCase(), `${extension}.gz`]
    .map((end) => stub + end)
    .find((file) => existsSync(file));
}

/** Writes all of the text or leaves the file as it was. A link of that name is replaced, and not followed. */
export function writeWhole(file: string, text: string): void {
  const draft = `${file}.${process.pid}.tmp`;
  attempt("write", file, () => {
    try {
      writeFileSync(draft, text, { flag: "wx" });
      renameSync(draft, file);
    } finally {
      if (existsSync(draft)) rmSync(draft);
    }
  });
}

/** For a path that the user gave, which may be a link, a pipe or a device: those are written to, and never replaced. */
export function writeChosen(file: string, text: string): void {
  const existing = attempt("write", file, () => lstatSync(file, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) attempt("write", file, () => writeFileSync(file, text));
  else writeWhole(file, text);
}
