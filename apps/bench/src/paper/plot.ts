import { parse, type Spec, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

const STYLE = {
  background: "white",
  padding: 12,
  font: "sans-serif",
  axis: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#e8e8e8" },
  legend: { labelFontSize: 12, titleFontSize: 12 },
  header: { labelFontSize: 13, labelFontWeight: "bold" },
} as const;

/** A Vega-Lite chart as SVG. */
export function renderChart(chart: TopLevelSpec): Promise<string> {
  return renderScene(compile({ ...chart, config: STYLE }).spec);
}

/** A Vega scene as SVG, for what Vega-Lite cannot draw. Coordinates are cut to two decimals. */
export async function renderScene(scene: Spec): Promise<string> {
  const svg = await new View(parse(scene, { background: STYLE.background, axis: STYLE.axis }), {
    renderer: "none",
  }).toSVG();
  return `${svg.replace(/ d="[^"]*"/g, (path) => path.replace(/(\.\d\d)\d+/g, "$1"))}\n`;
}
