import { byId, onNewWidth } from "../dom.ts";
import type { Run } from "../solver/run.ts";
import { drawCurves } from "./curves.ts";
import { familiesOf } from "./families.ts";
import { drawFit } from "./fit.ts";
import { drawHistory } from "./history.ts";
import { drawMap } from "./map.ts";
import { drawShape, shapeOf } from "./shape.ts";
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

  /** Without a run, says that a script is waiting. */
  show(run: Run | undefined): void {
    if (run !== this.run) byId("outdated").hidden = true;
    this.run = run;
    clearTimeout(this.refreshTimer);
    byId("result").setAttribute("aria-busy", String(run?.running ?? false));
    if (run?.running) this.refreshSoon(run);
    else this.draw(run);
  }

  markOutdated(): void {
    byId("outdated").hidden = this.run === undefined;
  }

  private refreshSoon(run: Run): void {
    this.refreshTimer = window.setTimeout(() => {
      this.draw(run);
      this.refreshSoon(run);
    }, REFRESH_DELAY);
  }

  private draw(run: Run | undefined): void {
    showVerdict(run);
    byId("tables").replaceChildren(...(run ? createTables(run) : []));
    byId("printed").hidden = !run?.printed.length;
    byId("printed-text").textContent = run?.printed.join("\n") ?? "";
    this.drawPlots();
  }

  private drawPlots(): void {
    const { start, steps = [], x, solved, fitted, answer } = this.run ?? {};
    const landscape = solved?.landscape;
    const families = start && x ? familiesOf(start.variables, x) : [];
    const shape = shapeOf(families);
    const curves = shape ? [] : families.filter(({ isCurve }) => isCurve);
    const hasHistory = steps.length > 0 && (solved !== undefined || answer === undefined);
    // Shown before they are drawn, since each plot is drawn to the width that it gets.
    byId("fit").hidden = !fitted;
    byId("curves").hidden = curves.length === 0;
    byId("map").hidden = !landscape && !shape;
    byId("history").hidden = !hasHistory;
    byId("plots").hidden = !landscape && !shape && !hasHistory;
    if (fitted) drawFit(byId("fit"), fitted.picture);
    if (!start) return;
    if (curves.length > 0) drawCurves(byId("curves"), curves);
    if (landscape) drawMap(byId("map"), landscape, start);
    else if (shape) drawShape(byId("map"), shape);
    if (hasHistory) drawHistory(byId("history"), start, steps, solved?.finish.result);
  }
}
