import { LIMITS } from "../../limits.ts";
import { Mistake, type Position, type Source } from "../mistake.ts";
import { adviseOnHabit } from "./habits.ts";
import { Lexer, type Mode, type Token } from "./lexer.ts";

/** The parser's view of a text: the tokens ahead, and how deeply the current one is nested. */
export class Tokens {
  private readonly lexer: Lexer;
  private readonly ahead: Token[] = [];
  /** The end of the last token taken. */
  private taken: Position;
  private depth = 0;

  constructor(source: Source) {
    this.lexer = new Lexer(source);
    this.taken = source.base;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.lexer.next());
    return this.ahead[distance];
  }

  take(): Token {
    const token = this.ahead.shift() ?? this.lexer.next();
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
    const advice = adviseOnHabit(this.lexer.slice(at - 2, at), this.lexer.slice(at, at + 2));
    return new Mistake(at, `expected ${wanted}, but found ${kind === "string" ? text : `"${text}"`}${advice}`);
  }

  /** The raw text near a position, for what depends on spacing. */
  slice(from: Position, to: Position): string {
    return this.lexer.slice(from, to);
  }

  /** Counts what a short form stands for, such as the subscripts of a cell, against the limit on tokens. */
  countImplied(tokens: number): void {
    this.lexer.count(tokens);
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
    this.accept(";");
    return text;
  }

  /** Goes one level deeper, and returns the level to hand to `leave`. */
  enter(): number {
    if (this.depth === LIMITS.modNesting) {
      throw new Mistake(this.peek().at, `the nesting is too deep: the limit is ${LIMITS.modNesting} levels`);
    }
    return this.depth++;
  }

  leave(level: number): void {
    this.depth = level;
  }

  private forgetAhead(): void {
    this.ahead.length = 0;
    this.lexer.position = this.taken;
  }
}
