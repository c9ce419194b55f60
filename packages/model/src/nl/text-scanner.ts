import { ModelError } from "../errors.ts";
import { CUT_OFF, type Scanner } from "./scanner.ts";

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const HASH = 35;
const ZERO = 48;
const NO_BREAK_SPACE = 160;
/** So many digits always make an exact integer. */
const EXACT_DIGITS = 15;
/** How much of a bad token, and of its line, an error shows. */
const SHOWN_TOKEN = 40;
const SHOWN_LINE = 200;

const REAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const FORTRAN_REAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)d[+-]?\d+$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === NO_BREAK_SPACE;
}

/** Reads the text form, where a record is a line. Empty lines and `#` comments may stand anywhere. */
export class TextScanner implements Scanner {
  private readonly text: string;
  private position = 0;
  private tokenStart = 0;

  constructor(text: string) {
    this.text = text;
    this.skipEmptyLines();
  }

  atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** True when the line has no more tokens. */
  atRecordEnd(): boolean {
    while (isBlank(this.text.charCodeAt(this.position))) this.position++;
    const code = this.text.charCodeAt(this.position);
    return code === NEWLINE || code === HASH || this.atEnd();
  }

  key(): string {
    this.tokenStart = this.position;
    if (this.atEnd()) throw this.error(CUT_OFF);
    return this.text[this.position++];
  }

  integer(): number {
    const value = this.real();
    if (!Number.isInteger(value)) throw this.error(`expected a whole number, found ${this.quoteToken()}`);
    return value;
  }

  real(): number {
    this.skipToken();
    const { text, tokenStart, position } = this;
    // Most tokens are short runs of digits, which need no string of their own.
    let whole = position - tokenStart <= EXACT_DIGITS ? 0 : Number.NaN;
    for (let i = tokenStart; i < position && whole >= 0; i++) {
      const digit = text.charCodeAt(i) - ZERO;
      whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : Number.NaN;
    }
    if (whole >= 0) return whole;
    const token = text.slice(tokenStart, position);
    if (REAL.test(token)) return Number(token);
    if (FORTRAN_REAL.test(token)) return Number(token.replace(/d/i, "e"));
    if (INFINITY.test(token)) return token[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
    throw this.error(`expected a number, found ${this.quoteToken()}${adviceOn(token)}`);
  }

  word(): string {
    this.skipToken();
    return this.text.slice(this.tokenStart, this.position);
  }

  endRecord(): void {
    if (!this.atRecordEnd()) {
      this.skipToken();
      throw this.error(`expected the end of the line, found ${this.quoteToken()}`);
    }
    this.skipEmptyLines();
  }

  error(message: string): ModelError {
    const { text } = this;
    const at = Math.min(this.tokenStart, text.length);
    let line = 1;
    let lineStart = 0;
    for (let i = 0; i < at; i++) {
      if (text.charCodeAt(i) !== NEWLINE) continue;
      line++;
      lineStart = i + 1;
    }
    const [sourceLine] = text.slice(lineStart, lineStart + SHOWN_LINE).split("\n");
    return new ModelError(message, { line, column: at - lineStart + 1, sourceLine });
  }

  private skipEmptyLines(): void {
    const { text } = this;
    while (this.atRecordEnd() && !this.atEnd()) {
      const end = text.charCodeAt(this.position) === NEWLINE ? this.position : text.indexOf("\n", this.position);
      this.position = end < 0 ? text.length : end + 1;
    }
  }

  private skipToken(): void {
    const missing = this.atRecordEnd();
    this.tokenStart = this.position;
    if (missing) throw this.error(this.atEnd() ? CUT_OFF : "the line ends too soon");
    for (; !this.atEnd(); this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code === NEWLINE || code === HASH || isBlank(code)) break;
    }
  }

  private quoteToken(): string {
    return `"${this.text.slice(this.tokenStart, Math.min(this.position, this.tokenStart + SHOWN_TOKEN))}"`;
  }
}

function adviceOn(token: string): string {
  if (/[\u2010-\u2015\u2212]/.test(token)) return ": it has a typographic minus sign, where a plain - belongs";
  if (/\d,\d/.test(token)) return ": it has a decimal comma, where a point belongs";
  return "";
}
