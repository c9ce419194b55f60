import { LIMITS } from "../limits.ts";

/** The limits of the .mod reader. Together they keep its time and memory small, whatever a file asks for. */
export const MOD_LIMITS = {
  nesting: LIMITS.modNesting,
  setMembers: LIMITS.setMembers,
  steps: LIMITS.loopSteps,
  /** Names, numbers and signs in one file, each of which becomes an object. A table's cell counts with its subscripts. */
  tokens: 1_500_000,
  /** Declared names, which take more room than their few tokens. */
  declarations: 200_000,
  /** Characters of one name, number or string. */
  wordLength: 1000,
  /** Places of a tuple, as in AMPL. */
  dimension: 20,
} as const;
