import { Mistake, type Position } from "../mistake.ts";
import { parseLeniently } from "./after-solve.ts";
import { parseCondition, parseSet, parseValue } from "./expressions.ts";
import { parseHint } from "./hints.ts";
import { parseIndexing, parseOptionalIndexing } from "./indexing.ts";
import { parseSubscripts } from "./primaries.ts";
import { describeKind } from "./scope.ts";
import { suggest } from "./spelling.ts";
import type { Parser } from "./terms.ts";
import type { Branch, Command, Declaration, Expression, Target } from "./tree.ts";

/** They print, or set AMPL's own options, and leave the model as it is. */
const WITHOUT_EFFECT = new Set(
  "display _display csvdisplay print printf option options expand solexpand show xref write close".split(" "),
);

/** Statements of AMPL that would change the model in a way that we do not follow, with the reason to give. */
const UNSUPPORTED: ReadonlyMap<string, string> = new Map(
  [
    ["function load", "imported functions are not supported"],
    ["node arc", "network declarations are not supported; write variables and constraints"],
    ["read table solution", "reading values from other files is not supported; put them in a data file"],
    ["shell cd call remove", "a model cannot run programs or change files"],
    ["problem environ", "named problems are not supported; use drop and fix"],
    ["reset update delete purge redeclare", "declarations and data cannot be taken back; use let"],
  ].flatMap(([words, reason]) => words.split(" ").map((word): [string, string] => [word, reason])),
);

const DECLARING = "param set var minimize maximize subject s.t. check data model commands include".split(" ");
const KEYWORDS = [
  ...DECLARING,
  ..."let fix unfix drop restore suffix for repeat if solve display printf option end".split(" "),
];

/** Whether a statement that starts with this word is a command, and not a constraint without its `subject to`. */
export function isCommandWord(word: string): boolean {
  return KEYWORDS.includes(word) || WITHOUT_EFFECT.has(word) || UNSUPPORTED.has(word) || word === "objective";
}

/** One command, as a list that is empty when it has no effect. */
export function parseCommand(parser: Parser): Command[] {
  const { tokens, scope } = parser;
  if (tokens.accept(";")) return [];
  if (tokens.peek().kind !== "name") throw tokens.unexpected("a statement");
  const { text, at } = tokens.take();
  if (WITHOUT_EFFECT.has(text)) {
    tokens.skipStatement();
    return [];
  }
  const outer = tokens.enter();
  const command = scope.nested(() => parseAfterKeyword(parser, text, at));
  tokens.leave(outer);
  return command ? [command] : [];
}

function parseAfterKeyword(parser: Parser, word: string, at: Position): Command | undefined {
  switch (word) {
    case "let":
      return parseLet(parser, at);
    case "fix":
    case "unfix": {
      const target = parseTarget(parser, ["variable"], word);
      const value = parser.tokens.accept(":=") ? parseValue(parser) : undefined;
      return finish(parser, { kind: word, at, ...target, value });
    }
    case "drop":
    case "restore":
      return finish(parser, { kind: word, at, ...parseTarget(parser, ["constraint", "objective"], word) });
    case "objective":
      return finish(parser, { kind: word, at, ...parseTarget(parser, ["objective"], word) });
    case "for":
    case "repeat":
      return parseLoop(parser, word, at);
    case "if":
      return parseIf(parser, at);
    case "break":
    case "continue":
      return parseJump(parser, word, at);
    case "solve":
    case "quit":
    case "exit":
      return parseSolve(parser, at);
    case "suffix":
      parser.tokens.skipStatement();
      return undefined;
    default:
      throw new Mistake(at, describeUnknown(word));
  }
}

/** `solve NAME;` chooses an objective too. */
function parseSolve(parser: Parser, at: Position): Command {
  const { tokens, scope } = parser;
  const names = scope.declarations.get(tokens.peek().text)?.kind === "objective";
  const objective = names ? parseTarget(parser, ["objective"], "objective") : undefined;
  tokens.skipStatement();
  if (scope.loops.length > 0) scope.laterChange ??= at;
  scope.isSolved = true;
  return { kind: "solve", at, objective };
}

function describeUnknown(word: string): string {
  const reason = UNSUPPORTED.get(word);
  if (reason) return `${word}: ${reason}`;
  if (DECLARING.includes(word)) return `${word} cannot stand inside for, repeat or if`;
  return `no statement starts with ${word}${suggest(word, KEYWORDS)}`;
}

/** The last command in braces needs no `;`. */
function finish<T extends Command | undefined>({ tokens }: Parser, command: T): T {
  if (!tokens.sees("}")) tokens.expect(";");
  return command;
}

