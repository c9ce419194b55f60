import { tooMany } from "../../limits.ts";
import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position } from "../mistake.ts";
import { adviseOnName } from "./habits.ts";
import type { Token } from "./lexer.ts";
import { suggest } from "./spelling.ts";
import type { Declaration, Reference, SetExpression, Slot } from "./tree.ts";

/** Words that would make an expression ambiguous. Any other, such as `prod` or `exp`, may be declared anew. */
const RESERVED = new Set("if then else in within by and or not default Infinity".split(" "));

export interface Dummy {
  name: string;
  slot: Slot;
  /** The set that it runs over, which `next(t)` and `ord(t)` imply. */
  set: SetExpression;
  hidden: Dummy | undefined;
  /** Set when an expression mentions it. */
  used: boolean;
}

/** The names that an expression can see. */
export class Scope {
  readonly declarations: Map<string, Declaration> = new Map();
  /** The declared names that the current statement has mentioned so far. */
  mentions: Reference[] = [];
  /** The labels of the loops around the current command. */
  readonly loops: (string | undefined)[] = [];
  /** Whether a `solve` has been passed, and the first statement since then that is more than a report. */
  isSolved = false;
  laterChange: Position | undefined;
  private readonly visible = new Map<string, Dummy>();
  private readonly bound: Dummy[] = [];
  private slots = 0;

  beginStatement(): void {
    this.release(0);
    this.mentions = [];
    this.slots = 0;
  }

  declare(declaration: Declaration): void {
    const { name, at } = declaration;
    const earlier = this.declarations.get(name);
    if (earlier) throw new Mistake(at, `${name} is already declared, as ${describeKind(earlier)}`);
    refuseReserved(name, at);
    if (this.declarations.size === MOD_LIMITS.declarations)
      throw new Mistake(at, tooMany("declarations", MOD_LIMITS.declarations));
    this.declarations.set(name, declaration);
  }

  /** The declaration of a name that must have one. */
  find(name: Pick<Token, "text" | "at">, otherWords: Iterable<string> = []): Declaration {
    const declaration = this.declarations.get(name.text);
    if (declaration) return declaration;
    throw this.undeclared(name, otherWords);
  }

  undeclared({ text, at }: Pick<Token, "text" | "at">, otherWords: Iterable<string> = []): Mistake {
    const known = [...this.visible.keys(), ...this.declarations.keys(), ...otherWords];
    return new Mistake(at, `${text} is not declared${adviseOnName(text) || suggest(text, known)}`);
  }

  dummy(name: string): Dummy | undefined {
    return this.visible.get(name);
  }

  /** A slot for a dummy that has no name. */
  newSlot(): Slot {
    return this.slots++;
  }

  bind({ text, at }: Token, set: SetExpression): Dummy {
    refuseReserved(text, at);
    const dummy = { name: text, slot: this.newSlot(), set, hidden: this.visible.get(text), used: false };
    this.visible.set(text, dummy);
    this.bound.push(dummy);
    return dummy;
  }

  /** Runs a parser, and ends the scope of the dummies that it binds. */
  nested<T>(parse: () => T): T {
    const mark = this.bound.length;
    const result = parse();
    this.release(mark);
    return result;
  }

  private release(mark: number): void {
    for (const { name, hidden } of this.bound.splice(mark).reverse()) {
      if (hidden) this.visible.set(name, hidden);
      else this.visible.delete(name);
    }
  }
}

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

function refuseReserved(name: string, at: Position): void {
  if (isReserved(name)) throw new Mistake(at, `${name} is a reserved word, and cannot be a name`);
}

/** "a param", "an objective". */
export function describeKind({ kind }: Declaration): string {
  return `${kind === "objective" ? "an" : "a"} ${kind}`;
}
