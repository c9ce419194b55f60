// As the first release declared it. This file is a record, and never changes.
import type { Observer, Step } from "./sqp.d.ts";

export function reportName(problemName: string): string;
export function formatProgress(step: Step): string;
export function createReport({ verbose, version, date, cpuClock }?: ReportOptions): Report;
export interface Report {
  readonly observer: Observer;
  pro(): string;
  mes(): string;
  summary(): string;
}
export interface ReportOptions {
  verbose?: 0 | 1 | 2 | 3;
  version?: string;
  date?: Date;
  cpuClock?: () => number;
}
