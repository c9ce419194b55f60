import { Cost } from "../budget.ts";
import {
  type Command,
  type Declaration,
  type Member,
  type Objective,
  type Program,
  subscriptCount,
  type Target,
  type Tuple,
} from "../syntax/tree.ts";
import { type Context, emptyFrame, type Frame } from "./context.ts";
import { loadData } from "./data.ts";
import { evaluateMember, evaluateNumber, evaluateTuple, holds } from "./expressions.ts";
import { checkSubscripts, checkType, forEachInstance, startOf } from "./instances.ts";
import { iterate } from "./iteration.ts";
import { evaluateIndexing, evaluateSet } from "./set-expressions.ts";
import type { TupleSet } from "./sets.ts";
import type { Given } from "./store.ts";

type CommandOf<Kind> = Command & { kind: Kind };

/** A command that leaves the block that it stands in. */
type Jump = CommandOf<"break" | "continue" | "solve">;

/** Runs the commands up to the first `solve`, and tells whether there was one. The program gains what they declare. */
export function runCommands(program: Program, context: Context): boolean {
  const frame = emptyFrame(context);
  for (const command of program.commands) {
    if (command.kind === "declare") program.declarations.push(command.declaration);
    else if (command.kind === "check") program.checks.push(command.check);
    else if (run(command, frame)) return true;
  }
  return false;
}

function runBlock(commands: readonly Command[], frame: Frame): Jump | undefined {
  for (const command of commands) {
    const jump = run(command, frame);
    if (jump) return jump;
  }
  return undefined;
}

function run(command: Command, frame: Frame): Jump | undefined {
  const { context } = frame;
  context.budget.at = command.at;
  context.budget.spend(1);
  switch (command.kind) {
    case "break":
    case "continue":
      return command;
    case "solve":
      if (command.objective) choose(command.objective, frame);
      return command;
    case "for":
    case "repeat":
      return runLoop(command, frame);
    case "if":
      return runBlock(
        command.branches.find(({ condition }) => holds(condition, frame))?.result ?? command.otherwise,
        frame,
      );
    case "unread":
      throw command.mistake;
    case "data":
      loadData(command, context);
      break;
    case "let":
      assign(command, frame, () =>
        checkType(command.target.declaration, evaluateMember(command.value, frame), command.value.at),
      );
      break;
    case "let set":
      assign(command, frame, () => evaluateSet(command.value, frame));
      break;
    case "fix":
    case "unfix":
      fix(command, frame);
      break;
    case "objective":
      choose(command, frame);
      break;
    case "drop":
    case "restore":
      suspend(command, frame, command.kind === "drop");
  }
  return undefined;
}

function runLoop(loop: CommandOf<"for" | "repeat">, frame: Frame): Jump | undefined {
  let outward: Jump | undefined;
  const runOnceAndEnd = (): boolean => {
    frame.context.budget.at = loop.at;
    frame.context.budget.spend(1);
    const jump = runBlock(loop.body, frame);
    if (!jump) return false;
    const isOurs = jump.kind !== "solve" && (jump.label === undefined || jump.label === loop.label);
    if (!isOurs) outward = jump;
    return !isOurs || jump.kind === "break";
  };
  if (loop.kind === "repeat") {
    const { before, after } = loop;
    while ((!before || holds(before, frame)) && !runOnceAndEnd() && (!after || holds(after, frame)));
    return outward;
  }
  // The tuples are listed first, so that the body cannot change which ones there are.
  const { indexing } = loop;
  const tuples = evaluateIndexing(indexing, frame);
  frame.context.budget.foresee(tuples.size);
  for (let index = 0; index < tuples.size; index++) {
    for (const [place, slot] of indexing.slots.entries()) frame.dummies[slot] = tuples.member(index, place);
    if (runOnceAndEnd()) break;
  }
  return outward;
}

function forEachTarget(
  { indexing, target }: Target<Declaration>,
  frame: Frame,
  visit: (subscripts: Tuple) => void,
): void {
  const { declaration, at } = target;
  iterate(indexing, frame, () => {
    if (target.subscripts.length < subscriptCount(declaration))
      return forEachInstance(frame.context, declaration, visit);
    const subscripts = evaluateTuple(target.subscripts, frame);
    checkSubscripts(frame.context, declaration, subscripts, at);
    visit(subscripts);
  });
}

/** All new values are computed before any is stored, so `let {i in S, j in S} a[i,j] := a[j,i]` transposes. */
function assign(command: Target<Declaration>, frame: Frame, compute: (subscripts: Tuple) => Member | TupleSet): void {
  const { budget, store } = frame.context;
  const { declaration, at } = command.target;
  const changes: [Tuple, Given][] = [];
  forEachTarget(command, frame, (subscripts) => {
    budget.spend(Cost.assignment);
    changes.push([subscripts, { at, content: compute(subscripts), isData: false }]);
  });
  const entity = store.of(declaration);
  for (const [subscripts, given] of changes) entity.given.set(subscripts, given);
  store.invalidate(declaration);
}

function fix(command: CommandOf<"fix" | "unfix">, frame: Frame): void {
  const { value, target, at } = command;
  const { context } = frame;
  const { suspended } = context.store.of(target.declaration);
  assign(command, frame, (subscripts) => {
    suspended.set(subscripts, command.kind === "fix");
    return value ? evaluateNumber(value, frame) : startOf(context, target.declaration, subscripts, at);
  });
}

function choose(command: Target<Objective>, frame: Frame): void {
  forEachTarget(command, frame, (subscripts) => {
    frame.context.store.objective = { declaration: command.target.declaration, subscripts };
  });
}

function suspend(command: Target<Declaration>, frame: Frame, isDropped: boolean): void {
  const { suspended } = frame.context.store.of(command.target.declaration);
  forEachTarget(command, frame, (subscripts) => suspended.set(subscripts, isDropped));
}
