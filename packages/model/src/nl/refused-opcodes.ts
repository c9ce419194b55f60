/** The operators that the format has and a smooth solver cannot use. */
const REFUSED_OPCODES: Readonly<Record<number, string | undefined>> = {
  56: "the rounding function precision",
  57: "the rounding function round",
  58: "the rounding function trunc",
  59: "the counting operator count",
  60: "the counting operator numberof",
  61: "the counting operator numberof",
  62: "the counting operator atleast",
  63: "the counting operator atmost",
  64: "a piecewise-linear term",
  65: "an if with text values",
  66: "the counting operator exactly",
  67: "the counting operator atleast",
  68: "the counting operator atmost",
  69: "the counting operator exactly",
  74: "the logical operator alldiff",
  75: "the logical operator alldiff",
};

/** Why an operator's number cannot be read. */
export function refusalOfOpcode(opcode: number): string {
  const refused = REFUSED_OPCODES[opcode];
  return refused ? `${refused} is not supported` : `there is no operator o${opcode}`;
}
