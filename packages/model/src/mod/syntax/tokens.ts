import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position, type Source } from "../mistake.ts";
import { Reading } from "../reading.ts";
import { adviseOnHabit } from "./habits.ts";
import { Lexer, type Mode, type Token } from "./lexer.ts";

/** The parser's view of a text: the tokens ahead, and how deeply the current one is nested. */
export class Tokens {
  readonly reading: Reading;
  /** How many of the tokens taken were the first of a line. */
  lines = 0;
  private readonly lexer: Lexer;
  private readonly ahead: Token[] = [];
  /** The end of the last token taken. */
  private taken: Position;
  private depth = 0;

  constructor(source: Source, reading: Reading = new Reading()) {
    this.reading = reading;
    this.lexer = new Lexer(source, reading);
    this.taken = source.base;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.lexer.next());
    return this.ahead[distance];
  }

  take(): Token {
    const token = this.ahead.shift() ?? this.lexer.next();
    if (token.startsLine) this.lines++;
    if (token.kind !== "end") this.taken = token.at + token.text.length;
    return token;
  }

  sees(text: string, distance = 0): boolean {
    return this.peek(distance).text === text;
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    const found = this.sees(text);
    if (found) this.take();
    return found;
  }

  expect(text: string): Token {
    if (!this.sees(text)) throw this.unexpected(`"${text}"`);
    return this.take();
  }

  expectName(): Token {
    if (this.peek().kind !== "name") throw this.unexpected("a name");
    return this.take();
  }

  /** One or more items with commas between them. */
  list<T>(parseItem: () => T): T[] {
    const items = [parseItem()];
    while (this.accept(",")) items.push(parseItem());
    // A copy has no spare capacity, which would be most of the memory of a short list.
    return items.slice();
  }

  /** The mistake of finding the next token in place of `wanted`. */
  unexpected(wanted: string): Mistake {
    const { kind, text, at } = this.peek();
    if (kind === "end") return new Mistake(this.taken, `expected ${wanted}, but the file ends here`);
    const advice = adviseOnHabit(this.around(at, 2, 0), this.around(at, 0, 2));
    return new Mistake(at, `expected ${wanted}, but found ${kind === "string" ? text : `"${text}"`}${advice}`);
  }

  /** The raw text near a position, for what depends on spacing. */
  around(at: Position, before: number, after: number): string {
    return this.lexer.around(at, before, after);
  }

  setMode(mode: Mode): void {
    if (mode === this.lexer.mode) return;
    this.forgetAhead();
    this.lexer.mode = mode;
  }

  /** Passes the rest of a statement with its `;`, and returns its raw text. */
  skipStatement(): string {
    this.forgetAhead();
    const text = this.lexer.skipStatement();
    this.taken = this.lexer.position;
    if (this.around(this.taken, 0, 1) === ";") this.take();
    return text;
  }

  /** Passes the rest of the current file, and returns it unread. */
  skipFile(): string {
    const { text, base } = this.source;
    const rest = text.slice(this.taken - base);
    this.taken = base + text.length;
    this.forgetAhead();
    return rest;
  }

  /** Takes the name of a file, which may be empty. */
  fileName(): string {
    this.forgetAhead();
    const name = this.lexer.fileName();
    this.taken = this.lexer.position;
    return name;
  }

  /** Where the next token starts, found without reading it. */
  nextPosition(): Position {
    this.forgetAhead();
    this.lexer.skipBlanksAndComments();
    return this.lexer.position;
  }

  /** The text that the last token came from. */
  get source(): Source {
    this.forgetAhead();
    return this.lexer.source;
  }

  /** The state to hand to `rewind`, so as to read again from here. */
  mark(): { taken: Position; depth: number } {
    return { taken: this.taken, depth: this.depth };
  }

  rewind({ taken, depth }: ReturnType<Tokens["mark"]>): void {
    this.taken = taken;
    this.depth = depth;
    this.forgetAhead();
  }

  /** Goes one level deeper, and returns the level to hand to `leave`. */
  enter(): number {
    if (this.depth === MOD_LIMITS.nesting) {
      throw new Mistake(this.peek().at, `the nesting is too deep: the limit is ${MOD_LIMITS.nesting} levels`);
    }
    return this.depth++;
  }

  leave(level: number): void {
    this.depth = level;
  }

  private forgetAhead(): void {
    this.ahead.length = 0;
    this.lexer.moveTo(this.taken);
  }
}
