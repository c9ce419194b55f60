import type { Source } from "../mistake.ts";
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
import { Scope } from "./scope.ts";
import type { Parser } from "./terms.ts";
import { Tokens } from "./tokens.ts";
import type { Command, Declaration, Program } from "./tree.ts";

/** Parses a model up to its first `solve`, and puts the data file where AMPL would need to have read it. */
export function parseProgram(model: Source, data: Source | undefined): Program {
  const scope = new Scope();
  const program: Program = { declarations: [], checks: [], commands: [] };
  const commands = parseFile({ tokens: new Tokens(model), scope }, program, false);
  if (!data) return { ...program, commands };
  const dataCommands = parseFile({ tokens: new Tokens(data), scope }, program, true);
  // The file stands in for `data FILE;`, or else comes before the first command, which may need its values.
  const named = commands.findIndex(({ kind }) => kind === "data file");
  if (named >= 0)
    return { ...program, commands: commands.slice(0, named).concat(dataCommands, commands.slice(named + 1)) };
  const place = commands.findIndex(({ kind }) => kind !== "data");
  if (place < 0) return { ...program, commands: commands.concat(dataCommands) };
  // Its own commands come last, so that a start in the data file overrides the model's.
  const [values, own] = [
    dataCommands.filter(({ kind }) => kind === "data"),
    dataCommands.filter(({ kind }) => kind !== "data"),
  ];
  const rest = commands.slice(place);
  const solve = rest.at(-1)?.kind === "solve" ? rest.splice(-1) : [];
  return { ...program, commands: commands.slice(0, place).concat(values, rest, own, solve) };
}

/** Adds the file's declarations and checks to the program, and returns its commands. */
function parseFile(parser: Parser, program: Program, isDataFile: boolean): Command[] {
  const { tokens, scope } = parser;
  const commands: Command[] = [];
  let inData = isDataFile;
  let hasSeenData = isDataFile;
  while (commands.at(-1)?.kind !== "solve") {
    scope.beginStatement();
    tokens.setMode("model");
    const { kind, text, at } = tokens.peek();
    if (kind === "end" || (text === "end" && !tokens.sees(":", 1))) break;
    if (tokens.accept(";")) continue;
    if (isData(parser, inData, hasSeenData)) {
      commands.push(parseData(parser));
    } else if (tokens.accept("data")) {
      const file = tokens.skipStatement().trim();
      inData = file === "";
      hasSeenData = true;
      if (!inData) commands.push({ kind: "data file", at, file });
    } else {
      // Any other statement ends a data section.
      inData = false;
      commands.push(...parseModelStatement(parser, program));
    }
  }
  return commands;
}

/** After a command has ended a data section, people go on with data for names that are already declared. */
function isData({ tokens, scope }: Parser, inData: boolean, hasSeenData: boolean): boolean {
  if (!tokens.sees("param") && !tokens.sees("set") && !tokens.sees("var")) return false;
  const { text } = tokens.peek(1);
  return inData || (hasSeenData && (text === ":" || scope.declarations.has(text)));
}

function parseModelStatement(parser: Parser, program: Program): Command[] {
  const { tokens, scope } = parser;
  const { text, at } = tokens.peek();
  const isVoid = text === "model" || text === "check" || (text === "reset" && scope.declarations.size === 0);
  if (isVoid && tokens.sees(";", 1)) {
    tokens.take();
    return [];
  }
  if (tokens.accept("check")) {
    program.checks.push(parseCheck(parser, at));
    return [];
  }
  const declaration = parseDeclaration(parser);
  if (!declaration) return parseCommand(parser);
  for (const { declaration: mentioned } of scope.mentions) {
    if (mentioned.dependents.at(-1) !== declaration) mentioned.dependents.push(declaration);
  }
  program.declarations.push(declaration);
  return [];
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
  if (kind === "name" && !isCommandWord(text) && (tokens.sees(":", 1) || tokens.sees("{", 1))) {
    return parseConstraint(parser);
  }
  return undefined;
}
