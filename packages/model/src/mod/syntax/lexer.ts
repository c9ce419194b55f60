import { Cost } from "../budget.ts";
import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position, type Source, sourceAt } from "../mistake.ts";
import type { Reading } from "../reading.ts";
import { describeStray } from "./characters.ts";

export interface Token {
  kind: "name" | "number" | "string" | "sign" | "end";
  /** As written, with its quotes if it is a string, so that no string is taken for a keyword. */
  text: string;
  at: Position;
  startsLine: boolean;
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
const RARE_BLANK = /[\s\u001a\u200b]/y;
/** Spreadsheets group thousands with a no-break space, which in data would split the number in two. */
const GROUPED_DIGITS = /[\u00a0\u2009\u202f]\d{3}(?!\d)/y;
const PLAIN_TEXT = /[^;'"#/{}]+/y;
/** Nearly all of a large data file, which needs none of the other tests. */
const PLAIN_NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?(?=[ \t\n,;])/y;
/** `include` may be a name too. Within a statement, it reads a file only before something that looks like one's name. */
const INCLUDED_FILE = /[ \t]+(?:"[^"\n]+"|'[^'\n]+'|(?=[^\s;]{0,999}[./\\]\p{L})[\p{L}\d_./\\~][^\s;#]*)/uy;
const FILE_NAME = /"[^"\n]*"|'[^'\n]*'|[^;#\n]*/y;
/** No statement holds these, so a skipped one cannot swallow a data section. */
const NEW_SECTION = /(?:data|end)\s*;/y;
const [TAB, NEWLINE, SPACE, HASH, SLASH, TILDE] = [..."\t\n #/~"].map((character) => character.charCodeAt(0));

/** The value of a number token. Fortran writes its exponents with a D. */
export function numberOf(token: Token): number {
  const value = Number(token.text);
  return Number.isNaN(value) ? Number(token.text.replace(/d/i, "e")) : value;
}

/** The value of a string token, in which a doubled quote stands for one. */
export function stringOf({ text }: Token): string {
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}

function unquoted(name: string): string {
  return /^["']/.test(name) ? name.slice(1, -1) : name;
}

/** Cuts a text, and those that it includes, into tokens: one at a time, since only the parser knows where data begins. */
export class Lexer {
  mode: Mode = "model";
  source: Source;
  private readonly reading: Reading;
  private text: string;
  /** Where in `text` the next token is looked for. */
  private offset = 0;
  private startsLine = true;

  constructor(source: Source, reading: Reading) {
    this.source = source;
    this.text = source.text;
    this.reading = reading;
  }

  next(): Token {
    const { budget } = this.reading;
    for (;;) {
      this.skipBlanksAndComments();
      budget.at = this.position;
      budget.spend(this.mode === "data" ? Cost.dataToken : Cost.token);
      const token = this.scan();
      if (token.text.length > MOD_LIMITS.wordLength) {
        throw new Mistake(token.at, `this ${token.kind} is too long: the limit is ${MOD_LIMITS.wordLength} characters`);
      }
      this.offset += token.text.length;
      this.startsLine = false;
      const included = token.text === "include" ? this.match(INCLUDED_FILE) : undefined;
      if (included) this.include(included, token.at);
      else if (token.kind === "end" && this.source.resume !== undefined) this.moveTo(this.source.resume);
      else return token;
    }
  }

  moveTo(position: Position): void {
    this.source = this.sourceAt(position);
    this.text = this.source.text;
    this.offset = position - this.source.base;
    this.startsLine = this.offset === 0;
  }

  /** Passes the rest of a statement, and returns it unread. It ends before its `;`, or with a block of commands. */
  skipStatement(): string {
    const start = this.offset;
    const { budget } = this.reading;
    for (let depth = 0, holdsCommands = false; ; ) {
      budget.spend(Cost.dataToken);
      this.offset += this.match(PLAIN_TEXT)?.length ?? 0;
      this.skipBlanksAndComments();
      const character = this.text[this.offset];
      if (character === undefined || (depth === 0 && (character === ";" || character === "}"))) break;
      this.offset += character === "'" || character === '"' ? this.scanString().length : 1;
      if (character === "{") depth++;
      if (character !== ";" && character !== "}") continue;
      if (character === ";") holdsCommands = true;
      else if (--depth === 0 && holdsCommands) break;
      this.skipBlanksAndComments();
      if (this.match(NEW_SECTION)) break;
    }
    return this.text.slice(start, this.offset);
  }

  /** What follows `model` or `data`: a file's name up to the `;` or the end of the line, or nothing. */
  fileName(): string {
    this.skipBlanksAndComments();
    const name = this.match(FILE_NAME) ?? "";
    if (this.startsLine && /^(param|set|var)\b[^.]/.test(name)) return "";
    this.offset += name.length;
    return unquoted(name.replace(/\/\*.*?\*\/\s*$/, "").trimEnd());
  }

  /** Some of the text that holds `at`, from `before` characters ahead of that position. */
  around(at: Position, before: number, after: number): string {
    const { text, base } = this.sourceAt(at);
    return text.slice(Math.max(0, at - base - before), at - base + after);
  }

  get position(): Position {
    return this.source.base + this.offset;
  }

  private sourceAt(at: Position): Source {
    const { base, text } = this.source;
    return at >= base && at <= base + text.length ? this.source : sourceAt(at, this.reading.sources);
  }

  private include(written: string, at: Position): void {
    const included = this.reading.open(unquoted(written.trim()), at, this.source);
    included.resume = this.position + written.length;
    this.moveTo(included.base);
  }

  private token(kind: Token["kind"], text: string): Token {
    return { kind, text, at: this.position, startsLine: this.startsLine };
  }

  private scan(): Token {
    const character = this.text[this.offset];
    if (character === undefined) return this.token("end", "");
    if (character === "'" || character === '"') return this.token("string", this.scanString());
    const word = this.mode === "data" ? this.scanDataWord() : this.scanModelWord();
    if (word) return word;
    const sign = this.match(SIGN);
    if (sign) return this.token("sign", sign);
    throw new Mistake(this.position, describeStray(String.fromCodePoint(this.text.codePointAt(this.offset) ?? 0)));
  }

  private scanModelWord(): Token | undefined {
    const name = this.match(NAME);
    if (name) return this.token("name", name);
    const number = this.match(NUMBER);
    return number ? this.token("number", number) : undefined;
  }

  private scanDataWord(): Token | undefined {
    const plain = this.match(PLAIN_NUMBER);
    if (plain) return this.token("number", plain);
    const text = this.match(DATA_WORD);
    if (!text) return undefined;
    const at = this.position;
    if (/^\w*\.\.\w*$/.test(text))
      throw new Mistake(at, "data cannot hold a range; list the members, or define the set in the model");
    if (!DATA_NUMBER.test(text)) return this.token(text === "." ? "sign" : "name", text);
    if (/^[+-]?\d{1,3}$/.test(text) && this.match(GROUPED_DIGITS, this.offset + text.length)) {
      throw new Mistake(at, "a no-break space follows these digits; remove it, or type a plain space between numbers");
    }
    return this.token("number", text);
  }

  private scanString(): string {
    const { text, offset: start } = this;
    for (let i = start + 1; i < text.length && text[i] !== "\n"; i++) {
      if (text[i] === "\\" && text[i + 1] === "\n") i++;
      else if (text[i] === text[start] && text[++i] !== text[start]) return text.slice(start, i);
    }
    throw new Mistake(this.position, `this string has no closing ${text[start]} on its line`);
  }

  skipBlanksAndComments(): void {
    const { text } = this;
    while (this.offset < text.length) {
      const code = text.charCodeAt(this.offset);
      if (code === NEWLINE) this.startsLine = true;
      if (code === SPACE || code === NEWLINE || code === TAB) this.offset++;
      else if (code === HASH) {
        const end = text.indexOf("\n", this.offset);
        this.offset = end < 0 ? text.length : end;
      } else if (code === SLASH && text[this.offset + 1] === "*") {
        const end = text.indexOf("*/", this.offset + 2);
        if (end < 0) throw new Mistake(this.position, "this comment has no closing */");
        this.offset = end + 2;
      } else if ((code < SPACE || code > TILDE) && this.match(RARE_BLANK)) this.offset++;
      else return;
    }
  }

  private match(pattern: RegExp, start: number = this.offset): string | undefined {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? this.text.slice(start, pattern.lastIndex) : undefined;
  }
}
