import { ModelError } from "../errors.ts";
import { lineAt } from "../text/lines.ts";
import { numberIn, TYPOGRAPHIC_MINUS } from "../text/numbers.ts";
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
    const value = numberIn(token);
    if (!Number.isNaN(value)) return value;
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
    const { line, start } = lineAt(text, at);
    const [sourceLine] = text.slice(start, start + SHOWN_LINE).split("\n");
    return new ModelError(message, { line, column: at - start + 1, sourceLine });
  }

  private skipEmptyLines(): void {
    const { text } = this;
    let at = this.position;
    for (let inComment = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE || code === HASH) inComment = code === HASH;
      else if (!inComment && !isBlank(code)) break;
    }
    this.position = at;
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
  if (TYPOGRAPHIC_MINUS.test(token)) return ": it has a typographic minus sign, where a plain - belongs";
  if (/\d,\d/.test(token)) return ": it has a decimal comma, where a point belongs";
  return "";
}
