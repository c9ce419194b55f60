import type { Source } from "../mistake.ts";
import type { Reading } from "../reading.ts";
import { parseObjectData } from "./object-data.ts";
import { Scope } from "./scope.ts";
import { Script } from "./script.ts";
import type { Command, Data, Declaration, Program } from "./tree.ts";

/** The caller's data: the text of a .dat file, or an object, whose source is empty and only names it. */
export interface SuppliedData {
  source: Source;
  object?: object;
}

/** Parses a model, and puts its data where AMPL would need to have read it. */
export function parseProgram(model: Source, supplied: SuppliedData | undefined, reading: Reading): Program {
  const scope = new Scope();
  const script = new Script(scope, reading, supplied !== undefined).parseFile(model, false);
  const extra = new Script(scope, reading, false);
  scope.isSolved = false;
  if (supplied?.object) extra.commands.push(parseObjectData(supplied.object, supplied.source.base, scope, reading));
  else if (supplied) extra.parseFile(supplied.source, true);

  const { commands, replaced } = script;
  if (replaced && !supplied?.source.file?.endsWith(replaced.file.replace(/^.*[/\\]/, ""))) {
    reading.notify(replaced.at, `the data that was given takes the place of ${replaced.file}`);
  }
  const given = [...extra.lateData, ...extra.commands];
  const late = withoutNamesOf(given.filter(isData), script.lateData, reading);
  // A `solve` in the data file also cuts off the model's commands that follow it.
  const cutOff =
    replaced && scope.isSolved ? commands.slice(replaced.index).find(({ kind }) => kind !== "solve") : undefined;
  return {
    declarations: script.declarations.concat(extra.declarations),
    checks: script.checks.concat(extra.checks),
    commands: replaced
      ? insert(commands, replaced.index, [...late, ...given])
      : interleave(commands, [...late, ...given]),
    laterChange: scope.laterChange ?? cutOff?.at,
  };
}

function isData(command: Command): command is Data {
  return command.kind === "data";
}

function insert(commands: Command[], index: number, more: Command[]): Command[] {
  return commands.slice(0, index).concat(more, commands.slice(index));
}

/**
 * Values come before the model's first command, which may need them. A data file's own commands come last, so that a
 * start in that file overrides the model's.
 */
function interleave(commands: Command[], more: Command[]): Command[] {
  const indexOf = (test: (command: Command) => boolean): number => {
    const index = commands.findIndex(test);
    return index < 0 ? commands.length : index;
  };
  const [first, solve] = [indexOf((command) => !isData(command)), indexOf(({ kind }) => kind === "solve")];
  if (first === commands.length) return commands.concat(more);
  const own = more.filter((command) => !isData(command));
  return insert(insert(commands, solve, own), first, more.filter(isData));
}

/** A model that carries its data after `solve` can still be run with other data, which wins name by name. */
function withoutNamesOf(winners: Data[], sections: Data[], reading: Reading): Data[] {
  const partsOf = ({ lists, defaults, sets, nested }: Data): { declaration: Declaration }[] => [
    ...lists,
    ...defaults,
    ...sets,
    ...nested,
  ];
  const taken = new Set(winners.flatMap(partsOf).map(({ declaration }) => declaration));
  return sections.map((data) => {
    const counts = ({ declaration }: { declaration: Declaration }): boolean => {
      if (taken.has(declaration)) reading.notify(data.at, `the data that was given overrides ${declaration.name} here`);
      return !taken.has(declaration);
    };
    const { lists, defaults, sets } = data;
    return { ...data, lists: lists.filter(counts), defaults: defaults.filter(counts), sets: sets.filter(counts) };
  });
}
