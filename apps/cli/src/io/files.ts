import {
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { parse } from "node:path";
import { InputError } from "../errors.ts";

const MIB = 2 ** 20;
/** The same as in @karush/model, but checked here before the file is in memory. */
const LARGEST_FILE = 64 * MIB;
const CHUNK_BYTES = 2 ** 16;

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

/** A file's name without its folder and extension. */
export function stemOf(file: string): string {
  return parse(file).name;
}

export function extensionOf(file: string): string {
  return parse(file).ext.toLowerCase();
}

/** The file that has this path and extension, in lower or upper case, if there is one. */
export function findWithExtension(stub: string, extension: string): string | undefined {
  return [stub + extension, stub + extension.toUpperCase()].find((file) => existsSync(file));
}

/** In chunks, because a pipe does not know its size and may never end. */
export function readBytes(file: string): Uint8Array {
  return attempt("read", file, () => {
    const descriptor = openSync(file, "r");
    try {
      const chunks: Uint8Array[] = [];
      const knownSize = fstatSync(descriptor).size;
      for (let size = 0; Math.max(size, knownSize) <= LARGEST_FILE; ) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        const length = readSync(descriptor, chunk);
        if (length === 0) return Buffer.concat(chunks);
        chunks.push(length < CHUNK_BYTES ? Buffer.from(chunk.subarray(0, length)) : chunk);
        size += length;
      }
      throw new Error(`the file is too large: the limit is ${LARGEST_FILE / MIB} MiB`);
    } finally {
      closeSync(descriptor);
    }
  });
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
