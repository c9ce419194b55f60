// The one way in for files of every format: from a path or from standard input, packed or not.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { checkFileSize, decodeText, LIMITS } from "@karush/model/internal";
import { InputError } from "../errors.ts";
import { attempt, extensionOf, STANDARD_INPUT, whenReady } from "./files.ts";

export interface Input {
  /** The extension in lower case. A file without one has that of the format which its first lines show. */
  format: string;
  contents: Uint8Array;
}

const GZIP_MARK = "\x1f\x8b";
const OTHER_ARCHIVES = { zip: "PK\x03\x04", bzip2: "BZh91AY", xz: "\xfd7zXZ", zstd: "(\xb5/\xfd" };
/** Enough to get past the comments at the top of a file. */
const SAMPLE_BYTES = 2 ** 16;
const FIRST_LINES: [format: string, pattern: RegExp][] = [
  [".json", /^\s*\{/],
  [".nl", /^\s*[gb](?:[\d \t].*)?\n\s*\d+\s+\d+\s+\d/],
  [".mps", /^(?:\s*\*.*\n)*\s*(?:NAME|ROWS|OBJSENSE)\b[^:;\n]*\n/i],
];

export function readInput(file: string): Input {
  const contents = readBytes(file);
  return { format: extensionOf(file) || recognise(contents), contents };
}

function recognise(contents: Uint8Array): string {
  const sample = decodeText(contents.subarray(0, SAMPLE_BYTES));
  return FIRST_LINES.find(([, pattern]) => pattern.test(sample))?.[0] ?? ".mod";
}

/** The contents of a file, unpacked if gzip has packed them, whatever its name. */
export function readBytes(file: string): Uint8Array {
  return attempt("read", file, () => {
    if (file === STANDARD_INPUT) return unpack(readStandardInput());
    const descriptor = openSync(file, "r");
    try {
      return unpack(readToEnd(descriptor));
    } finally {
      closeSync(descriptor);
    }
  });
}

let isStandardInputSpent = false;

function readStandardInput(): Buffer {
  if (isStandardInputSpent) throw new InputError("standard input can be read only once");
  isStandardInputSpent = true;
  return readToEnd(0);
}

/** The size is checked before the file is in memory, and again on the way: a pipe has none, and may never end. */
function readToEnd(descriptor: number): Buffer {
  const knownSize = fstatSync(descriptor).size;
  checkFileSize(knownSize);
  // With a byte to spare, the read that finds the end needs no larger buffer.
  let bytes = Buffer.allocUnsafe(knownSize + 1);
  for (let size = 0; ; ) {
    const length = readWhenReady(descriptor, bytes, size);
    if (length === 0) return bytes.subarray(0, size);
    size += length;
    checkFileSize(size);
    if (size === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * size, LIMITS.fileSize + 1));
  }
}

/** A pipe that another process has made non-blocking fails while it is empty. */
function readWhenReady(descriptor: number, bytes: Buffer, offset: number): number {
  try {
    return whenReady(() => readSync(descriptor, bytes, { offset }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EOF") return 0; // How Windows ends a pipe.
    throw error;
  }
}

function unpack(bytes: Buffer): Uint8Array {
  const start = bytes.toString("latin1", 0, 8);
  const archive = Object.entries(OTHER_ARCHIVES).find(([, mark]) => start.startsWith(mark))?.[0];
  if (archive) throw new InputError(`the file is packed by ${archive}; unpack it, or pack it with gzip`);
  if (!start.startsWith(GZIP_MARK)) return bytes;
  // Loaded only now, since it brings Node's streams with it.
  const { gunzipSync }: typeof import("node:zlib") = createRequire(import.meta.url)("node:zlib");
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileSize, chunkSize: 2 ** 20 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") checkFileSize(Infinity);
    throw new InputError(`the gzip file is damaged: ${message}`);
  }
}
