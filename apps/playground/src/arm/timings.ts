import * as Plot from "@observablehq/plot";
import { byId, onNewWidth, showFigures } from "../dom.ts";
import type { Solve } from "./arm.ts";

/** Two seconds of frames. */
const KEPT_SOLVES = 120;
/** The time between two pictures, in ms: figures that change on every frame cannot be read. */
const REFRESH_DELAY = 150;
const PLOT_HEIGHT = 130;
/** The axis ends at this many times the median. The first solves include compiling, and would flatten all others. */
const HEADROOM = 4;
/** In ms: the coarsest that browsers round times to. */
const CLOCK_TICK = 0.1;

/** The figures and the plot of the arm's latest solves. */
export class Timings {
  private readonly solves: Solve[] = [];
  private total = 0;
  private refreshPending = false;

  constructor() {
    onNewWidth(byId("arm-times"), () => this.draw());
  }

  add(solve: Solve): void {
    this.total++;
    if (this.solves.push(solve) > KEPT_SOLVES) this.solves.shift();
    if (this.refreshPending) return;
    this.refreshPending = true;
    setTimeout(() => {
      this.refreshPending = false;
      this.draw();
    }, REFRESH_DELAY);
  }

  private draw(): void {
    const { solves } = this;
    const latest = solves.at(-1);
    if (!latest) return;
    // A mean over warm and cold solves together would describe neither.
    const alike = solves.filter(({ warm }) => warm === latest.warm);
    const mean = (measure: "milliseconds" | "iterations"): number =>
      alike.reduce((sum, solve) => sum + solve[measure], 0) / alike.length;
    showFigures(byId("arm-figures"), [
      ["Last solve", `${latest.milliseconds.toFixed(2)} ms`],
      ["Mean time", `${mean("milliseconds").toFixed(2)} ms`],
      ["Mean iterations", mean("iterations").toFixed(1)],
      ["Status", latest.status],
      ["Start", latest.warm ? "warm" : "cold"],
      ["Solves", String(this.total)],
    ]);
    const frame = byId("arm-times");
    if (frame.clientWidth > 0) frame.replaceChildren(this.plot(frame.clientWidth));
  }

  private plot(width: number): Element {
    const times = this.solves.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
    const top = HEADROOM * Math.max(times[(times.length - 1) >> 1], CLOCK_TICK);
    return Plot.plot({
      ariaLabel: "The time of each recent solve",
      width,
      height: PLOT_HEIGHT,
      marginTop: 10,
      marginRight: 0,
      marginBottom: 8,
      marginLeft: 30,
      x: { domain: [-1, KEPT_SOLVES], axis: null },
      y: { grid: true, nice: true, domain: [0, top], clamp: true, ticks: 3, tickSize: 0, label: null },
      color: { type: "identity" },
      marks: [
        Plot.ruleX(this.solves, {
          x: (_, index) => index,
          y: "milliseconds",
          stroke: ({ warm }: Solve) => (warm ? "var(--accent)" : "var(--mark)"),
          strokeWidth: 1.75,
        }),
      ],
    });
  }
}
