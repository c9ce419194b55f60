export * from "./barrier";
export * from "./kkt";
export * from "./rows";
export * from "./variables";
export * from "./vectors";
