// For the other Karush packages only, which pin this package's exact version. Nothing here is a public promise.
export { contradicts } from "./compare.ts";
export { measureNoise, noiseIn } from "./noise.ts";
export type { Sampler } from "./sampler.ts";
export { type DifferenceMethod, isDifferenceMethod, Stencil } from "./stencil.ts";
export { type StepChoice, StepLadder } from "./step-choice.ts";
