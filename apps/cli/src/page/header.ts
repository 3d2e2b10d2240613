import type { Surface } from "@fullgrid/bs-pricing";
import { formatError } from "../print/numbers";
import { headline, priceWithError } from "../print/valuation";
import { element } from "./dom";

/** What the contract is, and how far its surface can be trusted. */
export function header({ spec, result, regionError }: Surface): HTMLElement {
  const facts = [
    `Price today ${priceWithError(result)}`,
    ...(regionError === null
      ? []
      : [`largest relative error over the region estimated at ${formatError(regionError)}`]),
    `${result.method}, rank ${result.maxRank}`,
  ];
  return element(
    "header",
    {},
    element("h1", {}, headline(spec)),
    element("p", {}, facts.join(" · ")),
    ...result.warnings.map((warning) => element("div", { role: "alert" }, warning)),
  );
}
