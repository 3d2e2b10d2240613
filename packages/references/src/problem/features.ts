import type { Model } from "./model";
import { exercisesEarly, isContinuous, type Claim, type Problem } from "./problem";
import { escrowOf, plainVol } from "./volatility";

/** What a method must be able to do to price a problem. The names go into error messages as they are. */
export type Feature =
  | "rate curve"
  | "yield curve"
  | "local volatility"
  | "vol term structure"
  | "cash dividends"
  | "escrowed dividends"
  | "quanto assets"
  | "basket payoff"
  | "min or max payoff"
  | "geometric payoff"
  | "custom payoff"
  | "early exercise"
  | "continuous barriers"
  | "discrete barriers"
  | "autocallable notes"
  | "delayed payments"
  | "issuer calls";

const PAYOFF_FEATURES = {
  basket: "basket payoff",
  min: "min or max payoff",
  max: "min or max payoff",
  geometric: "geometric payoff",
  custom: "custom payoff",
} as const;

export function featuresOf({ model, claim }: Problem): Feature[] {
  return [...marketFeatures(model), ...claimFeatures(claim)];
}

/** A quanto whose drift is known today has become a yield, and is no feature of its own. */
function marketFeatures({ rate, dividends, vols, cash, quantos }: Model): Feature[] {
  const kinds = vols.map(plainVol).map((vol) => (typeof vol === "number" ? "constant" : vol.kind));
  const escrowed = vols.map((vol) => escrowOf(vol) !== undefined);
  const features: Feature[] = [];
  if (rate.pillars.length > 0) features.push("rate curve");
  if (dividends.some(({ pillars }) => pillars.length > 0)) features.push("yield curve");
  if (kinds.includes("table")) features.push("local volatility");
  if (kinds.includes("term")) features.push("vol term structure");
  if (cash.some((payments, i) => payments.length > 0 && !escrowed[i])) features.push("cash dividends");
  if (escrowed.includes(true)) features.push("escrowed dividends");
  if (quantos.some((quanto) => quanto !== 0)) features.push("quanto assets");
  return features;
}

function claimFeatures(claim: Claim): Feature[] {
  if (claim.payoff === "autocallable") {
    const features: Feature[] = ["autocallable notes"];
    if (claim.paymentTimes.some((time, k) => time > claim.observationTimes[k])) features.push("delayed payments");
    if (claim.callable.includes(true)) features.push("issuer calls");
    return features;
  }
  const features: Feature[] = [PAYOFF_FEATURES[claim.payoff.kind]];
  if (exercisesEarly(claim)) features.push("early exercise");
  if (claim.barriers.some(isContinuous)) features.push("continuous barriers");
  if (!claim.barriers.every(isContinuous)) features.push("discrete barriers");
  return features;
}
