export * from "@karush/model";
export * from "@karush/qp";
export * from "@karush/report";
export * from "@karush/sqp";
