export * from "./barrier.ts";
export * from "./kkt.ts";
export * from "./quadratic.ts";
export * from "./rows.ts";
export * from "./variables.ts";
export * from "./vectors.ts";
