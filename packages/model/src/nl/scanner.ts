import { ModelError } from "../errors.ts";

/** The tokens of a .nl file, which are the same in its text and its binary form. */
export interface Scanner {
  /** True when no record is left. */
  atEnd(): boolean;
  /** The character that opens a record. */
  key(): string;
  /** `bytes` is its size in a binary file. */
  integer(bytes?: 2 | 4): number;
  real(): number;
  word(): string;
  /** Leaves a record, of which nothing may remain. */
  endRecord(): void;
  /** An error at the last token. */
  error(message: string): ModelError;
}

/** The message for a file that ends too soon. */
export const CUT_OFF = "the file ends too soon: it may be cut off";

/** An integer from 0 to just below `end`. */
export function readIndex(scanner: Scanner, end: number, what: string): number {
  const index = scanner.integer();
  if (index < 0 || index >= end) throw scanner.error(`there is no ${what} ${index}: the header declares ${end}`);
  return index;
}

/** An integer that is not negative. */
export function readCount(scanner: Scanner): number {
  const count = scanner.integer();
  if (count < 0) throw scanner.error(`expected a count, found ${count}`);
  return count;
}

/** A count that ends its record. */
export function readLastCount(scanner: Scanner): number {
  const count = readCount(scanner);
  scanner.endRecord();
  return count;
}

/** Reads what follows the header of a binary file. */
export class BinaryScanner implements Scanner {
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private position: number;
  private tokenStart: number;

  constructor(bytes: Uint8Array, start: number, littleEndian: boolean) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = littleEndian;
    this.position = start;
    this.tokenStart = start;
  }

  atEnd(): boolean {
    return this.position >= this.view.byteLength;
  }

  key(): string {
    return String.fromCharCode(this.view.getUint8(this.take(1)));
  }

  integer(bytes: 2 | 4 = 4): number {
    const at = this.take(bytes);
    return bytes === 2 ? this.view.getInt16(at, this.littleEndian) : this.view.getInt32(at, this.littleEndian);
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.littleEndian);
    if (Number.isNaN(value)) throw this.error("expected a number, found NaN");
    return value;
  }

  word(): string {
    const length = readCount(this);
    const { buffer, byteOffset } = this.view;
    return new TextDecoder().decode(new Uint8Array(buffer, byteOffset + this.take(length), length));
  }

  endRecord(): void {
    // Binary records follow each other with nothing between them.
  }

  error(message: string): ModelError {
    return new ModelError(`${message} (at byte ${this.tokenStart})`);
  }

  private take(bytes: number): number {
    this.tokenStart = this.position;
    this.position += bytes;
    if (this.position > this.view.byteLength) throw this.error(CUT_OFF);
    return this.tokenStart;
  }
}
