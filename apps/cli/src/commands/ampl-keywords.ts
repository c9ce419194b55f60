import { joinLines } from "@karush/report/internal";
import { InputError } from "../errors.ts";
import { parseNumber } from "../numbers.ts";
import { CHOICES, OPTION_HELP, parseLevel, TUNING_HELP } from "../solver-options.ts";
import type { RunFlags } from "../solving/watched-solve.ts";
import { asKeyword } from "../wording.ts";

export interface AmplFlags extends RunFlags {
  /** Reports are written only when a folder is given, since the caller's own is often a temporary one. */
  out?: string;
}

interface Keyword {
  parse: (text: string) => unknown;
  help: string;
}

const KEYWORDS: Record<string, Keyword> = {
  ...Object.fromEntries(
    Object.entries({ ...OPTION_HELP, ...TUNING_HELP }).map(([name, help]) => [
      name,
      { parse: CHOICES[name] ? String : parseNumber, help },
    ]),
  ),
  ignoreGradients: { parse: parseSwitch, help: "1: use differences in place of the exact gradients" },
  verbose: { parse: parseLevel, help: "0 to 3, as for karush solve" },
  out: { parse: String, help: "the folder for the reports; without it there are none" },
  // Every solver built on AMPL's library takes it, so scripts pass it by habit.
  wantsol: { parse: parseNumber, help: "accepted; the .sol file is always written" },
};

/** A word, in which quotes keep their blanks, and blanks around `=` do not count. */
const WORD = /(?:"[^"]*"|'[^']*'|\s*=\s*|\S)+/g;

/** What `karush -=` prints, as every solver built on AMPL's library does. */
export function listKeywords(): string {
  const lines = Object.entries(KEYWORDS).map(([name, { help }]) => [asKeyword(name), help]);
  const width = Math.max(...lines.map(([keyword]) => keyword.length));
  return joinLines(lines.map(([keyword, help]) => `${keyword.padEnd(width)}  ${help}`).sort());
}

/** maxSeconds, max_seconds and max-seconds are one keyword. */
function canonical(keyword: string): string {
  return keyword.replace(/[-_]/g, "").toLowerCase();
}

function parseSwitch(text: string): boolean {
  if (/^(1|yes|true|0|no|false)$/i.test(text)) return /^(1|yes|true)$/i.test(text);
  throw new InputError(`"${text}" is not 0 or 1`);
}

function findKeyword(key: string): string | undefined {
  return Object.keys(KEYWORDS).find((known) => canonical(known) === canonical(key));
}

/** The words of `karush_options`. */
export function splitKeywords(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** An argument may hold several settings. But Pyomo passes `out=my reports` without quotes, which is one. */
export function splitArgument(argument: string): string[] {
  const words = splitKeywords(argument);
  const isOneSetting = /^out=/i.test(argument) && !words.slice(1).some((word) => word.includes("="));
  return isOneSetting || !(argument.includes("=") || findKeyword(words[0] ?? "")) ? [argument] : words;
}

/** Reads `key=value`, and AMPL's `key value`. Of two settings of one key, the later wins. */
export function parseKeywords(words: readonly string[]): AmplFlags {
  const flags: Record<string, unknown> = {};
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [key, attached] = word.split(/\s*=\s*(.*)/s);
    const name = findKeyword(key);
    if (name === undefined) throw new InputError(`unknown option "${key}"; karush -= lists the options`);
    const value = attached ?? rest.shift();
    if (!value) throw new InputError(`the option ${key} needs a value`);
    try {
      flags[name] = KEYWORDS[name].parse(value.replace(/^(["'])(.*)\1$/s, "$2"));
    } catch (error) {
      throw new InputError(`the option ${key}: ${(error as Error).message}`);
    }
  }
  return flags;
}
