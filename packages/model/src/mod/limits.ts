/** With those of all models, these limits keep the time and memory of a reading small, whatever a file asks for. */
export const MOD_LIMITS = {
  /** Names, numbers and signs in one file, each of which becomes an object. A table's cell counts with its subscripts. */
  tokens: 1_500_000,
  /** Declared names, which take more room than their few tokens. */
  declarations: 200_000,
  /** Characters of one name, number or string. */
  wordLength: 1000,
  /** Places of a tuple, as in AMPL. */
  dimension: 20,
} as const;
