// For @karush/solve only, which pins this package's exact version. Nothing here is a public promise.
export { minimizeTask } from "./minimize.ts";
export { OPTION_RULES } from "./options.ts";
export { resizeState, type Size } from "./outcome/resize-state.ts";
