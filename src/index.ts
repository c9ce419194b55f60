export * from "@karush/fit";
export * from "@karush/interior";
export * from "@karush/model";
export * from "@karush/qp";
export * from "@karush/report";
export * from "@karush/solve";
export * from "@karush/sqp";
