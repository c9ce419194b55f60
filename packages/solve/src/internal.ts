export * from "./multistart/internal.ts";
