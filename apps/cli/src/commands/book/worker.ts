import { InputError, priceOption, type Spec, validateSpec } from "@fullgrid/bs-pricing";
import { worker } from "workerpool";
import type { Job, Outcome } from "./job";

function price({ spec, repairCorrelation }: Job): Outcome {
  try {
    return { kind: "priced", result: priceOption(spec as Spec, { repairCorrelation }) };
  } catch (error) {
    if (error instanceof InputError) return { kind: "refused", error: error.message };
    throw error;
  }
}

/** The validator fits smiles, and needs some contract to go with them. */
function fit(market: unknown): unknown {
  const contract = { payoff: "basket", type: "call", strike: 1, maturity: 0 };
  const [vols] = validateSpec({ market, contract }).spec.market.vols;
  return typeof vols === "object" && "fit" in vols ? vols.fit : undefined;
}

worker({ price, fit });
