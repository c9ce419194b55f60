export * from "./sparse-functions.ts";
