import { createNotice, ModelError, type Notice } from "../errors.ts";
import { decodeWithNotices } from "../text/decode.ts";
import { Budget, Cost } from "./budget.ts";
import { MOD_LIMITS } from "./limits.ts";
import { locationOf, Mistake, type Position, type Source } from "./mistake.ts";

/** Gives the contents of a file that a model names, or nothing when there is no such file. */
export type Opener = (name: string) => string | Uint8Array | undefined;

export function isJsonName(file: string): boolean {
  return /\.json(\.gz)?$/i.test(file);
}

/** Nobody reads more, and each costs a pass over its file to find its line. */
const MOST_NOTICES = 20;

/** What the parser and the evaluator share in one reading: its texts, its budget, and what it has to report. */
export class Reading {
  readonly sources: Source[] = [];
  readonly budget: Budget = new Budget();
  private readonly opener: Opener | undefined;
  /** By the position of the name, since the lexer passes some places twice. */
  private readonly opened = new Map<Position, Source>();
  private readonly ofEncodings: Notice[] = [];
  private readonly remarks = new Map<string, Position>();

  constructor(opener?: Opener) {
    this.opener = opener;
  }

  decode(contents: string | Uint8Array, file: string | undefined): string {
    const { text, notices } = decodeWithNotices(contents, file, /#|\/\*/);
    this.ofEncodings.push(...notices);
    return text;
  }

  add(text: string, file: string | undefined): Source {
    const last = this.sources.at(-1);
    const source = { text, file, base: last ? last.base + last.text.length + 1 : 0 };
    this.sources.push(source);
    return source;
  }

  /** The file that `parent` names at a position. */
  open(name: string, at: Position, parent: Source): Source {
    const known = this.opened.get(at);
    if (known) return known;
    const text = this.fetch(name, at);
    this.budget.spend(Cost.interruption);
    this.budget.spendOnText(text);
    // One file has many names, but only one text.
    for (let outer: Source | undefined = parent, depth = 0; outer; outer = outer.parent) {
      if (outer.text === text) throw new Mistake(at, `${name} is being read already: the files form a cycle`);
      if (++depth > MOD_LIMITS.nesting) throw new Mistake(at, `files are nested more than ${MOD_LIMITS.nesting} deep`);
    }
    const source = Object.assign(this.add(text, name), { parent });
    this.opened.set(at, source);
    return source;
  }

  /** Reports something that is skipped and could change the answer: once, at the first place that it concerns. */
  notify(at: Position, message: string): void {
    if (!this.remarks.has(message) && this.remarks.size < MOST_NOTICES) this.remarks.set(message, at);
  }

  notices(): Notice[] {
    const located = [...this.remarks].map(([message, at]) => createNotice(message, locationOf(at, this.sources)));
    return [...this.ofEncodings, ...located];
  }

  private fetch(name: string, at: Position): string {
    try {
      if (!this.opener) throw new ModelError("readMod reaches other files only through its option open");
      if (isJsonName(name)) throw new ModelError("a script cannot name JSON data; give it with the model, as its data");
      const contents = this.opener(name);
      if (contents === undefined) throw new ModelError("there is no such file");
      return this.decode(contents, name);
    } catch (error) {
      throw new Mistake(at, `cannot open ${name}: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
}
