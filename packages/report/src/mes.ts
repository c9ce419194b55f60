import type { NoticeEvent } from "@karush/problem";
import { numbers, table, words } from "./table.ts";

/** The body of the MES file: a line for each abnormal event. */
export function noticeLines(notices: readonly NoticeEvent[]): string[] {
  if (notices.length === 0) return ["Nothing abnormal happened."];
  return table(notices, [
    numbers("Step", ({ iteration }) => iteration),
    words("Event", ({ kind, title }) => title ?? kind.replaceAll("-", " ")),
    words("What happened", ({ message }) => message),
  ]);
}
