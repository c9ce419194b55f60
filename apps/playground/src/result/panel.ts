import { byId, onNewWidth } from "../dom.ts";
import type { Run } from "../solver/run.ts";
import { drawHistory } from "./history.ts";
import { drawMap } from "./map.ts";
import { createTables } from "./tables.ts";
import { showVerdict } from "./verdict.ts";

/** The time between two pictures of a running solve, in ms. A solve that ends sooner causes no flicker. */
const REFRESH_DELAY = 200;

/** Shows a run, and keeps up with it while it is running. */
export class ResultPanel {
  private run: Run | undefined;
  private refreshTimer: number | undefined;

  constructor() {
    onNewWidth(byId("result"), () => this.drawPlots());
  }

  show(run: Run): void {
    if (run !== this.run) byId("outdated").hidden = true;
    this.run = run;
    clearTimeout(this.refreshTimer);
    byId("result").setAttribute("aria-busy", String(run.running));
    if (run.running) this.refreshSoon(run);
    else this.draw(run);
  }

  markOutdated(): void {
    byId("outdated").hidden = false;
  }

  private refreshSoon(run: Run): void {
    this.refreshTimer = window.setTimeout(() => {
      this.draw(run);
      this.refreshSoon(run);
    }, REFRESH_DELAY);
  }

  private draw(run: Run): void {
    showVerdict(run);
    byId("tables").replaceChildren(...createTables(run));
    this.drawPlots();
  }

  private drawPlots(): void {
    const { start, steps = [], solved } = this.run ?? {};
    const landscape = solved?.landscape;
    // Shown before they are drawn, since each plot is drawn to the width that it gets.
    byId("plots").hidden = !landscape && steps.length === 0;
    byId("map").hidden = !landscape;
    byId("history").hidden = steps.length === 0;
    if (!start) return;
    if (landscape) drawMap(byId("map"), landscape, start);
    if (steps.length > 0) drawHistory(byId("history"), start, steps, solved?.finish.result);
  }
}
