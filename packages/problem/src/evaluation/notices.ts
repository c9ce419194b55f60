import type { NoticeEvent } from "../api/events.ts";

/** Tells the observer of abnormal events. */
export class Notices {
  /** The step in progress. */
  iteration = 0;

  constructor(private readonly observer: (event: NoticeEvent) => void) {}

  send(kind: NoticeEvent["kind"], message: string, title?: string): void {
    this.observer({ type: "notice", iteration: this.iteration, kind, message, ...(title && { title }) });
  }
}
