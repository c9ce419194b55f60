import type { Member, Tuple } from "./syntax/tree.ts";

/** Control characters, line separators, and marks that are invisible or reorder text on a screen. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** A member as a model would write it, with an escape for each character that could steer a terminal. */
export function showMember(member: Member): string {
  if (typeof member === "number") return String(member);
  const escaped = member.replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `'${escaped.replaceAll("'", "''")}'`;
}

/** `3`, or `('a',3)`. */
export function showTuple(tuple: Tuple): string {
  return tuple.length === 1 ? showMember(tuple[0]) : `(${tuple.map(showMember).join(",")})`;
}

/** `x`, `x[3]` or `ship['north',2]`. */
export function label(name: string, subscripts: Tuple): string {
  return subscripts.length === 0 ? name : `${name}[${subscripts.map(showMember).join(",")}]`;
}
