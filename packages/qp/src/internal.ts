// For @karush/sqp only, which pins this package's exact version. Nothing here is a public promise.
export type { ActiveFactor } from "./engine/active-factor.ts";
export { ABOVE, AT_LOWER, AT_UPPER, BELOW, type Constraints, INACTIVE } from "./engine/constraints.ts";
export { DualActiveSet } from "./engine/dual-active-set.ts";
