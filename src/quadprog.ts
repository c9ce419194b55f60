export * from "@karush/qp/quadprog";
export { default } from "@karush/qp/quadprog";
