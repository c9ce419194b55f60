import * as Plot from "@observablehq/plot";
import { formatNumber } from "../format.ts";
import { drawCharts, SMALL_CHART } from "./charts.ts";
import { boundsReached, type Family } from "./families.ts";

/** More curves than this would push everything else off the screen. */
const MAX_CURVES = 8;
/** More stretches of a curve than a chart has pixels would show nothing more. */
const STRETCHES = 500;
/** A relative change that the six digits of the labels cannot show. */
const LEVEL = 1e-6;

/** The lowest and the highest member of each stretch, so that no spike is lost. */
function thin(members: Family["members"]): Family["members"] {
  const length = Math.ceil(members.length / STRETCHES);
  return Array.from({ length: Math.ceil(members.length / length) }, (_, k) => {
    const stretch = members.slice(k * length, (k + 1) * length).sort((a, b) => a.value - b.value);
    return [stretch[0], stretch[stretch.length - 1]].sort((a, b) => a.index - b.index);
  }).flat();
}

/** The axis of a curve that is level but for rounding, which would otherwise fill the chart. */
function levelDomain(members: Family["members"]): [number, number] | undefined {
  const level = members[0].value;
  const isLevel = level !== 0 && members.every(({ value }) => Math.abs(value - level) <= LEVEL * Math.abs(level));
  return isLevel ? [Math.min(0, 2 * level), Math.max(0, 2 * level)] : undefined;
}

/** Draws each family of variables against its index. */
export function drawCurves(parent: HTMLElement, families: readonly Family[]): void {
  const charts = families.slice(0, MAX_CURVES).map((family) => {
    const bounds = boundsReached(family);
    const options: Plot.PlotOptions = {
      ariaLabel: `${family.name} by its index`,
      x: { ticks: 4, tickFormat: (index: number) => formatNumber(index), tickSize: 3, label: null },
      y: { ...SMALL_CHART.y, label: null, domain: levelDomain(family.members) },
      marks: [
        Plot.ruleY(bounds, { stroke: "var(--mark)", strokeDasharray: "3 3" }),
        Plot.line(thin(family.members), { x: "index", y: "value", stroke: "var(--accent)", strokeWidth: 1.75 }),
      ],
    };
    return { title: family.name, note: bounds.length > 0 ? "by index; dashed: bound" : "by index", options };
  });
  drawCharts(parent, charts);
}
