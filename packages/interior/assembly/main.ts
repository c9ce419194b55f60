export * from "../src/portable/index";
