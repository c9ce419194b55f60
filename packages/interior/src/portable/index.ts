export * from "./barrier";
export * from "./kkt";
export * from "./quadratic";
export * from "./rows";
export * from "./variables";
export * from "./vectors";
