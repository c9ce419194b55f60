import type { Member, Tuple } from "./syntax/tree.ts";

/** Control characters, line separators, and marks that are invisible or reorder text on a screen. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const PLAIN = /^[\w .-]*$/;

/** A member as a model would write it, with an escape for each character that could steer a terminal. */
export function showMember(member: Member): string {
  if (typeof member === "number") return String(member);
  if (PLAIN.test(member)) return `'${member}'`;
  const escaped = member.replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `'${escaped.replaceAll("'", "''")}'`;
}

/** `3`, or `('a',3)`. */
export function showTuple(tuple: Tuple): string {
  return tuple.length === 1 ? showMember(tuple[0]) : `(${tuple.map(showMember).join(",")})`;
}

/** `x`, `x[3]` or `ship['north',2]`. */
export function label(name: string, subscripts: Tuple): string {
  if (subscripts.length === 0) return name;
  let places = showMember(subscripts[0]);
  for (let k = 1; k < subscripts.length; k++) places += `,${showMember(subscripts[k])}`;
  return `${name}[${places}]`;
}
