export * from "../src/portable/index";
export { useHeap } from "../src/portable/platform";
