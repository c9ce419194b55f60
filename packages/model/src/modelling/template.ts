import { Op } from "../graph/operators.ts";
import { type Arithmetic, isFormula, PLAIN_OPERATORS, type Value } from "../mod/evaluate/arithmetic.ts";
import { FUNCTIONS } from "../mod/evaluate/functions.ts";
import { Random } from "../mod/evaluate/random.ts";
import { Mistake } from "../mod/mistake.ts";
import { adviseOnName } from "../mod/syntax/habits.ts";
import { COMPARISONS, INFIX, Level } from "../mod/syntax/operators.ts";
import { type FunctionName, SIGNATURES } from "../mod/syntax/signatures.ts";
import { suggest } from "../mod/syntax/spelling.ts";
import type { BinaryOperator } from "../mod/syntax/tree.ts";
import { numberIn } from "../text/numbers.ts";
import { SLOT, type Token, tokenize } from "./template-tokens.ts";
import type { Comparison } from "./terms.ts";

/** Builds a part of a template from what its slots hold. */
type Builder = (slots: readonly Value[], arithmetic: Arithmetic) => Value;

/** A parsed template: one side for an expression, and two or three with a sign for a relation. */
export interface Template {
  sides: Builder[];
  sign: Comparison["sign"] | undefined;
  /** Where each slot stands in the source. */
  slotPositions: number[];
}

/** The functions of the .mod language, but for those of text and of chance, whose names are capitalised. */
function functionNames(): string[] {
  return Object.keys(SIGNATURES).filter((name) => name !== "length" && /^[a-z]/.test(name));
}

/** @throws Mistake */
export function parseTemplate(source: string): Template {
  return new TemplateParser(tokenize(source)).parse();
}

/** Precedence climbing, with the levels of the .mod language. */
class TemplateParser {
  private readonly tokens: Token[];
  private readonly slotPositions: number[] = [];
  private position = 0;

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  parse(): Template {
    const sides = [this.expression(Level.sum)];
    let sign: Template["sign"];
    while (COMPARISONS.has(this.next.text)) {
      const { text, at } = this.take();
      const found = COMPARISONS.get(text);
      if (found !== "<=" && found !== ">=" && found !== "=") {
        throw new Mistake(at, `a constraint cannot use ${text}; it takes <=, >= or =`);
      }
      if (sign && (sides.length > 2 || found !== sign || found === "=")) {
        throw new Mistake(at, "a double inequality has <= twice or >= twice; write separate constraints");
      }
      sign = found;
      sides.push(this.expression(Level.sum));
    }
    this.expect("");
    return { sides, sign, slotPositions: this.slotPositions };
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.position++;
    return true;
  }

  private expect(wanted: string): void {
    if (this.accept(wanted)) return;
    const { text, at } = this.next;
    const level = INFIX.get(text)?.level;
    if (wanted === "" && (level === Level.and || level === Level.or)) {
      throw new Mistake(at, `${text} can join only the conditions of an if; write separate constraints`);
    }
    const hint = !INFIX.has(text) && /^(?!then|else)[\w$(]/.test(text) ? "; a product needs its *" : "";
    throw new Mistake(at, `expected ${wanted || "an operator"}, found ${text || "the end"}${hint}`);
  }

  /** An expression with only operators of this level or above. */
  private expression(level: number): Builder {
    let left = this.operand();
    for (let last = 0; ; ) {
      const infix = INFIX.get(this.next.text);
      if (infix?.kind !== "value" || infix.level < level || infix.operator === "&") return left;
      const { at } = this.take();
      if (infix.level === Level.comparison && last === Level.comparison) {
        throw new Mistake(at, "a condition cannot chain comparisons; join them with and");
      }
      last = infix.level;
      // Only a power groups to the right.
      left = operation(infix.operator, left, this.expression(last === Level.power ? last : last + 1), at);
    }
  }

  private operand(): Builder {
    const { text, at } = this.take();
    if (text === SLOT) {
      const slot = this.slotPositions.push(at) - 1;
      return (slots) => slots[slot];
    }
    if (text === "+") return this.expression(Level.power);
    if (text === "-" || text === "not" || text === "!") {
      const [op, level] = text === "-" ? [Op.negate, Level.power] : [Op.not, Level.comparison];
      const operand = this.expression(level);
      return (slots, arithmetic) => arithmetic.unary(op, operand(slots, arithmetic), at);
    }
    if (text === "(") {
      const inner = this.expression(Level.or);
      this.expect(")");
      return inner;
    }
    if (text === "if") return this.choice(at);
    if (text === "Infinity" || /^[\d.]/.test(text)) {
      const value = numberIn(text);
      return () => value;
    }
    if (/^[a-z_]/i.test(text) && !INFIX.has(text)) return this.call(text, at);
    throw new Mistake(at, `expected a number, a slot, a function or (, found ${text || "the end"}`);
  }

  /** A constant condition picks its branch, and the other is never built. */
  private choice(at: number): Builder {
    const condition = this.expression(Level.or);
    this.expect("then");
    const yes = this.expression(Level.sum);
    const no: Builder = this.accept("else") ? this.expression(Level.sum) : () => 0;
    return (slots, arithmetic) => {
      const truth = condition(slots, arithmetic);
      if (isFormula(truth)) return arithmetic.choose(truth, yes(slots, arithmetic), no(slots, arithmetic), at);
      return (truth === 0 ? no : yes)(slots, arithmetic);
    };
  }

  private call(name: string, at: number): Builder {
    const names = functionNames();
    if (!names.includes(name)) {
      if (name === "sum") throw new Mistake(at, `sum goes in a slot, as in \${sum(terms)}`);
      if (this.next.text === "(") {
        throw new Mistake(at, `there is no function ${name}${adviseOnName(name) || suggest(name, names)}`);
      }
      throw new Mistake(at, `${name} is not known here; a value of your program goes in a slot, as in \${${name}}`);
    }
    this.expect("(");
    const operands: Builder[] = [];
    do operands.push(this.expression(Level.or));
    while (this.accept(","));
    this.expect(")");
    const [least, most = Infinity] = SIGNATURES[name as FunctionName];
    if (operands.length < least || operands.length > most) {
      const count = least === most ? least : `${least} or ${most}`;
      throw new Mistake(at, `${name} takes ${count} ${most === 1 ? "argument" : "arguments"}, not ${operands.length}`);
    }
    const builtIn = FUNCTIONS[name as FunctionName];
    const random = new Random();
    return (slots, arithmetic) =>
      builtIn(
        operands.map((operand) => operand(slots, arithmetic)),
        { at, arithmetic, random },
      );
  }
}

function operation(operator: BinaryOperator, left: Builder, right: Builder, at: number): Builder {
  const op = PLAIN_OPERATORS.get(operator);
  if (op) return (slots, arithmetic) => arithmetic.binary(op, left(slots, arithmetic), right(slots, arithmetic), at);
  return (slots, arithmetic) => {
    const a = left(slots, arithmetic);
    // As in a .mod file, a constant that settles `and` or `or` guards the other operand.
    if (operator === "and" && a === 0) return 0;
    if (operator === "or" && a !== 0 && !isFormula(a)) return 1;
    return arithmetic.apply(operator, a, right(slots, arithmetic), at);
  };
}
