// For the command, which spreads the starts over threads and machines.
export { solveStarts, startingAt } from "./multistart.ts";
export { MultistartRun, type Start } from "./run.ts";
