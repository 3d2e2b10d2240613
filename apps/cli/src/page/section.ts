import { dot, line, type Markish, plot, ruleX, scale } from "@observablehq/plot";
import { formatNumber } from "../print/numbers";
import { Chart, type PointerListener } from "./chart";
import { extentOf, snap } from "./dimensions";
import { card, element, key } from "./dom";
import { levelMarks } from "./level-marks";
import { levelLines } from "./levels";
import { axisOf, formatTick, MARGINS, rangeOf } from "./marks";
import type { Line, SurfaceReader } from "./surface-reader";
import { type Quantity, type Scenario, titleOf, type View } from "./view";

const POINTS = 241;
const TICKS = 5;

/** A quantity along one asset, through the chosen scenario. The price is drawn against the payoff. */
export class Section {
  readonly node: HTMLElement;
  private readonly title = element("h2");
  private readonly payoffKey = key("payoff", "Payoff");
  private readonly exerciseKey = key("exercise", "Exercise");
  private readonly chart: Chart;

  constructor(
    id: string,
    private readonly reader: SurfaceReader,
    listener: PointerListener,
  ) {
    this.chart = new Chart(reader.dimensions, listener);
    this.node = card(id, [this.title, this.payoffKey, this.exerciseKey], this.chart.node);
  }

  show(quantity: Quantity, scenario: Scenario, asset: number): void {
    const { reader, chart } = this;
    const dimension = reader.dimensions[asset];
    const step = (dimension.upper - dimension.lower) / (POINTS - 1);
    const spots = Float64Array.from({ length: POINTS }, (_, at) => snap(dimension, dimension.lower + at * step));
    const path: Line = { through: scenario, asset, spots };
    const { values, exercise } = reader.along(path, quantity);
    const payoff = quantity.measure === "Price" ? reader.payoffAlong(path) : undefined;
    const valueIn = (through: Scenario): number =>
      reader.along({ through, asset, spots: Float64Array.of(through[asset]) }, quantity).values[0];
    const curve = (y: Float64Array, style: object): Markish => line(spots, { x: spots, y, strokeWidth: 2, ...style });
    const exercised = values.map((value, at) => (exercise?.[at] ? value : NaN));

    const title = titleOf(quantity, reader.dimensions);
    this.title.textContent = quantity.measure === "Price" ? `Price along ${dimension.name}` : title;
    this.payoffKey.hidden = !payoff;
    this.exerciseKey.hidden = !exercise?.includes(1);
    const size = { width: chart.width, height: Math.max(200, Math.min(360, (window.innerHeight - 290) / 2)) };
    const range = rangeOf(Float64Array.of(...values, ...(payoff ?? [])));
    const domain = [...(scale({ y: { domain: range, nice: TICKS } }).domain ?? range)] as number[];
    const levels = levelLines(reader.levels, reader.dimensions, { across: asset, scenario })
      // A note's price and payoff run along the top, so there its labels go at the foot.
      .map((level) => (payoff ? { ...level, start: level.end, end: level.start } : level));
    chart.show({
      plot: plot({
        ...MARGINS,
        ...size,
        ariaLabel: `Cross-section: ${title}`,
        x: axisOf(dimension),
        y: { grid: true, ticks: TICKS, tickFormat: formatTick, domain },
        marks: [
          levelMarks(levels, { ...size, x: extentOf(dimension), y: domain }, "var(--faint)", "var(--card)"),
          ruleX([scenario[asset]], { strokeOpacity: 0.2 }),
          payoff && curve(payoff, { stroke: "var(--faint)", strokeDasharray: "5 4", className: "payoff" }),
          curve(values, { stroke: "var(--accent)", className: "curve" }),
          exercise?.includes(1) ? curve(exercised, { stroke: "var(--exercise)", strokeWidth: 3 }) : null,
          dot([[scenario[asset], valueIn(scenario)]], { r: 4, fill: "var(--card)", stroke: "var(--ink)" }),
        ],
      }),
      scenario,
      axes: [asset],
      tipAt: (through) => formatNumber(valueIn(through)),
    });
  }
}

/** The Greek to draw under the price: the chosen one, or else the delta in the asset that runs across. */
export function greekOf(view: View, asset: number): Quantity {
  return view.measure === "Price" ? { measure: "Delta", first: asset, second: asset } : view;
}
