import { constantVols, type Model } from "./model";
import { exercisesEarly, isContinuous, type Claim, type Problem } from "./problem";

/** What a method must be able to do to price a problem. The names go into error messages as they are. */
export type Feature =
  | "rate curve"
  | "local volatility"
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

function marketFeatures(model: Model): Feature[] {
  const features: Feature[] = [];
  if (model.rate.pillars.length > 0) features.push("rate curve");
  if (!constantVols(model)) features.push("local volatility");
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
