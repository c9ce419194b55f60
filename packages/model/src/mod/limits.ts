/** With those of all models, these limits keep the time and memory of a reading small, whatever a file asks for. */
export const MOD_LIMITS = {
  /** All the work of one reading, in the units of `Cost`. */
  steps: 250_000_000,
  /** Members of one set. */
  setMembers: 10_000_000,
  /** Declared names, which take more room than their few tokens. */
  declarations: 500_000,
  /** Brackets and operators inside each other, since the parser and the evaluator recurse. Files inside each other too. */
  nesting: 200,
  /** Characters of one name, number or string. */
  wordLength: 1000,
  /** Places of a tuple, as in AMPL. */
  dimension: 20,
} as const;
