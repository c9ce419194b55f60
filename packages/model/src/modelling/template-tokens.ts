import { Mistake } from "../mod/mistake.ts";
import { TYPOGRAPHIC_MINUS } from "../text/numbers.ts";

/** Stands for a slot in a template's source. No template can hold these characters as its own text. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: errors show a slot as its author would recognise it
export const SLOT = "${…}";

/** The last token of a template has no text. */
export interface Token {
  text: string;
  at: number;
}

const SPACE = /(?:\s|#.*)*/y;
const TOKEN = /\$\{…\}|(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|[a-z_]\w*|\*\*|[<>=!]=|<>|&&|\|\||[-+*/^(),<>=!]|$/iy;
/** What to write for a sign of mathematics or of JavaScript. */
const IN_ITS_PLACE: Record<string, string> = {
  "≤": "<=",
  "≥": ">=",
  "×": "*",
  "·": "*",
  "²": "^2",
  "%": "mod",
  "?": "if … then … else …",
  ".": "a function without Math., and any other value of your program in a slot",
};

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let end = 0; tokens.at(-1)?.text !== ""; end = TOKEN.lastIndex) {
    SPACE.lastIndex = end;
    const space = SPACE.exec(source)?.[0] ?? "";
    if (space.includes(SLOT)) throw new Mistake(end + space.indexOf(SLOT), "a comment cannot hold a slot");
    const at = end + space.length;
    TOKEN.lastIndex = at;
    const text = TOKEN.exec(source)?.[0];
    if (text === undefined) throw strayCharacter(source[at], at);
    // The end is shown straight after the last token, not on the blank line that may close a template.
    tokens.push({ text, at: text === "" ? end : at });
  }
  return tokens;
}

function strayCharacter(character: string, at: number): Mistake {
  const meant = TYPOGRAPHIC_MINUS.test(character) ? "a plain -" : IN_ITS_PLACE[character];
  const hint = character === "[" ? "; an index goes inside the slot" : meant ? `; write ${meant}` : "";
  return new Mistake(at, `${character} has no meaning in a formula${hint}`);
}
