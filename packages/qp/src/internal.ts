// For @karush/sqp only, which pins this package's exact version. Nothing here is a public promise.
export { AT_LOWER, AT_UPPER, BELOW, INACTIVE } from "./engine/constraints.ts";
export { DualActiveSet } from "./engine/dual-active-set.ts";
