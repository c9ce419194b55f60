export * from "@karush/problem";
export { checkGradients, checkGradientsAsync } from "./check-gradients.ts";
export { minimize, minimizeAsync } from "./minimize.ts";
