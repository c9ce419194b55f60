import { createReport, reportName } from "@karush/report";
import { isFinish, isStart } from "@karush/report/internal";
import type { SolveEvent } from "@karush/solve";
import { type Finish, type Solved, START_OF, type Start, type Update } from "./messages.ts";

/** Follows one solve: passes its progress to the page, and keeps what the answer is made of. */
export class Recorder {
  /** The iterates of the method that gave the answer, if there are two variables. */
  path: number[][] = [];
  private readonly paths = new Map<Start["type"], number[][]>();
  private readonly report = createReport({ verbose: 1 });
  private readonly quietUntil: number;
  private unsent: Update[] = [];
  private name = "";
  private finish: Finish | undefined;

  /** Nothing is sent in the first `delay` ms, so that a loop of quick solves does not flood the page. */
  constructor(
    private readonly send: (update: Update) => void,
    delay: number = 0,
  ) {
    this.quietUntil = performance.now() + delay;
  }

  readonly observer = (event: SolveEvent): void => {
    this.report.observer(event);
    if (event.type === "notice") return;
    if (isFinish(event)) {
      this.finish = event;
      this.path = this.paths.get(START_OF[event.type]) ?? [];
      return;
    }
    if (isStart(event)) {
      [this.name, this.path] = [event.name ?? "", []];
      this.paths.set(event.type, this.path);
    } else if (event.x.length === 2) this.path.push(event.x);
    this.unsent.push(event);
    if (performance.now() >= this.quietUntil) this.flush();
  };

  get hasFinished(): boolean {
    return this.finish !== undefined;
  }

  solved(): Solved {
    const { finish, report } = this;
    if (!finish) throw new Error("the solve ended without its last event");
    this.flush();
    const reports = { name: reportName(this.name), pro: report.pro(), mes: report.mes() };
    return { type: "solved", finish, reports, landscape: undefined };
  }

  private flush(): void {
    for (const update of this.unsent) this.send(update);
    this.unsent = [];
  }
}
