// The solver speaks of its API. A user of the command knows the same things as flags, or as AMPL keywords.
import { OPTION_HELP, TUNING_HELP } from "./solver-options.ts";

/** How a user writes the option of this name. */
export type Spelling = (option: string) => string;

const OPTION_NAMES = Object.keys({ ...OPTION_HELP, ...TUNING_HELP });
/** Only after its verb, since advice also quotes the problem's own names, which must stay as they are. */
const ADVISED_OPTION = new RegExp(`(?<=\\b(?:[Rr]aise|[Gg]ive|[Ll]oosen) )(?:${OPTION_NAMES.join("|")})\\b`, "g");
const ADVISED_CHECK = /(?<=with )checkGradients\b/;
/** `karush check` looks at the start, so it is no way to list what is wrong at the final point. */
const MORE_MISMATCHES = /checkGradients lists (\d+) more/;

export function asFlag(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function asKeyword(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function rewordAdvice(advice: string, spell: Spelling): string {
  return advice
    .replace(ADVISED_OPTION, spell)
    .replace(ADVISED_CHECK, "karush check")
    .replace(MORE_MISMATCHES, "Differences contradict $1 more");
}

/** A refusal opens with the option's name. That stays where the option came from a module, and not from `given`. */
export function rewordRefusal(message: string, given: object, spell: Spelling): string {
  const firstOfTuning = Object.keys(given).find((name) => Object.hasOwn(TUNING_HELP, name)) ?? "";
  return message.replace(/^(?:tuning\.|the option |a state as )?(\w+)(?= )/, (whole, refused) => {
    const name = refused === "tuning" ? firstOfTuning : refused;
    return Object.hasOwn(given, name) ? spell(name) : whole;
  });
}
