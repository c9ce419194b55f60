import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Report, reportName } from "@karush/report";
import { attempt, writeWhole } from "./files.ts";

/** Where the reports of one call go. Problems whose names begin alike get -2, -3 and so on after the name. */
export class ReportFolder {
  readonly #path: string;
  readonly #uses = new Map<string, number>();

  constructor(path: string) {
    this.#path = path;
  }

  /** Returns the paths of the two files. */
  write(problemName: string, report: Report): string[] {
    const name = reportName(problemName);
    const use = (this.#uses.get(name) ?? 0) + 1;
    this.#uses.set(name, use);
    const stub = join(this.#path, use === 1 ? name : `${name}-${use}`);
    attempt("write", this.#path, () => mkdirSync(this.#path, { recursive: true }));
    writeWhole(`${stub}.PRO`, report.pro());
    writeWhole(`${stub}.MES`, report.mes());
    return [`${stub}.PRO`, `${stub}.MES`];
  }
}
