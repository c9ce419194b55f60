// For the command, which spreads the starts over threads and machines.
export { solveStarts } from "./multistart.ts";
export { MultistartRun, type Start } from "./run.ts";
export { asProblem, startingAt } from "./starting-at.ts";
