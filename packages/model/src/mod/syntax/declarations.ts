import { Mistake, type Position } from "../mistake.ts";
import { parseCondition, parseSet, parseValue } from "./expressions.ts";
import { describeColumnwise } from "./habits.ts";
import { parseHint } from "./hints.ts";
import { parseOptionalIndexing } from "./indexing.ts";
import { numberOf } from "./lexer.ts";
import { COMPARISONS } from "./operators.ts";
import { describeKind } from "./scope.ts";
import { asSet, checkDimension, isEmptyList, type Parser } from "./terms.ts";
import type {
  Check,
  Constraint,
  Declaration,
  Definition,
  Expression,
  Objective,
  Param,
  SetDeclaration,
  SetExpression,
  Variable,
} from "./tree.ts";

type Head = Pick<Declaration, "at" | "name" | "indexing" | "dependents">;

const LOGICAL_CONNECTIVES = new Set(["or", "||", "and", "&&", "==>", "<==", "<==>", "in", "!=", "<>"]);

/** The name, an alias that only AMPL's reports use, and the indexing. */
function parseHead(parser: Parser): Head {
  const { tokens } = parser;
  const { text: name, at } = tokens.expectName();
  if (tokens.peek().kind === "string") tokens.take();
  return { at, name, indexing: parseOptionalIndexing(parser), dependents: [] };
}

/** Calls `parseOne` until the `;`. The commas between attributes are optional. */
function parseAttributes({ tokens }: Parser, parseOne: () => void): void {
  for (;;) {
    tokens.accept(",");
    if (tokens.accept(";")) return;
    parseOne();
  }
}

function define<T>(
  declaration: Head & { definition?: Definition<T> },
  final: boolean,
  value: T & { at: Position },
): void {
  if (declaration.definition) throw new Mistake(value.at, `${declaration.name} already has a value or a default`);
  declaration.definition = { value, final };
}

/** Refuses a variable among the names mentioned since `mark`, where its value would be frozen in silence. */
function refuseVariables({ scope }: Parser, mark: number, what: string): void {
  for (const { declaration, at } of scope.mentions.slice(mark)) {
    if (declaration.kind === "variable" || declaration.kind === "objective") {
      throw new Mistake(at, `${what} cannot depend on ${declaration.name}, which is ${describeKind(declaration)}`);
    }
  }
}

export function parseParam(parser: Parser): Param {
  const { tokens, scope } = parser;
  const param: Param = { kind: "param", ...parseHead(parser), symbolic: false, restrictions: [] };
  const { restrictions } = param;
  scope.declare(param);
  parseAttributes(parser, () => {
    const operator = COMPARISONS.get(tokens.peek().text);
    if (tokens.accept(":=") || tokens.accept("=")) define(param, true, parseValue(parser));
    else if (tokens.accept("default")) define(param, false, parseValue(parser));
    else if (tokens.accept("integer")) restrictions.push({ kind: "integer" });
    else if (tokens.accept("binary") || tokens.accept("logical")) restrictions.push({ kind: "binary" });
    else if (tokens.accept("symbolic")) param.symbolic = true;
    else if (tokens.accept("in") || tokens.accept("within"))
      restrictions.push({ kind: "in", set: parseSet(parser, 1) });
    else if (operator && tokens.take()) restrictions.push({ kind: "compare", operator, bound: parseValue(parser) });
    else throw tokens.unexpected('";" or an attribute of the param');
  });
  refuseVariables(parser, 0, "a param");
  return param;
}

export function parseSetDeclaration(parser: Parser): SetDeclaration {
  const { tokens, scope } = parser;
  const set: SetDeclaration = { kind: "set", ...parseHead(parser), dimension: 1, within: [], circular: false };
  scope.declare(set);
  let known: number | undefined;
  const parseOfDimension = (): SetExpression => {
    const value = parseSet(parser, known);
    if (!isEmptyList(value)) set.dimension = known = value.dimension;
    return value;
  };
  parseAttributes(parser, () => {
    if (tokens.accept(":=") || tokens.accept("=")) define(set, true, parseOfDimension());
    else if (tokens.accept("default")) define(set, false, parseOfDimension());
    else if (tokens.accept("within") || tokens.accept("in")) set.within.push(parseOfDimension());
    else if (tokens.accept("dimen")) set.dimension = known = parseDimension(parser, known);
    else if (tokens.sees("ordered") || tokens.sees("circular")) {
      set.circular = tokens.take().text === "circular";
      if (tokens.accept("by")) set.order = { reversed: tokens.accept("reversed"), by: parseOfDimension() };
    } else throw tokens.unexpected('";" or an attribute of the set');
  });
  if (set.definition) set.definition.value = asSet(set.definition.value, set.dimension);
  refuseVariables(parser, 0, "a set");
  return set;
}

