import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { shareWithin, type Times } from "./profile.ts";

/** From 1 to 1000. A fixed grid keeps the file small, whatever the number of problems. */
const RATIOS = Array.from({ length: 91 }, (_, k) => 10 ** (k / 30));
const LEGEND_LINE = 18;

/** The performance profile as SVG text. */
export function drawProfile(times: Times): string {
  const solvers = Object.keys(times);
  const points = solvers.flatMap((solver) =>
    RATIOS.map((ratio) => ({ solver, ratio, share: shareWithin(times, solver, ratio) })),
  );
  // The library's own legend is HTML, which an image cannot hold.
  const legend = solvers.map((solver, k) =>
    Plot.text([solver], {
      frameAnchor: "bottom-right",
      dx: -10,
      dy: -LEGEND_LINE * (solvers.length - k),
      fill: (name: string) => name,
      fontWeight: "bold",
    }),
  );
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    marginBottom: 45,
    marginTop: 30,
    x: { type: "log", label: "Time over that of the fastest solver", ticks: 3, tickFormat: "," },
    y: { domain: [0, 100], percent: true, grid: true, label: "Problems solved, %" },
    color: { type: "categorical", domain: solvers },
    marks: [Plot.line(points, { x: "ratio", y: "share", stroke: "solver", strokeWidth: 2 }), ...legend],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  return `${svg.outerHTML}\n`;
}
