import { Mistake } from "../mistake.ts";
import { parseValue } from "./expressions.ts";
import type { Parser } from "./terms.ts";

/** Suffixes that are part of the problem, with the reason to give. Any other only steers a solver. */
const BINDING_SUFFIXES: readonly [RegExp, string][] = [
  [/^(sosno|ref|sos|sosref)$/, "special ordered sets are not supported"],
  [/^astatus$/, "use fix, unfix, drop or restore"],
  [/^([lu]b[s012]?|val|init0?|body|slack)$/, "change the declaration, or the value itself"],
];

/** The name of a suffix and its value, after `let x.` or after `suffix` in a declaration. */
export function parseHint(parser: Parser): void {
  const { tokens, scope } = parser;
  const { text, at } = tokens.expectName();
  const reason = BINDING_SUFFIXES.find(([pattern]) => pattern.test(text))?.[1];
  if (reason) throw new Mistake(at, `the suffix .${text} cannot be set: ${reason}`);
  tokens.accept(":=");
  parseValue(parser);
  if (!scope.isSolved) tokens.reading.notify(at, `the suffix .${text} is a hint for another solver, and is ignored`);
}