function parseTarget<Kind extends Declaration["kind"]>(
  parser: Parser,
  kinds: Kind[],
  word: string,
): Target<Declaration & { kind: Kind }> {
  const { tokens, scope } = parser;
  const indexing = parseOptionalIndexing(parser);
  const name = tokens.expectName();
  const { text, at } = name;
  const declaration = scope.find(name);
  const fits = (found: Declaration): found is Declaration & { kind: Kind } => kinds.some((kind) => kind === found.kind);
  if (declaration.kind !== "objective" && declaration.kind !== "constraint" && declaration.definition?.final) {
    throw new Mistake(at, `${word} cannot change ${text}, which its declaration defines; declare it with default`);
  }
  if (!fits(declaration))
    throw new Mistake(at, `${word} does not apply to ${text}, which is ${describeKind(scope.find(name))}`);
  const isWhole = word !== "let" && word !== "objective" && !tokens.sees("[");
  const subscripts = isWhole ? [] : parseSubscripts(parser, declaration, at);
  return { indexing, target: { at, declaration, subscripts } };
}

function parseLet(parser: Parser, at: Position): Command | undefined {
  const { indexing, target } = parseTarget(parser, ["param", "variable", "set", "constraint", "objective"], "let");
  const { declaration } = target;
  if (parser.tokens.accept(".")) {
    parseHint(parser);
    return finish(parser, undefined);
  }
  if (declaration.kind === "objective")
    throw new Mistake(target.at, `let does not apply to the objective ${declaration.name}`);
  parser.tokens.expect(":=");
  if (declaration.kind === "set") {
    const value = parseSet(parser, declaration.dimension);
    return finish(parser, { kind: "let set", at, indexing, target: { ...target, declaration }, value });
  }
  const value = parseValue(parser);
  // On a constraint it starts the dual, which is a hint that leaves the model as it is.
  if (declaration.kind === "constraint") return finish(parser, undefined);
  return finish(parser, { kind: "let", at, indexing, target: { ...target, declaration }, value });
}

function parseBody(parser: Parser): Command[] {
  const { tokens } = parser;
  if (!tokens.accept("{")) return parseCommand(parser);
  const body: Command[] = [];
  while (!tokens.accept("}")) {
    if (tokens.peek().kind === "end") throw tokens.unexpected('"}"');
    body.push(...parseLeniently(parser, () => parseCommand(parser)));
  }
  return body;
}

function parseLoop(parser: Parser, kind: "for" | "repeat", at: Position): Command {
  const { tokens, scope } = parser;
  const hasLabel = tokens.peek().kind === "name" && !tokens.sees("while") && !tokens.sees("until");
  const label = hasLabel ? tokens.take().text : undefined;
  scope.loops.push(label);
  const loop: Command =
    kind === "for"
      ? { kind, at, label, indexing: parseIndexing(parser), body: parseBody(parser) }
      : { kind, at, label, before: parseLoopTest(parser), body: parseBody(parser) };
  if (loop.kind === "repeat" && (tokens.sees("while") || tokens.sees("until"))) {
    const parseTest = (): Command[] => {
      loop.after = parseLoopTest(parser);
      return [];
    };
    loop.body.push(...parseLeniently(parser, parseTest));
  }
  scope.loops.pop();
  return loop;
}

/** The condition for going on, if there is one. */
function parseLoopTest(parser: Parser): Expression | undefined {
  if (parser.tokens.accept("while")) return parseCondition(parser);
  if (!parser.tokens.accept("until")) return undefined;
  const operand = parseCondition(parser);
  return { kind: "not", at: operand.at, operand };
}

function parseIf(parser: Parser, at: Position): Command {
  const { tokens } = parser;
  const branches: Branch<Command[]>[] = [];
  do {
    const condition = parseCondition(parser);
    tokens.expect("then");
    branches.push({ condition, result: parseBody(parser) });
    if (!tokens.accept("else")) return { kind: "if", at, branches, otherwise: [] };
  } while (tokens.accept("if"));
  return { kind: "if", at, branches, otherwise: parseBody(parser) };
}

function parseJump(parser: Parser, kind: "break" | "continue", at: Position): Command {
  const { tokens, scope } = parser;
  const label = tokens.peek().kind === "name" ? tokens.take().text : undefined;
  if (label === undefined ? scope.loops.length === 0 : !scope.loops.includes(label)) {
    throw new Mistake(at, `this ${kind} is not inside a loop${label === undefined ? "" : ` named ${label}`}`);
  }
  return finish(parser, { kind, at, label });
}
