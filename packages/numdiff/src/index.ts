export { checkGradient, type DifferenceOptions, gradient, jacobian, type Mismatch } from "./differences.ts";
export type { DifferenceMethod } from "./stencil.ts";
