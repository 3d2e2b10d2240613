import { dot, line, type Markish, plot, ruleX } from "@observablehq/plot";
import { formatNumber } from "../print/numbers";
import { Chart, type PointerListener } from "./chart";
import { snap } from "./dimensions";
import { card, element, key } from "./dom";
import { axisOf, formatTick, levelMarks, MARGINS, rangeOf } from "./marks";
import type { Line, SurfaceReader } from "./surface-reader";
import { type Quantity, type Scenario, titleOf, type View } from "./view";

const POINTS = 241;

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
    chart.show({
      plot: plot({
        ...MARGINS,
        width: chart.width,
        height: Math.max(200, Math.min(360, (window.innerHeight - 290) / 2)),
        ariaLabel: `Cross-section: ${title}`,
        x: axisOf(dimension),
        y: {
          grid: true,
          nice: true,
          ticks: 5,
          tickFormat: formatTick,
          domain: rangeOf(Float64Array.of(...values, ...(payoff ?? []))),
        },
        marks: [
          levelMarks(dimension, "x", "var(--faint)", "var(--card)"),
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
