import { asReals, type Int, ints } from "../portable/prelude.ts";
import { CUT_OFF, NlFault } from "./fault.ts"; // JavaScript only

/** The tokens of a .nl file, which are the same in its text and its binary form. */
export abstract class Scanner {
  position: Int;
  protected readonly bytes: Uint8Array;
  protected tokenStart: Int;

  constructor(bytes: Uint8Array, start: Int) {
    this.bytes = bytes;
    this.position = start;
    this.tokenStart = start;
  }

  /** `size` is its number of bytes in a binary file. */
  abstract integer(size: Int): Int;
  abstract real(): number;
  /** Passes a word, which `isWord` can then compare. */
  abstract word(): void;
  /** Leaves a record, of which nothing may remain. */
  abstract endRecord(): void;

  /** True when no record is left. */
  atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  /** The code of the character that opens a record. */
  key(): Int {
    this.tokenStart = this.position;
    if (this.atEnd()) throw this.fault(CUT_OFF);
    return this.bytes[this.position++];
  }

  isWord(word: string): boolean {
    if (this.position - this.tokenStart !== word.length) return false;
    for (let k = 0; k < word.length; k++) if (this.bytes[this.tokenStart + k] !== word.charCodeAt(k)) return false;
    return true;
  }

  /** An integer from 0 to just below `end`. */
  index(end: Int, what: string): Int {
    const index = this.integer(4);
    if (index < 0 || index >= end) throw this.fault(`there is no ${what} ${index}: the header declares ${end}`);
    return index;
  }

  /** An integer that is not negative. */
  count(): Int {
    const count = this.integer(4);
    if (count < 0) throw this.fault(`expected a count, found ${count}`);
    return count;
  }

  /** A count that ends its record. */
  lastCount(): Int {
    const count = this.count();
    this.endRecord();
    return count;
  }

  /** A mistake at the last token. */
  fault(message: string): NlFault {
    return new NlFault(message, this.tokenStart, this.position);
  }

  /** The last token is not what belongs there. */
  unexpected(wanted: string): NlFault {
    return new NlFault(`expected ${wanted}`, this.tokenStart, this.position, true);
  }
}

/** Reads what follows the header of a binary file. */
export class BinaryScanner extends Scanner {
  private readonly littleEndian: boolean;
  private readonly words: Int32Array = ints(2);
  private readonly number: Float64Array = asReals(this.words);

  constructor(bytes: Uint8Array, start: Int, littleEndian: boolean) {
    super(bytes, start);
    this.littleEndian = littleEndian;
  }

  integer(size: Int): Int {
    const spareBits = 32 - 8 * size;
    return (this.bitsAt(this.take(size), size) << spareBits) >> spareBits;
  }

  real(): number {
    const at = this.take(8);
    this.words[this.littleEndian ? 0 : 1] = this.bitsAt(at, 4);
    this.words[this.littleEndian ? 1 : 0] = this.bitsAt(at + 4, 4);
    if (Number.isNaN(this.number[0])) throw this.fault("expected a number, found NaN");
    return this.number[0];
  }

  word(): void {
    this.take(this.count());
  }

  endRecord(): void {
    // Binary records follow each other with nothing between them.
  }

  private take(size: Int): Int {
    this.tokenStart = this.position;
    if (size > this.bytes.length - this.position) throw this.fault(CUT_OFF);
    this.position += size;
    return this.tokenStart;
  }

  private bitsAt(at: Int, size: Int): Int {
    let bits: Int = 0;
    for (let k = 0; k < size; k++) bits = (bits << 8) | this.bytes[this.littleEndian ? at + size - 1 - k : at + k];
    return bits;
  }
}
