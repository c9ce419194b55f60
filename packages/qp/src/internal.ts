// For the other Karush packages only, which pin this one's exact version. Nothing here is a public promise.
export { InverseFactor } from "./engine/inverse-factor.ts";
export { QpSequence } from "./engine/qp-sequence.ts";
export { checkLength, isList, meanOfTwins, readVector } from "./input/arrays.ts";
export { describe } from "./input/describe.ts";
export { readOptions, type Settings } from "./input/options.ts";
export { countVariables, readAllBounds } from "./input/program.ts";
