import { InputError } from "../errors.ts";
import { parseNumber } from "../numbers.ts";
import { OPTION_HELP, parseLevel, TUNING_HELP } from "../solver-options.ts";
import type { RunFlags } from "./watched-solve.ts";

export interface AmplFlags extends RunFlags {
  /** Reports are written only when a folder is given, since the caller's own is often a temporary one. */
  out?: string;
}

type Parser = (text: string) => unknown;

const PARSERS: Record<string, Parser> = {
  ...Object.fromEntries(Object.keys({ ...OPTION_HELP, ...TUNING_HELP }).map((name) => [name, parseNumber])),
  differences: String,
  ignoreGradients: parseSwitch,
  verbose: parseLevel,
  out: String,
  // Every solver built on AMPL's library takes it, so scripts pass it by habit. With -AMPL it means nothing.
  wantsol: parseNumber,
};

/** maxSeconds, max_seconds and max-seconds are one keyword. */
function canonical(keyword: string): string {
  return keyword.replace(/[-_]/g, "").toLowerCase();
}

function parseSwitch(text: string): boolean {
  if (/^(1|yes|true|0|no|false)$/i.test(text)) return /^(1|yes|true)$/i.test(text);
  throw new InputError(`"${text}" is not 0 or 1`);
}

/** The words of `karush_options`. Quotes keep blanks in a value, and blanks around `=` do not count. */
export function splitKeywords(text: string): string[] {
  return text.replace(/\s*=\s*/g, "=").match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
}

/** Reads `key=value`, and AMPL's `key value`. Of two settings of one key, the later wins. */
export function parseKeywords(words: readonly string[]): AmplFlags {
  const flags: Record<string, unknown> = {};
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [key, attached] = word.split(/=(.*)/s);
    const name = Object.keys(PARSERS).find((known) => canonical(known) === canonical(key));
    if (name === undefined) throw new InputError(`unknown option "${key}"; karush solve --help lists the options`);
    const value = attached ?? rest.shift();
    if (!value) throw new InputError(`the option ${key} needs a value`);
    try {
      flags[name] = PARSERS[name](value.replace(/^(["'])(.*)\1$/s, "$2"));
    } catch (error) {
      throw new InputError(`the option ${key}: ${(error as Error).message}`);
    }
  }
  return flags;
}
