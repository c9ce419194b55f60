import type { NoticeEvent } from "../api/events.ts";
import { isRecord } from "./problem-error.ts";

/**
 * What to tell a caller whose problem has `options` with some of the solver's, which it did not pass. The command reads
 * them there, but to the library they may be the caller's own data, so they must change no answer.
 */
export function misplacedOptions(problem: object, passed: object, known: object): string | undefined {
  const { options } = problem as { options?: unknown };
  if (!isRecord(options)) return undefined;
  const isUnused = (name: string): boolean => options[name] !== undefined && Reflect.get(passed, name) === undefined;
  const names = Object.keys(known).filter(isUnused);
  if (names.length === 0) return undefined;
  return `The problem's own options (${names.join(", ")}) were not used: pass them as the second argument.`;
}

type Watcher<Event> = ((event: Event) => void) & { details?: boolean };

/** An observer that is told that remark straight after the start, of either method. */
export function withRemark<Event extends { type: string }>(
  observer: Watcher<Event | NoticeEvent>,
  message: string,
): Watcher<Event | NoticeEvent> {
  const remarking = (event: Event | NoticeEvent): void => {
    observer(event);
    if (!event.type.endsWith("start")) return;
    observer({ type: "notice", iteration: 0, kind: "corrected-start", title: "unused options", message });
  };
  return Object.assign(remarking, { details: observer.details });
}
