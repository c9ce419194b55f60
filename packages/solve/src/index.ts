export * from "./multistart/index.ts";
