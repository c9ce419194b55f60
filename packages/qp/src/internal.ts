// For the other Karush packages only, which pin this one's exact version. Nothing here is a public promise.
export { InverseFactor } from "./engine/inverse-factor.ts";
export { QpSequence } from "./engine/qp-sequence.ts";
export { checkLength, isList, readBounds, readVector } from "./input/arrays.ts";
export { refuseForeignFields } from "./input/field-names.ts";
export { readOptions, type Settings } from "./input/options.ts";
export { describe } from "./input/qp-error.ts";
