import { InputError, priceOption, type Spec } from "@fullgrid/bs-pricing";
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

worker({ price });