function parseDimension({ tokens }: Parser, known: number | undefined): number {
  const token = tokens.peek();
  const dimension = token.kind === "number" ? numberOf(token) : 0;
  if (!Number.isInteger(dimension) || dimension < 1 || dimension !== (known ?? dimension)) {
    throw tokens.unexpected(known === undefined ? "a positive whole number" : `the dimension ${known}`);
  }
  return checkDimension(dimension, tokens.take().at);
}

export function parseVariable(parser: Parser): Variable {
  const { tokens, scope } = parser;
  const variable: Variable = { kind: "variable", ...parseHead(parser), lower: [], upper: [] };
  refuseVariables(parser, 0, "an indexing");
  scope.declare(variable);
  parseAttributes(parser, () => {
    if (tokens.accept("=")) define(variable, true, parseValue(parser));
    else if (tokens.accept(":=") || tokens.accept("default")) define(variable, false, parseValue(parser));
    else if (tokens.accept("suffix")) parseHint(parser);
    else parseBound(parser, variable);
  });
  const [bound] = [...variable.lower, ...variable.upper];
  if (bound && variable.definition?.final) {
    throw new Mistake(bound.at, `${variable.name} is defined by =, so it cannot have bounds; a start is written :=`);
  }
  return variable;
}

function parseBound(parser: Parser, { name, lower, upper }: Variable): void {
  const { tokens, scope } = parser;
  const { text, at } = tokens.peek();
  const mark = scope.mentions.length;
  const discrete = (what: string): Mistake =>
    new Mistake(at, `${name} is ${what}, but only continuous variables are supported`);
  if (tokens.accept(">=")) lower.push(parseValue(parser));
  else if (tokens.accept("<=")) upper.push(parseValue(parser));
  else if (tokens.accept("in")) {
    const set = parseSet(parser, 1);
    if (set.kind !== "interval" || set.integer) throw discrete("restricted to a set that is not an interval");
    if (set.open.includes(true)) throw new Mistake(set.at, "the bounds of a variable cannot be strict");
    lower.push(set.from);
    upper.push(set.to);
  } else if (text === "integer" || text === "binary") throw discrete(text);
  else if (text === "<" || text === ">") throw new Mistake(at, `a bound cannot be strict; write ${text}=`);
  else if (text === "coeff" || text === "cover" || text === "obj") {
    throw new Mistake(at, describeColumnwise(text));
  } else throw tokens.unexpected('";" or an attribute of the variable');
  refuseVariables(parser, mark, "a bound");
}

export function parseObjective(parser: Parser, maximize: boolean): Objective {
  const { tokens, scope } = parser;
  const head = parseHead(parser);
  while (tokens.accept("suffix")) parseHint(parser);
  if (tokens.sees(";")) throw new Mistake(head.at, describeColumnwise("an objective without a body"));
  tokens.expect(":");
  const objective: Objective = {
    kind: "objective",
    ...head,
    maximize,
    definition: { value: parseValue(parser), final: true },
  };
  tokens.expect(";");
  scope.declare(objective);
  return objective;
}

export function parseConstraint(parser: Parser): Constraint {
  const { tokens, scope } = parser;
  const head = parseHead(parser);
  // A start for the dual is a hint that leaves the model as it is.
  if (tokens.accept(":=") || tokens.accept("default")) parseValue(parser);
  while (tokens.accept("suffix")) parseHint(parser);
  tokens.expect(":");
  const sides: Expression[] = [parseValue(parser)];
  const relation = parseRelation(parser);
  sides.push(parseValue(parser));
  const { text, at } = tokens.peek();
  if (COMPARISONS.has(text)) {
    if (parseRelation(parser) !== relation || relation === "=") {
      throw new Mistake(at, "a double inequality needs <= twice or >= twice");
    }
    sides.push(parseValue(parser));
  }
  refuseLogic(parser);
  tokens.expect(";");
  const constraint: Constraint = { kind: "constraint", ...head, relation, sides };
  scope.declare(constraint);
  return constraint;
}

function parseRelation(parser: Parser): Constraint["relation"] {
  refuseLogic(parser);
  const { tokens } = parser;
  const { text, at } = tokens.peek();
  const relation = COMPARISONS.get(text);
  if (relation === "<" || relation === ">") throw new Mistake(at, `a constraint cannot be strict; write ${text}=`);
  if (relation === undefined || relation === "!=") throw tokens.unexpected('"<=", "=" or ">="');
  tokens.take();
  return relation;
}

function refuseLogic({ tokens }: Parser): void {
  const { text, at } = tokens.peek();
  if (text === "complements") throw new Mistake(at, "complementarity constraints are not supported");
  if (LOGICAL_CONNECTIVES.has(text)) throw new Mistake(at, `logical constraints (${text}) are not supported`);
}

export function parseCheck(parser: Parser, at: Position): Check {
  const indexing = parseOptionalIndexing(parser);
  parser.tokens.accept(":");
  const condition = parseCondition(parser);
  parser.tokens.expect(";");
  return { at, indexing, condition };
}
