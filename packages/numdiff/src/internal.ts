// For @karush/sqp only, which pins this package's exact version. Nothing here is a public promise.
export { contradicts } from "./compare.ts";
export { type DifferenceMethod, isDifferenceMethod, Stencil } from "./stencil.ts";
