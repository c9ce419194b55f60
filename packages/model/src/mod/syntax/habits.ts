// What people bring from mathematics and from other languages, with what this one wants in its place.

export const DECIMAL_COMMA_ADVICE = "if this is a decimal comma, write a point";

/** Each pattern sees the text around an unexpected token, with @ at the token's start. */
const SIGNS: readonly [RegExp, string][] = [
  [/\d@,\d|\d,@\d/, DECIMAL_COMMA_ADVICE],
  [/[\d)]@[\p{L}(]/u, "if this is a product, write * between its factors"],
  [/=@[<>]/, "write <= or >=, with the = last"],
  [/@\/\/|\/@\//, "a comment starts with #"],
];

const NAMES = new Map([
  ["ln", "the natural logarithm is log"],
  ["pow", "write a power with ^, as in x^2"],
  ["pi", "declare it with param pi := 4 * atan(1);"],
  ["inf", "write Infinity"],
]);

/** "; " and advice for an unexpected token, from the text just before it and from its start on; or else nothing. */
export function adviseOnHabit(before: string, after: string): string {
  const found = SIGNS.find(([pattern]) => pattern.test(`${before}@${after}`));
  return found ? `; ${found[1]}` : "";
}

/** The same for a name that is not declared. */
export function adviseOnName(name: string): string {
  return NAMES.has(name) ? `; ${NAMES.get(name)}` : "";
}

export function describeColumnwise(sign: string): string {
  return `columnwise models (${sign}) are not supported; write the coefficients in the rows`;
}
