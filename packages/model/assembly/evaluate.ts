export { runBatch, runProducts } from "./batch";
export { SLOTS } from "./slots";
export { runTape } from "./tape";
