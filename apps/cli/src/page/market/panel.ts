import type { Surface } from "@fullgrid/bs-pricing";
import { formatPercent } from "../../print/numbers";
import { card, element } from "../dom";
import { assetTable } from "./asset-table";
import { curveFigure } from "./curve";
import { skewFigures } from "./skew";

/** The market that the surface was solved in. The sliders move the spots, and none of this. */
export function marketPanel(surface: Surface): HTMLElement {
  const { market } = surface.spec;
  const { date, rate } = market;
  const facts = [date && `as of ${date}`, typeof rate === "number" && `rate ${formatPercent(rate)}`].filter(Boolean);
  return card(
    "market",
    [element("h2", {}, "Market"), element("span", {}, facts.join(" · "))],
    element("div", { class: "assets" }, assetTable(market)),
    element(
      "div",
      { class: "figures" },
      ...skewFigures(surface),
      typeof rate === "number" ? undefined : curveFigure(rate),
    ),
  );
}
