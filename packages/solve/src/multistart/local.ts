// The local solver that each start is given to.
export {
  type AsyncOptions as AsyncLocalOptions,
  minimize as solveLocally,
  minimizeAsync as solveLocallyAsync,
  type Options as LocalOptions,
  type Result as LocalResult,
} from "@karush/sqp";
