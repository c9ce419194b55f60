import { isRecord, ProblemError, refuse } from "./problem-error.ts";
import { lookAlike } from "./spelling.ts";

/** What an option may be, and how a message says so. */
export interface Rule {
  expected: string;
  allows(value: unknown): boolean;
}

/** A rule for an option that is a number. */
export function numberRule(expected: string, allows: (value: number) => boolean): Rule {
  return { expected, allows: (value) => typeof value === "number" && allows(value) };
}

/** A whole number from `least` up, or Infinity. */
export function countRule(least: number): Rule {
  return numberRule(`a whole number from ${least} up`, (value) => value >= least && Math.floor(value) === value);
}

/** One of two or more words. */
export function choiceRule(...choices: string[]): Rule {
  const quoted = choices.map((choice) => JSON.stringify(choice));
  return {
    expected: `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`,
    allows: (value) => choices.includes(value as string),
  };
}

export const POSITIVE: Rule = numberRule("a finite number above 0", (value) => value > 0 && value < Infinity);
export const NOT_NEGATIVE: Rule = numberRule("a number from 0 up", (value) => value >= 0);
export const FINITE_NOT_NEGATIVE: Rule = numberRule(
  "a finite number from 0 up",
  (value) => value >= 0 && value < Infinity,
);
export const FRACTION: Rule = numberRule("a number between 0 and 1", (value) => value > 0 && value < 1);
export const ABOVE_ONE: Rule = numberRule("a finite number above 1", (value) => value > 1 && value < Infinity);
export const AT_LEAST_ONE: Rule = numberRule("a finite number from 1 up", (value) => value >= 1 && value < Infinity);
export const FUNCTION: Rule = { expected: "a function", allows: (value) => typeof value === "function" };
export const OBJECT: Rule = { expected: "an object", allows: isRecord };

/** Throws on an option that has no rule, or that breaks its rule. `prefix` names the group, as in `tuning.`. */
export function checkOptionRules(given: object, rules: Record<string, Rule>, prefix: string = ""): void {
  if (!OBJECT.allows(given)) refuse("the options", "an object", given);
  for (const name in given) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules);
      const meant =
        lookAlike(name, known) ?? known.find((option) => option.toLowerCase().startsWith(name.toLowerCase()));
      const hint = meant ? `; did you mean ${prefix}${meant}?` : "";
      throw new ProblemError(`unknown option ${JSON.stringify(prefix + name)}${hint}`);
    }
    const value = (given as Record<string, unknown>)[name];
    if (value !== undefined && !rules[name].allows(value)) refuse(prefix + name, rules[name].expected, value);
  }
}
