import { Mistake, type Position, type Source } from "../mistake.ts";
import type { Reading } from "../reading.ts";
import { parseLeniently } from "./after-solve.ts";
import { isCommandWord, parseCommand } from "./commands.ts";
import { parseData } from "./data.ts";
import {
  parseCheck,
  parseConstraint,
  parseObjective,
  parseParam,
  parseSetDeclaration,
  parseVariable,
} from "./declarations.ts";
import type { Scope } from "./scope.ts";
import type { Parser } from "./terms.ts";
import { Tokens } from "./tokens.ts";
import type { Check, Command, Data, Declaration } from "./tree.ts";

/** Statements that name a file, and whether it begins in data mode. Without a name, the first two only set the mode. */
const FILE_STATEMENTS = new Map([
  ["model", false],
  ["data", true],
  ["commands", false],
  ["include", undefined],
]);

/** The statements of one file, and of those that it names. */
export class Script {
  readonly declarations: Declaration[] = [];
  readonly checks: Check[] = [];
  readonly commands: Command[] = [];
  /** Data that follows the first `solve`, and counts all the same. */
  readonly lateData: Data[] = [];
  /** The first `data FILE;`, if the caller's data takes its place, and how many commands come before it. */
  replaced: { file: string; at: Position; index: number } | undefined;
  private readonly scope: Scope;
  private readonly reading: Reading;
  private readonly hasSuppliedData: boolean;
  private hasSeenData = false;
  /** After `reset` or `update`, data is meant for a later solve. */
  private isReset = false;

  constructor(scope: Scope, reading: Reading, hasSuppliedData: boolean) {
    this.scope = scope;
    this.reading = reading;
    this.hasSuppliedData = hasSuppliedData;
  }

  parseFile(source: Source, isDataFile: boolean): this {
    const { scope } = this;
    const parser = { tokens: new Tokens(source, this.reading), scope };
    let inData: boolean | undefined = isDataFile;
    while (inData !== undefined) inData = this.parseStatement(parser, inData);
    return this;
  }

  /** Returns whether data may follow, or nothing at the end of the file. */
  private parseStatement(parser: Parser, inData: boolean): boolean | undefined {
    const { tokens, scope } = parser;
    scope.beginStatement();
    tokens.setMode("model");
    this.hasSeenData ||= inData;
    const [word, next] = this.glance(parser);
    if (word === "") return undefined;
    if (word === "end" && next !== ":") return this.end(parser);
    if (word === ";") return tokens.take() && inData;
    if (this.isData(word, next, inData)) {
      (scope.isSolved ? this.lateData : this.commands).push(parseData(parser));
      return inData;
    }
    const isFileStatement = FILE_STATEMENTS.has(word) && next !== ":" && next !== "{";
    if (isFileStatement && (!scope.isSolved || next === ";")) return this.parseFileStatement(parser, inData);
    this.isReset ||= scope.isSolved && (word === "reset" || word === "update");
    this.commands.push(...parseLeniently(parser, () => this.parseModelStatement(parser)));
    return false; // Any other statement ends a data section.
  }

  /** The next two tokens. What cannot be read here is for the statement's own parser to refuse or to skip. */
  private glance({ tokens }: Parser): string[] {
    const [words, start] = [["?", "?"], tokens.mark()];
    try {
      for (const distance of words.keys()) words[distance] = tokens.peek(distance).text;
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      tokens.rewind(start);
    }
    return words;
  }

  /** After a command has ended a data section, people go on with data for names that are already declared. */
  private isData(word: string, next: string, inData: boolean): boolean {
    if (this.isReset || (word !== "param" && word !== "set" && word !== "var")) return false;
    return inData || (this.hasSeenData && (next === ":" || this.scope.declarations.has(next)));
  }

  /** `end;` closes its own file only. */
  private end({ tokens }: Parser): false {
    const { at } = tokens.take();
    const rest = tokens.skipFile().replace(/#.*|\/\*[\s\S]*?(?:\*\/|$)/g, "");
    if (/[\p{L}\d]/u.test(rest)) this.reading.notify(at, "the text after end is ignored");
    return false;
  }

  private parseFileStatement({ tokens }: Parser, inData: boolean): boolean {
    const { text: word, at } = tokens.take();
    const file = tokens.fileName();
    if (file === "") {
      if (word !== "model" && word !== "data") throw tokens.unexpected(`the name of a file after ${word}`);
      return word === "data";
    }
    if (/^[($]/.test(file)) throw new Mistake(at, "a computed name of a file is not supported");
    if (word === "data" && this.hasSuppliedData && !this.replaced) {
      this.replaced = { file, at, index: this.commands.length };
      this.hasSeenData = true;
    } else this.parseFile(this.reading.open(file, at, tokens.source), FILE_STATEMENTS.get(word) ?? inData);
    return word === "include" && inData;
  }

  private parseModelStatement(parser: Parser): Command[] {
    const { tokens, scope } = parser;
    const { text, at } = tokens.peek();
    const isVoid = text === "check" || (text === "reset" && scope.declarations.size === 0);
    if ((isVoid && tokens.sees(";", 1)) || (text === "reset" && /^options?$/.test(tokens.peek(1).text))) {
      tokens.skipStatement();
      return [];
    }
    if (tokens.accept("check")) {
      const check = parseCheck(parser, at);
      if (scope.isSolved) return [{ kind: "check", at, check }];
      this.checks.push(check);
      return [];
    }
    const declaration = parseDeclaration(parser);
    if (!declaration) return parseCommand(parser);
    for (const { declaration: mentioned } of scope.mentions) {
      if (mentioned.dependents.at(-1) !== declaration) mentioned.dependents.push(declaration);
    }
    if (scope.isSolved) return [{ kind: "declare", at, declaration }];
    this.declarations.push(declaration);
    return [];
  }
}

function parseDeclaration(parser: Parser): Declaration | undefined {
  const { tokens } = parser;
  if (tokens.accept("param")) return parseParam(parser);
  if (tokens.accept("set")) return parseSetDeclaration(parser);
  if (tokens.accept("var")) return parseVariable(parser);
  if (tokens.accept("minimize")) return parseObjective(parser, false);
  if (tokens.accept("maximize")) return parseObjective(parser, true);
  if (tokens.accept("s.t.")) return parseConstraint(parser);
  if (tokens.accept("subject") || tokens.accept("subj")) {
    tokens.expect("to");
    return parseConstraint(parser);
  }
  // `subject to` may be left out.
  const { kind, text } = tokens.peek();
  if (kind !== "name" || isCommandWord(text)) return undefined;
  const afterAlias = tokens.peek(1).kind === "string" ? 2 : 1;
  return tokens.sees(":", afterAlias) || tokens.sees("{", afterAlias) ? parseConstraint(parser) : undefined;
}
