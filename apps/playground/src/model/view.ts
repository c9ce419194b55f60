import { byId } from "../dom.ts";
import { ResultPanel } from "../result/panel.ts";
import { SolverClient } from "../solver/client.ts";
import { Run } from "../solver/run.ts";
import { onFilesDropped, readSource } from "./files.ts";
import { SourcePanel } from "./source-panel.ts";

/** How long, in ms, a stopped solve may take to finish its step and write its reports before its worker is ended. */
const STOP_GRACE = 3000;

/** The first view: a model on one side, its solve on the other, and the controls that join them. */
export class ModelView {
  private readonly solver = new SolverClient();
  private readonly result = new ResultPanel();
  private readonly model = new SourcePanel({ onLoad: () => this.loaded(), onEdit: () => this.result.markOutdated() });
  private run: Run | undefined;
  private graceTimer: number | undefined;

  constructor() {
    const picker = byId<HTMLInputElement>("files");
    byId("open").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      this.open([...(picker.files ?? [])]);
      picker.value = ""; // Or the same file could not be opened again.
    });
    onFilesDropped((files) => this.open(files));
    byId("solve").addEventListener("click", () => this.solve());
    byId("stop").addEventListener("click", () => this.stop());
    addEventListener("keydown", (event) => {
      if (byId("model-view").hidden) return;
      if (event.key === "Escape") this.stop();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.solve();
    });
    this.model.restore();
  }

  private async open(files: File[]): Promise<void> {
    if (files.length === 0) return;
    location.hash = "#model";
    try {
      this.model.load(await readSource(files));
    } catch (error) {
      byId("file-error").textContent = error instanceof Error ? error.message : String(error);
      byId("file-error").hidden = false;
    }
  }

  /** A model is data, and is solved at once. A script is code, and waits to be asked. */
  private loaded(): void {
    if (this.model.source.format !== "js") return void this.solve();
    this.solver.cancel();
    this.run = undefined;
    this.show(undefined);
  }

  private async solve(): Promise<void> {
    clearTimeout(this.graceTimer);
    const run = new Run();
    this.run = run;
    this.show(run);
    const answer = await this.solver.ask("solve", this.model.source, (update) => run.record(update));
    if (run !== this.run) return;
    run.conclude(answer?.type === "failure" ? this.model.locate(answer) : answer);
    this.show(run);
  }

  /** Shows the best step at once. The solver's own account, with multipliers and reports, follows if it can. */
  private stop(): void {
    if (!this.run?.running) return;
    this.run.stop();
    this.solver.stop();
    this.graceTimer = window.setTimeout(() => this.solver.cancel(), STOP_GRACE);
    this.show(this.run);
  }

  private show(run: Run | undefined): void {
    const stop = byId<HTMLButtonElement>("stop");
    if (!run?.running && document.activeElement === stop) byId("solve").focus();
    stop.disabled = !run?.running;
    this.result.show(run);
  }
}
