export { reportName } from "./file-name.ts";
export { formatProgress } from "./progress.ts";
export { createReport, type Report, type ReportOptions } from "./report.ts";
