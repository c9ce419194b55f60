import { tooMany } from "../../limits.ts";
import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position, type Source } from "../mistake.ts";
import { describeStray } from "./characters.ts";

export interface Token {
  kind: "name" | "number" | "string" | "sign" | "end";
  /** As written, with its quotes if it is a string, so that no string is taken for a keyword. */
  text: string;
  at: Position;
}

/** Data has words of its own: `-1.5` is one number there, and `New-York` or `18REG` one name. */
export type Mode = "model" | "data";

// Modifier letters (Lm) are left out, because the circumflex that a PDF has for ^ is one.
const LETTER = String.raw`\p{Lu}\p{Ll}\p{Lt}\p{Lo}_`;
const NAME = new RegExp(String.raw`s\.t\.|[${LETTER}][${LETTER}\p{M}\d]{0,${MOD_LIMITS.wordLength}}`, "uy");
const DATA_WORD = new RegExp(String.raw`[${LETTER}\p{M}\d.+\-]{1,${MOD_LIMITS.wordLength + 1}}`, "uy");
/** The point of `1..n` belongs to the range. */
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[ed][+-]?\d+)?/iy;
const DATA_NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?|Infinity)$/;
const SIGN = /<==>|==>|<==|:=|<=|>=|==|!=|<>|<<|>>|\*\*|\.\.|&&|\|\||[-+*/^<>=!&:;,.()[\]{}]/y;
/** Ctrl-Z ends some files from DOS, and a zero-width space comes with text from the web. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z is meant
const BLANKS = /[\s\u001a\u200b]+/y;
/** Spreadsheets group thousands with a no-break space, which in data would split the number in two. */
const GROUPED_DIGITS = /[\u00a0\u2009\u202f]\d{3}(?!\d)/y;
const PLAIN_TEXT = /[^;'"#/]+/y;

/** The value of a number token. Fortran writes its exponents with a D. */
export function numberOf(token: Token): number {
  const value = Number(token.text);
  return Number.isNaN(value) ? Number(token.text.replace(/d/i, "e")) : value;
}

/** The value of a string token, in which a doubled quote stands for one. */
export function stringOf({ text }: Token): string {
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}

/** Cuts a text into tokens, one at a time, since only the parser knows where data begins. */
export class Lexer {
  mode: Mode = "model";
  /** Where the next token is looked for. */
  position: Position;
  private readonly text: string;
  private readonly base: Position;
  private tokens = 0;

  constructor({ text, base }: Source) {
    this.text = text;
    this.base = base;
    this.position = base;
  }

  next(): Token {
    this.skipBlanksAndComments();
    const at = this.position;
    this.count(1);
    const token = this.scan(at);
    if (token.text.length > MOD_LIMITS.wordLength) {
      throw new Mistake(at, `this ${token.kind} is too long: the limit is ${MOD_LIMITS.wordLength} characters`);
    }
    this.position += token.text.length;
    return token;
  }

  /** Passes the rest of a statement, up to its `;` or the end of the text, and returns it unread. */
  skipStatement(): string {
    const start = this.position;
    for (;;) {
      this.count(1);
      this.position += this.match(PLAIN_TEXT)?.length ?? 0;
      this.skipBlanksAndComments();
      const character = this.text[this.position - this.base];
      if (character === undefined || character === ";") return this.slice(start, this.position);
      this.position += character === "'" || character === '"' ? this.scanString().length : 1;
    }
  }

  slice(from: Position, to: Position): string {
    return this.text.slice(Math.max(0, from - this.base), to - this.base);
  }

  /** Counts tokens against their limit, also those that the text only implies. */
  count(tokens: number): void {
    this.tokens += tokens;
    if (this.tokens > MOD_LIMITS.tokens) {
      throw new Mistake(this.position, tooMany("names, numbers and signs in one file", MOD_LIMITS.tokens));
    }
  }

  private scan(at: Position): Token {
    const code = this.text.codePointAt(at - this.base);
    if (code === undefined) return { kind: "end", text: "", at };
    const character = String.fromCodePoint(code);
    if (character === "'" || character === '"') return { kind: "string", text: this.scanString(), at };
    const word = this.mode === "data" ? this.scanDataWord(at) : this.scanModelWord(at);
    if (word) return word;
    const sign = this.match(SIGN);
    if (sign) return { kind: "sign", text: sign, at };
    throw new Mistake(at, describeStray(character));
  }

  private scanModelWord(at: Position): Token | undefined {
    const name = this.match(NAME);
    if (name) return { kind: "name", text: name, at };
    const number = this.match(NUMBER);
    return number ? { kind: "number", text: number, at } : undefined;
  }

  private scanDataWord(at: Position): Token | undefined {
    const text = this.match(DATA_WORD);
    if (!text) return undefined;
    if (/^\w*\.\.\w*$/.test(text))
      throw new Mistake(at, "data cannot hold a range; list the members, or define the set in the model");
    if (!DATA_NUMBER.test(text)) return { kind: text === "." ? "sign" : "name", text, at };
    if (/^[+-]?\d{1,3}$/.test(text) && this.match(GROUPED_DIGITS, at + text.length)) {
      throw new Mistake(at, "a no-break space follows these digits; remove it, or type a plain space between numbers");
    }
    return { kind: "number", text, at };
  }

  private scanString(): string {
    const { text } = this;
    const start = this.position - this.base;
    for (let i = start + 1; i < text.length && text[i] !== "\n"; i++) {
      if (text[i] === "\\" && text[i + 1] === "\n") i++;
      else if (text[i] === text[start] && text[++i] !== text[start]) return text.slice(start, i);
    }
    throw new Mistake(this.position, `this string has no closing ${text[start]} on its line`);
  }

  private skipBlanksAndComments(): void {
    const { text, base } = this;
    for (;;) {
      this.position += this.match(BLANKS)?.length ?? 0;
      const offset = this.position - base;
      if (text[offset] === "#") {
        const end = text.indexOf("\n", offset);
        this.position = base + (end < 0 ? text.length : end);
      } else if (text[offset] === "/" && text[offset + 1] === "*") {
        const end = text.indexOf("*/", offset + 2);
        if (end < 0) throw new Mistake(this.position, "this comment has no closing */");
        this.position = base + end + 2;
      } else return;
    }
  }

  private match(pattern: RegExp, at: Position = this.position): string | undefined {
    const start = at - this.base;
    pattern.lastIndex = start;
    return pattern.test(this.text) ? this.text.slice(start, pattern.lastIndex) : undefined;
  }
}
