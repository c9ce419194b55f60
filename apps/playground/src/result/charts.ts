import * as Plot from "@observablehq/plot";
import { html } from "../dom.ts";
import { formatNumber } from "../format.ts";

/** One of several small charts in a grid. */
export interface Chart {
  title: string;
  note: string;
  options: Plot.PlotOptions;
}

/** What they have in common. */
export const SMALL_CHART: Plot.PlotOptions = {
  marginTop: 8,
  marginRight: 16,
  marginBottom: 22,
  marginLeft: 50,
  y: { ticks: 3, nice: true, grid: true, tickSize: 0, tickFormat: (value: number) => formatNumber(value, 6) },
};

export function caption(title: string, note: string): HTMLElement {
  return html("figcaption", {}, title, html("span", { class: "note" }, note));
}

/** The frames are laid out first, since each chart is drawn to the size that it gets. */
export function drawCharts(parent: HTMLElement, charts: readonly Chart[]): void {
  const frames = charts.map(() => html("div", { class: "chart" }));
  parent.replaceChildren(...charts.map(({ title, note }, k) => html("figure", {}, caption(title, note), frames[k])));
  const plots = frames.map(({ clientWidth: width, clientHeight: height }, k) =>
    Plot.plot({ ...SMALL_CHART, ...charts[k].options, width, height }),
  );
  for (const [k, frame] of frames.entries()) frame.append(plots[k]);
}
