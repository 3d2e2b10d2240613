import type { Plot } from "@observablehq/plot";
import { type Dimension, snapRoughly } from "./dimensions";
import { element } from "./dom";
import type { Scenario } from "./view";

/** What the charts tell the page. */
export interface PointerListener {
  /** The pointer is over a scenario, or has left. */
  readonly hover: (scenario?: Scenario) => void;
  readonly choose: (scenario: Scenario) => void;
}

/** A drawing, and what its positions stand for. */
export interface Drawing {
  readonly plot: (SVGSVGElement | HTMLElement) & Plot;
  readonly scenario: Scenario;
  /** The dimensions on its horizontal and, if it has one there, its vertical axis. */
  readonly axes: readonly number[];
  readonly tipAt: (scenario: Scenario) => string;
}

const LEAST_WIDTH = 200;

/** The frame of a drawing, which outlives it and turns the pointer's place into a scenario. */
export class Chart {
  readonly node = element("div", { class: "chart" });
  private readonly tip = element("div", { class: "tip", hidden: "" });
  private drawing?: Drawing;

  constructor(
    private readonly dimensions: readonly Dimension[],
    private readonly listener: PointerListener,
  ) {
    this.node.addEventListener("pointermove", (event) => this.follow(event));
    this.node.addEventListener("pointerdown", (event) => this.follow(event));
    this.node.addEventListener("pointerleave", () => this.leave());
  }

  get width(): number {
    return Math.max(LEAST_WIDTH, this.node.clientWidth);
  }

  show(drawing: Drawing): void {
    this.drawing = drawing;
    // The frame alone gets events: they would stop with a drawing that is replaced under the pointer.
    drawing.plot.style.pointerEvents = "none";
    this.node.replaceChildren(drawing.plot, this.tip);
  }

  private follow(event: PointerEvent): void {
    const { left, top } = this.node.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const scenario = this.drawing && this.scenarioAt(this.drawing, [x, y]);
    if (!this.drawing || !scenario) return this.leave();
    Object.assign(this.tip, { hidden: false, textContent: this.drawing.tipAt(scenario) });
    Object.assign(this.tip.style, { left: `${x}px`, top: `${y}px` });
    this.listener.hover(scenario);
    if (event.buttons === 1) this.listener.choose(scenario);
  }

  private leave(): void {
    this.tip.hidden = true;
    this.listener.hover();
  }

  private scenarioAt({ plot, scenario, axes }: Drawing, pixels: readonly number[]): Scenario | undefined {
    const moved = [...scenario];
    for (const [axis, place] of axes.entries()) {
      const scale = plot.scale(axis === 0 ? "x" : "y");
      const [from, to] = scale?.range ?? [];
      if (!scale?.invert || (pixels[axis] - from) * (pixels[axis] - to) > 0) return undefined;
      moved[place] = snapRoughly(this.dimensions[place], scale.invert(pixels[axis]));
    }
    return moved;
  }
}
