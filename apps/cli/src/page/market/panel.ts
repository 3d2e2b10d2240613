import { describeMarket, describeSurface, type Surface } from "@fullgrid/bs-pricing";
import { formatPercent } from "../../print/numbers";
import { card, element } from "../dom";
import { assetTable } from "./asset-table";
import { curveFigure, volTermFigure } from "./curve";
import { SMALL } from "./figure";
import { forwardFigure } from "./forwards";
import { skewFigures } from "./skew";

/** The market that the surface was solved in. The sliders move the spots, and none of this. */
export function marketPanel(surface: Surface): HTMLElement {
  const summary = describeMarket({ market: surface.spec.market });
  const [{ date, rate, curve, assets }, { lower, upper }] = [summary, surface.region];
  const facts = [date && `as of ${date}`, rate !== undefined && `rate ${formatPercent(rate)}`].filter(Boolean);
  const skews = assets.flatMap(({ name, spot, vols }, asset) => {
    const title = `${vols.kind === "smiles" ? "Fitted local" : "Local"} vol of ${name}`;
    return "localVol" in vols ? [{ title, spot, vols, spots: [lower[asset], upper[asset]] }] : [];
  });
  const withSchedules = assets.filter((asset) => asset.cash.length > 0 || typeof asset.yield !== "number");
  return card(
    "market",
    [element("h2", {}, "Market"), element("span", {}, facts.join(" · "))],
    assetTable(summary),
    element(
      "div",
      { class: "figures" },
      ...skewFigures(skews, describeSurface(surface).maturity, SMALL),
      ...assets.map((asset) => volTermFigure(`Vols of ${asset.name}`, asset, SMALL)),
      ...withSchedules.map((asset) => forwardFigure(`Forwards of ${asset.name}`, asset, SMALL)),
      rate === undefined ? curveFigure("Rates", curve, SMALL) : undefined,
    ),
  );
}
