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
import { checkFileSize } from "@karush/model/internal";
import { InputError } from "../errors.ts";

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

/** The size is checked before the file is in memory, and again on the way: a pipe has none, and may never end. */
export function readBytes(file: string): Uint8Array {
  return attempt("read", file, () => {
    const descriptor = openSync(file, "r");
    try {
      const knownSize = fstatSync(descriptor).size;
      checkFileSize(knownSize);
      // With a byte to spare, the read that finds the end needs no larger buffer.
      let bytes = Buffer.allocUnsafe(knownSize + 1);
      for (let size = 0; ; ) {
        const length = readSync(descriptor, bytes, { offset: size });
        if (length === 0) return bytes.subarray(0, size);
        size += length;
        checkFileSize(size);
        if (size === bytes.length) bytes = Buffer.concat([bytes], 2 * size);
      }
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
