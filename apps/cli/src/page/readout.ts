import { dateOfTime } from "@fullgrid/bs-pricing";
import { formatInput, formatLike, formatNumber } from "../print/numbers";
import { canMove } from "./dimensions";
import { card, element } from "./dom";
import type { SurfaceReader } from "./surface-reader";
import type { Scenario } from "./view";

/** The price and Greeks of one scenario. */
export class Readout {
  private readonly title = element("h2");
  private readonly facts = element("dl");
  private readonly rows = element("tbody");
  readonly node: HTMLElement;

  constructor(private readonly reader: SurfaceReader) {
    const heads = ["Asset", "Spot", "Delta", "Gamma"].map((text) => element("th", { scope: "col" }, text));
    const table = element("table", {}, element("thead", {}, element("tr", {}, ...heads)), this.rows);
    this.node = card("readout", [this.title], this.facts, table);
  }

  show(title: string, scenario: Scenario): void {
    const { reader } = this;
    const { price, delta, gamma, theta, exercise } = reader.at(scenario);
    const payoff = reader.payoffAlong({ through: scenario, asset: 0, spots: Float64Array.of(scenario[0]) });
    const time = reader.dimensions.slice(-1).some(canMove) ? reader.timeOf(scenario) : undefined;
    const facts = Object.entries({
      Price: formatNumber(price),
      Payoff: payoff && formatNumber(payoff[0]),
      "Theta, a year": formatNumber(theta, 4),
      Exercise: exercise === null ? undefined : exercise ? "now" : "not yet",
      "Years on": time === undefined ? undefined : formatInput(time),
      Date: time === undefined ? undefined : dateOfTime(time, reader.surface.spec.market),
    });
    this.title.textContent = title;
    this.facts.replaceChildren(
      ...facts.flatMap(([name, text]) => (text ? [element("dt", {}, name), element("dd", {}, text)] : [])),
    );

    const ownGamma = gamma.map((row, asset) => row[asset]);
    const [formatDelta, formatGamma] = [formatLike(delta, 4), formatLike(ownGamma, 3)];
    const rowOf = (name: string, asset: number): HTMLElement => {
      const cells = [formatInput(scenario[asset]), formatDelta(delta[asset]), formatGamma(ownGamma[asset])];
      const head = element("th", { scope: "row", title: name }, name);
      return element("tr", {}, head, ...cells.map((text) => element("td", {}, text)));
    };
    this.rows.replaceChildren(...reader.surface.spec.market.names.map(rowOf));
  }
}
