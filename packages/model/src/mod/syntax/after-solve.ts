// What follows the first `solve` is written for a solved model. It is not run, so it must not be refused either.
import { Cost } from "../budget.ts";
import { Mistake } from "../mistake.ts";
import type { Parser } from "./terms.ts";
import type { Command } from "./tree.ts";

/** Statements that only show the answer or compute a new name from it, unless they hold one of `CHANGES`. */
const REPORT =
  /^\s*(?:(?:param|set)\s+([\p{L}\d_]+)|(?:check|table|for|repeat|if|else|while|until|break|continue|quit|exit|shell|options?|close|write|show|xref|\w*(?:print|display|expand)\w*)\b|$)/u;
const CHANGES = /\b(?:let|fix|unfix|drop|restore|solve|data|model|include|commands)\b/;
const STRINGS_AND_COMMENTS = /"[^"\n]*"|'[^'\n]*'|#.*|\/\*[\s\S]*?\*\//g;

/** Parses one statement. After a `solve`, a mistake in it counts only if the statement is reached. */
export function parseLeniently(parser: Parser, parse: () => Command[]): Command[] {
  const { tokens, scope } = parser;
  if (!scope.isSolved) return parse();
  const start = tokens.mark();
  try {
    return parseOrSkip(parser, parse);
  } catch (mistake) {
    // Without the end of a string or a comment, there is no telling where the next statement starts.
    if (!(mistake instanceof Mistake) || tokens.reading.budget.isSpent) throw mistake;
    tokens.reading.notify(mistake.at, `the rest of the file is ignored: ${mistake.message}`);
    tokens.rewind(start);
    tokens.skipFile();
    return [{ kind: "unread", at: mistake.at, mistake }];
  }
}

function parseOrSkip({ tokens, scope }: Parser, parse: () => Command[]): Command[] {
  const [start, loops] = [tokens.mark(), scope.loops.length];
  const at = tokens.nextPosition();
  if (scope.laterChange === undefined) {
    const text = tokens.skipStatement().replace(STRINGS_AND_COMMENTS, " ");
    const [report, declared = ""] = REPORT.exec(text) ?? [];
    if (report === undefined || scope.declarations.has(declared) || CHANGES.test(text)) scope.laterChange = at;
    tokens.rewind(start);
  }
  try {
    return parse();
  } catch (mistake) {
    if (!(mistake instanceof Mistake)) throw mistake;
    // The search for a name to suggest grows with the model.
    tokens.reading.budget.spend(Cost.interruption + Cost.table * scope.declarations.size);
    scope.loops.length = loops;
    tokens.rewind(start);
    if (tokens.skipStatement() === "") tokens.accept("}");
    return [{ kind: "unread", at, mistake }];
  }
}
