import { numberAt } from "../portable/host.ts";
import { type Int, toInt } from "../portable/prelude.ts";
import { EXACT_DIGITS, nearestDouble } from "../text/decimal.ts";
import { CUT_OFF } from "./fault.ts"; // JavaScript only
import { Scanner } from "./scanner.ts";

const Char = {
  tab: 9,
  newline: 10,
  carriageReturn: 13,
  space: 32,
  hash: 35,
  plus: 43,
  minus: 45,
  point: 46,
  zero: 48,
  upperE: 69,
  lowerE: 101,
} as const;

/** So many digits always fit an `Int`. */
const INT_DIGITS: Int = 9;
const MAX_INT: number = 2147483647;

function isBlank(code: Int): boolean {
  return code === Char.space || code === Char.tab;
}

function endsLine(code: Int): boolean {
  return code === Char.newline || code === Char.carriageReturn;
}

function endsToken(code: Int): boolean {
  return endsLine(code) || isBlank(code) || code === Char.hash;
}

function isDigit(code: Int): boolean {
  return code >= Char.zero && code <= Char.zero + 9;
}

/** The end of the text reads as the end of a line. */
function codeAt(bytes: Uint8Array, at: Int): Int {
  return at < bytes.length ? bytes[at] : Char.newline;
}

/** Reads the text form, where a record is a line. Empty lines and `#` comments may stand anywhere. */
export class TextScanner extends Scanner {
  /** True when the line has no more tokens. */
  atRecordEnd(): boolean {
    while (isBlank(codeAt(this.bytes, this.position))) this.position++;
    return endsToken(codeAt(this.bytes, this.position));
  }

  integer(_size: Int): Int {
    const bytes = this.bytes;
    const start = codeAt(bytes, this.position) === Char.space ? this.position + 1 : this.position;
    let whole: Int = 0;
    let at = start;
    let code = codeAt(bytes, at);
    for (; isDigit(code) && at - start < INT_DIGITS; code = codeAt(bytes, ++at)) whole = 10 * whole + code - Char.zero;
    if (at === start || !endsToken(code)) return this.anyInteger();
    this.tokenStart = start;
    this.position = at;
    return whole;
  }

  real(): number {
    this.startToken();
    let value = this.plainDecimal();
    if (!Number.isNaN(value)) return value;
    this.position = this.tokenStart;
    this.word();
    value = numberAt(this.bytes, this.tokenStart, this.position);
    if (Number.isNaN(value)) throw this.unexpected("a number");
    return value;
  }

  word(): void {
    this.startToken();
    while (!endsToken(codeAt(this.bytes, this.position))) this.position++;
  }

  endRecord(): void {
    const at = this.position;
    if (codeAt(this.bytes, at) === Char.newline && codeAt(this.bytes, at + 1) > Char.hash) this.position = at + 1;
    else if (this.atRecordEnd()) this.skipEmptyLines();
    else {
      this.word();
      throw this.unexpected("the end of the line");
    }
  }

  skipEmptyLines(): void {
    const bytes = this.bytes;
    let at = this.position;
    while (at < bytes.length && endsToken(bytes[at])) {
      if (bytes[at] !== Char.hash) at++;
      else while (!endsLine(codeAt(bytes, at))) at++;
    }
    this.position = at;
  }

  private startToken(): void {
    const isMissing = this.atRecordEnd();
    this.tokenStart = this.position;
    if (isMissing) throw this.fault(this.atEnd() ? CUT_OFF : "the line ends too soon");
  }

  private anyInteger(): Int {
    const value = this.real();
    if (!Number.isInteger(value)) throw this.unexpected("a whole number");
    if (Math.abs(value) > MAX_INT) throw this.unexpected("a whole number of at most 31 bits");
    return toInt(value);
  }

  /** Reads a number as programs write it, without making a string of it. It gives NaN for anything else. */
  private plainDecimal(): number {
    const bytes = this.bytes;
    const isNegative = bytes[this.position] === Char.minus;
    const start = isNegative ? this.position + 1 : this.position;
    let head: number = 0;
    let tail: number = 0;
    let digits: Int = 0;
    let point: Int = -1;
    let at = start;
    for (
      let code = codeAt(bytes, at);
      isDigit(code) || (code === Char.point && point < 0);
      code = codeAt(bytes, ++at)
    ) {
      const digit: number = code - Char.zero;
      if (code === Char.point) point = at;
      else if (digits < EXACT_DIGITS) head = 10 * head + digit;
      else tail = 10 * tail + digit;
      if (code !== Char.point && head > 0) digits++;
    }
    if (at - start === (point < 0 ? 0 : 1) || digits > 2 * EXACT_DIGITS) return Number.NaN;
    this.position = at;
    const power = this.exponent() - (point < 0 ? 0 : at - point - 1);
    if (!endsToken(codeAt(bytes, this.position))) return Number.NaN;
    const size = nearestDouble(head, tail, digits > EXACT_DIGITS ? digits - EXACT_DIGITS : 0, power);
    return isNegative ? -size : size;
  }

  /** Passes an exponent of up to three digits, if one is next. */
  private exponent(): Int {
    const bytes = this.bytes;
    const mark = codeAt(bytes, this.position);
    if (mark !== Char.lowerE && mark !== Char.upperE) return 0;
    const sign = codeAt(bytes, this.position + 1);
    const start = this.position + (sign === Char.minus || sign === Char.plus ? 2 : 1);
    let power: Int = 0;
    for (let at = start; at < start + 3 && isDigit(codeAt(bytes, at)); at++) {
      power = 10 * power + bytes[at] - Char.zero;
      this.position = at + 1;
    }
    return sign === Char.minus ? -power : power;
  }
}
