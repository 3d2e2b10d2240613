import { type Contract, type ContractFeature, isAmerican } from "./contract";
import { watchBeyondBarriers } from "./watch";

type Parts = Omit<Contract, "features">;

const TESTS: Record<ContractFeature, (parts: Parts) => boolean> = {
  "early exercise": ({ exercise }) => exercise !== undefined,
  "American exercise": isAmerican,
  "continuous barriers": ({ barriers }) => barriers.length > 0,
  "continuous barriers on several assets": ({ barriers }) => barriers.some(({ asset }) => asset !== barriers[0].asset),
  "continuous barriers that pay differently": ({ barriers }) =>
    new Set(barriers.map(({ value }) => JSON.stringify(value))).size > 1,
  // The holder exercises just before the touch, so the value on the barrier depends on the other assets.
  "continuous knock-outs with American exercise": (parts) =>
    parts.barriers.length > 0 && isAmerican(parts) && parts.exercise?.state === 0,
  "a continuous barrier on a basket or a best-of": (parts) => "level" in (watchBeyondBarriers(parts)?.trigger ?? {}),
  "continuous barriers in several states": (parts) =>
    watchBeyondBarriers(parts)?.becomes.some((value, state) => value && state > 0) ?? false,
  "path dependence": ({ events, states }) => events.length > 1 || states > 1,
  "delayed payments": ({ events }) => events.some(({ time, paymentTime = time }) => paymentTime > time),
};

/** A contract with its features read off its parts, so that no product can forget one. */
export function contractOf(parts: Parts): Contract {
  return { ...parts, features: (Object.keys(TESTS) as ContractFeature[]).filter((feature) => TESTS[feature](parts)) };
}
