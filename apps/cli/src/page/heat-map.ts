import { contour, dot, legend, type Markish, plot, raster, ruleX, ruleY, type ScaleOptions } from "@observablehq/plot";
import { formatNumber } from "../print/numbers";
import { Chart, type PointerListener } from "./chart";
import { extentOf } from "./dimensions";
import { card, element, key } from "./dom";
import { exerciseMark } from "./exercise-mark";
import { levelMarks } from "./level-marks";
import { levelLines } from "./levels";
import { axisOf, formatTick, MARGINS, rangeOf } from "./marks";
import { type MapView, sampleSlice, type Slice, sliceKey } from "./slice";
import type { SurfaceReader } from "./surface-reader";
import { titleOf } from "./view";

/** Cells a side: a draft that keeps up with a slider, a better one, and then the picture. */
const SIZES = [32, 80, 192];
/** A finer picture waits for a slider to rest this long. */
const REST_MILLISECONDS = 60;
const CONTOUR_LINES = 12;
const DARK = "#1a2130";
/** Greeks spike at kinks and barriers. This share of the cells may saturate, or it would take all the colours. */
const SPIKE_SHARE = 0.005;

/** One quantity over two dimensions, with the region of early exercise. */
export class HeatMap {
  readonly node: HTMLElement;
  private readonly title = element("h2");
  private readonly exerciseKey = key("exercise", "Exercise boundary");
  private readonly legend = element("div", { class: "legend" });
  private readonly chart: Chart;
  private view?: MapView;
  private sampled?: { readonly key: string; readonly slice: Slice };
  private request = 0;

  constructor(
    private readonly reader: SurfaceReader,
    listener: PointerListener,
  ) {
    this.chart = new Chart(reader.dimensions, listener);
    this.node = card("map", [this.title, this.exerciseKey], this.chart.node, this.legend);
  }

  async show(view: MapView): Promise<void> {
    const [key, earlierKey] = [sliceKey(view), this.view && sliceKey(this.view)];
    this.view = view;
    if (key === earlierKey) return this.draw();

    try {
      await this.sampleAndDraw(view, key);
    } catch (error) {
      // Forgotten, so that the next view tries again and does not take the old picture for its own.
      this.view = undefined;
      throw error;
    }
  }

  private async sampleAndDraw(view: MapView, key: string): Promise<void> {
    const request = ++this.request;
    const isWanted = (): boolean => request === this.request;
    this.node.ariaBusy = "true";
    for (const size of SIZES) {
      const slice = await sampleSlice(this.reader, view, size, isWanted);
      if (!slice) return;
      this.sampled = { key, slice };
      this.draw();
      await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      if (!isWanted()) return;
    }
    this.node.ariaBusy = "false";
  }

  private draw(): void {
    const { view, sampled, reader, chart } = this;
    if (!view || sampled?.key !== sliceKey(view)) return;
    const { slice } = sampled;
    const title = titleOf(view, reader.dimensions);
    const range = rangeOf(slice.values, view.measure === "Price" ? 0 : SPIKE_SHARE);
    const color: ScaleOptions = { type: "linear", scheme: "viridis", domain: range, clamp: true };
    this.title.textContent = title;
    this.exerciseKey.hidden = !slice.exercise.includes(1);
    const size = { width: chart.width, height: Math.max(320, Math.min(chart.width, window.innerHeight - 250)) };
    chart.show({
      plot: plot({
        ...MARGINS,
        ...size,
        ariaLabel: `Heat map: ${title}`,
        x: axisOf(reader.dimensions[view.across]),
        y: axisOf(reader.dimensions[view.up]),
        color,
        marks: [this.surfaceMarks(view, slice, range), this.guideMarks(view, size)],
      }),
      scenario: view.scenario,
      axes: [view.across, view.up],
      tipAt: (through) => {
        const line = { through, asset: view.across, spots: Float64Array.of(through[view.across]) };
        return formatNumber(reader.along(line, view).values[0]);
      },
    });
    const { marginLeft, marginRight } = MARGINS;
    const bar = { width: chart.width, height: 34, marginTop: 2, marginLeft, marginRight, ticks: 6 };
    this.legend.replaceChildren(legend({ ...bar, color, tickFormat: formatTick }));
  }

  private surfaceMarks(view: MapView, slice: Slice, [low, high]: readonly number[]): Markish[] {
    const [across, up] = [view.across, view.up].map((place) => this.reader.dimensions[place]);
    const [[x1, x2], [y1, y2]] = [extentOf(across), extentOf(up)];
    const grid = { width: slice.size, height: slice.size, x1, x2, y1, y2 };
    const thresholds = Array.from(
      { length: CONTOUR_LINES },
      (_, at) => low + ((at + 0.5) / CONTOUR_LINES) * (high - low),
    );
    return [
      raster(slice.values, grid),
      // Kept dates are separate bands, and no line runs from one to the next.
      up.dates ? null : contour(slice.values, { ...grid, thresholds, stroke: "white", strokeOpacity: 0.25 }),
      slice.exercise.includes(1) ? exerciseMark(slice, grid, up.dates === undefined) : null,
    ];
  }

  private guideMarks(view: MapView, size: { width: number; height: number }): Markish[] {
    const [{ across, up, scenario }, { levels, dimensions }] = [view, this.reader];
    const frame = { ...size, x: extentOf(dimensions[across]), y: extentOf(dimensions[up]) };
    const faint = { stroke: "white", strokeOpacity: 0.6 };
    return [
      levelMarks(levelLines(levels, dimensions, view), frame, "white", DARK),
      ruleX([scenario[across]], { ...faint, strokeOpacity: 0.3 }),
      ruleY([scenario[up]], faint),
      dot([[scenario[across], scenario[up]]], { r: 5, fill: "white", stroke: DARK }),
    ];
  }
}
