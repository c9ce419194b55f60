import { count, Mistake, type Position } from "../mistake.ts";
import { DECIMAL_COMMA_ADVICE } from "./habits.ts";
import { numberOf, stringOf, type Token } from "./lexer.ts";
import { Records } from "./records.ts";
import type { Scope } from "./scope.ts";
import type { Parser } from "./terms.ts";
import type { Tokens } from "./tokens.ts";
import type { Member, Tuple } from "./tree.ts";

/** A tuple with holes, written `[a, *, *]`. The entries that follow it fill the holes. */
export type Template = readonly (Member | undefined)[];

/** `1,5` and `1.234,5`, or `1,234.5` and `1,000,000`. A longer run such as `1,2,3` is a list. */
const NUMBER_WITH_COMMA =
  /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:[ed][+-]?\d+)?|\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:,\d{3})*,0\d\d(?:,\d{3})*)(?![\w.]|,[\d.+-])/i;
const STATEMENTS = new Set(["set", "param", "var", "let", "fix"]);
/** More characters than any number that is written with commas. */
const LONGEST_NUMBER = 64;

/** Reads the items of a data statement, between which commas mean nothing. */
export class Items {
  readonly tokens: Tokens;
  readonly records: Records;
  private readonly scope: Scope;

  constructor({ tokens, scope }: Parser) {
    this.tokens = tokens;
    this.records = new Records(tokens);
    this.scope = scope;
  }

  /** The position of the next item. */
  position(): Position {
    while (this.tokens.accept(","));
    return this.tokens.peek().at;
  }

  sees(text: string): boolean {
    this.position();
    return this.tokens.sees(text);
  }

  accept(text: string): boolean {
    this.position();
    return this.tokens.accept(text);
  }

  acceptAssignment(): boolean {
    return this.accept(":=") || this.accept("=");
  }

  seesMember(): boolean {
    this.position();
    const { kind } = this.tokens.peek();
    return kind !== "sign" && kind !== "end";
  }

  /** A member between brackets or in a heading, where `1,2` can only be two. */
  member(wanted = "a number or a name"): Member {
    if (!this.seesMember()) throw this.tokens.unexpected(wanted);
    const token = this.tokens.take();
    if (token.kind === "name" && STATEMENTS.has(token.text)) this.refuseStatement(token);
    return token.kind === "number" ? numberOf(token) : token.kind === "string" ? stringOf(token) : token.text;
  }

  /** A member where `1,5` could be one number or two, and either reading might fit. */
  unambiguousMember(wanted?: string): Member {
    const at = this.position();
    const { kind, text } = this.tokens.peek();
    const { tokens } = this;
    if (kind === "number" && tokens.around(at + text.length, 0, 1) === "," && !/\S,$/.test(tokens.around(at, 2, 0))) {
      const written = NUMBER_WITH_COMMA.exec(tokens.around(at, 0, LONGEST_NUMBER))?.[0];
      const advice = "between two numbers, put a space after it; do not group thousands";
      if (written) throw new Mistake(at, `the comma in ${written} is ambiguous: ${DECIMAL_COMMA_ADVICE}; ${advice}`);
    }
    return this.member(wanted);
  }

  members(length: number): Member[] {
    const members: Member[] = [];
    while (members.length < length) members.push(this.unambiguousMember());
    return members;
  }

  /** The places up to the closing bracket, after the opening one. */
  template(closer: string, dimension: number): Template {
    const at = this.position();
    const places: (Member | undefined)[] = [];
    while (!this.accept(closer))
      places.push(this.accept("*") ? undefined : this.member(`a member, "*" or "${closer}"`));
    if (places.length === dimension) return places;
    throw new Mistake(at, `expected ${count(dimension, "place")} between these brackets, but found ${places.length}`);
  }

  /** `(tr)`, or `[tr]` before a table, which AMPL also takes. */
  acceptTranspose(): boolean {
    const { tokens } = this;
    if ((!this.sees("(") && !this.sees("[")) || !tokens.sees("tr", 1)) return false;
    const found = tokens.sees("(") ? tokens.sees(")", 2) : tokens.sees("]", 2) && tokens.sees(":", 3);
    if (found) for (let taken = 0; taken < 3; taken++) tokens.take();
    return found;
  }

  /**
   * Reads a table, and calls `readCell` with the tuple of each cell. Every line of the heading starts
   * with ":" and labels the columns with one place; the labels of a row fill the other holes.
   */
  table(template: Template, transposed: boolean, readCell: (tuple: Tuple) => void): void {
    const at = this.position();
    const heading: Member[][] = [];
    this.accept(":");
    do {
      const labels = [this.member("the label of a column")];
      while (this.seesMember()) labels.push(this.member());
      heading.push(labels);
    } while (this.accept(":"));
    if (!this.acceptAssignment()) throw this.tokens.unexpected('":=" after the heading of the table');
    const rowPlaces = holes(template) - heading.length;
    if (rowPlaces < 0)
      throw new Mistake(at, `this table has more subscripts than the ${holes(template)} that are open`);
    if (heading.some(({ length }) => length !== heading[0].length)) {
      throw new Mistake(at, "the lines of this heading differ in length");
    }
    const columns = heading[0].map((_, j) => heading.map((labels) => labels[j]));
    while (this.seesMember() || this.sees(".")) {
      this.records.read(rowPlaces + columns.length, () => {
        const row = this.members(rowPlaces);
        for (const column of columns) readCell(transposed ? fill(template, column, row) : fill(template, row, column));
      });
    }
  }

  /** Without its `;`, a list would take the next statement's words as members. */
  private refuseStatement({ text, at, startsLine }: Token): void {
    const next = this.tokens.peek().text;
    const isNamed = this.scope.declarations.has(next) && (startsLine || this.tokens.sees(":=", 1));
    if (isNamed || (startsLine && text === "param" && next === ":"))
      throw new Mistake(at, `a ";" is missing before this ${text}`);
  }
}

export function allHoles(dimension: number): Template {
  return Array.from({ length: dimension }, () => undefined);
}

export function holes(template: Template): number {
  return template.filter((place) => place === undefined).length;
}

export function fill(template: Template, members: Tuple, more: Tuple = []): Tuple {
  let next = 0;
  return template.map((place) => place ?? (next < members.length ? members[next++] : more[next++ - members.length]));
}
