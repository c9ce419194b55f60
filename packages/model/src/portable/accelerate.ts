import { BINARY } from "./binary.generated.ts";
import { applyOperator, numberAt } from "./host.ts";
import { compileOnce, createMemory } from "./webassembly.ts";

/** The functions that assembly/build.ts exports. Each takes one record and returns another. */
type Entry = "readSegments" | "layOut" | "layOutHessian";
type Exports = Record<Entry | "record" | "ints" | "bytes", (argument: number) => number>;
type Field = number | Int32Array | Float64Array | Uint8Array | object;

/** Below this many bytes of work space, JavaScript is done before a WebAssembly instance would be ready. */
const MIN_BYTES = 2 ** 15;
/** All that a memory can address, less its first page. */
const MAX_BYTES = 2 ** 32 - 2 ** 17;
/** Each retry has so many times the memory. */
const GROWTH = 8;
/** AssemblyScript's typed array is three words: its buffer, the address of its items, and their size in bytes. */
const ITEMS = 1;
const BYTE_LENGTH = 2;

const compiled = /* @__PURE__ */ compileOnce(BINARY);

/**
 * Runs a portable function as WebAssembly, which unlike JavaScript is quick from its first call. `input` and `output`
 * are instances of its argument's and its result's classes, whose fields are integers, typed arrays or such records.
 *
 * It returns `output`, whose arrays are views of a memory of its own: copy those that are kept. It returns nothing where
 * the JavaScript must run instead: for a small task, without WebAssembly, when `bytes` were too few even after so
 * many `retries` with more, and on any `throw`.
 */
export function accelerate<T extends object>(
  entry: Entry,
  input: object,
  output: T,
  bytes: number,
  retries = 0,
): T | undefined {
  const module = bytes >= MIN_BYTES ? compiled() : undefined;
  const memory = module && createMemory(Math.min(bytes, MAX_BYTES));
  if (!module || !memory) return undefined;
  const numberBetween = (start: number, end: number): number => numberAt(new Uint8Array(memory.buffer), start, end);
  const instance = new WebAssembly.Instance(module, { env: { memory }, host: { applyOperator, numberBetween } });
  const exports = instance.exports as Exports;
  const words = new Uint32Array(memory.buffer);
  try {
    return readRecord(words, exports[entry](writeRecord(exports, words, input)), output);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return retries > 0 && bytes < MAX_BYTES ? accelerate(entry, input, output, GROWTH * bytes, retries - 1) : undefined;
  }
}

/** Fields lie in the order of their declaration, in both languages. */
function writeRecord(exports: Exports, words: Uint32Array, record: object): number {
  const fields: Field[] = Object.values(record);
  const address = exports.record(fields.length);
  for (const [k, field] of fields.entries()) words[(address >>> 2) + k] = writeField(exports, words, field);
  return address;
}

function writeField(exports: Exports, words: Uint32Array, field: Field): number {
  if (typeof field === "number") return field;
  if (!ArrayBuffer.isView(field)) return writeRecord(exports, words, field);
  const array = field instanceof Int32Array ? exports.ints(field.length) : exports.bytes(field.byteLength);
  const source = new Uint8Array(field.buffer, field.byteOffset, field.byteLength);
  new Uint8Array(words.buffer, words[(array >>> 2) + ITEMS], field.byteLength).set(source);
  return array;
}

function readRecord<T extends object>(words: Uint32Array, address: number, record: T): T {
  for (const [k, [name, blank]] of Object.entries(record).entries()) {
    Reflect.set(record, name, readField(words, words[(address >>> 2) + k], blank));
  }
  return record;
}

function readField(words: Uint32Array, word: number, blank: Field): Field {
  if (typeof blank === "number") return word | 0;
  if (!ArrayBuffer.isView(blank)) return readRecord(words, word, blank);
  const Type = blank.constructor as Int32ArrayConstructor;
  const array = word >>> 2;
  return new Type(words.buffer, words[array + ITEMS], words[array + BYTE_LENGTH] / Type.BYTES_PER_ELEMENT);
}
