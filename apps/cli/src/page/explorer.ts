import type { PointerListener } from "./chart";
import { choices, type Control, sliders } from "./controls";
import { element } from "./dom";
import { HeatMap } from "./heat-map";
import { Readout } from "./readout";
import { greekOf, Section } from "./section";
import type { SurfaceReader } from "./surface-reader";
import { changed, firstView, type Scenario, type View } from "./view";

/** Holds the view, and keeps the controls, the charts and the readout in step with it. */
export class Explorer {
  readonly node = element("main");
  private view: View;
  private frameRequested = false;
  private readonly controls: readonly Control[];
  private readonly readout: Readout;
  private readonly map: HeatMap;
  private readonly priceSection: Section;
  private readonly greekSection: Section;

  constructor(
    private readonly reader: SurfaceReader,
    /** Called as a new view is drawn. */
    private readonly onDraw: () => void,
  ) {
    const { dimensions } = reader;
    const change = (changeOf: (view: View) => Partial<View>): void => this.change(changeOf(this.view));
    const listener: PointerListener = {
      hover: (scenario) => this.readOut(scenario),
      choose: (scenario) => this.change({ scenario }),
    };
    this.view = firstView(dimensions);
    this.controls = [choices(dimensions, change), sliders(dimensions, change)];
    this.readout = new Readout(reader);
    this.map = new HeatMap(reader, listener);
    this.priceSection = new Section("price-section", reader, listener);
    this.greekSection = new Section("greek-section", reader, listener);

    const column = (...parts: { node: HTMLElement }[]): HTMLElement =>
      element("div", { class: "column" }, ...parts.map(({ node }) => node));
    this.node.append(column(...this.controls, this.readout));
    if (this.view.up === undefined) this.node.classList.add("no-map");
    else this.node.append(this.map.node);
    if (this.view.across !== undefined) this.node.append(column(this.priceSection, this.greekSection));
  }

  /** Draws on the next frame, once for however many changes come before it. */
  change(change: Partial<View> = {}): void {
    this.view = changed(this.view, change, this.reader.dimensions);
    this.node.ariaBusy = "true";
    if (!this.frameRequested) requestAnimationFrame(() => this.draw());
    this.frameRequested = true;
  }

  private draw(): void {
    this.frameRequested = false;
    this.node.ariaBusy = "false";
    this.onDraw();
    const { view } = this;
    const { across, up, scenario } = view;
    for (const control of this.controls) control.show(view);
    this.readOut();
    if (across === undefined) return;
    this.priceSection.show({ ...view, measure: "Price" }, scenario, across);
    this.greekSection.show(greekOf(view, across), scenario, across);
    if (up !== undefined) void this.map.show({ ...view, across, up });
  }

  private readOut(underPointer?: Scenario): void {
    this.readout.show(underPointer ? "Under the pointer" : "In this scenario", underPointer ?? this.view.scenario);
  }
}
