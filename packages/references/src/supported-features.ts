import { refuseFeatures } from "./problem/check";
import { featuresOf, type Feature } from "./problem/features";
import { problemOf, type Option, type Problem } from "./problem/problem";
import { unreadFeatures } from "./problem/unread-fields";
import type { Market, ReferenceOptions, Terms } from "./types";

/** In these markets the spots at maturity are lognormal. */
const LOGNORMAL_MARKETS = [
  "rate curve",
  "yield curve",
  "vol term structure",
  "escrowed dividends",
  "quanto assets",
] as const;
const MARKETS = [...LOGNORMAL_MARKETS, "local volatility", "cash dividends"] as const;
const EUROPEAN_OPTIONS = [
  "basket payoff",
  "min or max payoff",
  "geometric payoff",
  "custom payoff",
  "continuous barriers",
  "discrete barriers",
] as const;
const NOTES = ["autocallable notes", "delayed payments"] as const;

/** What each method supports. A new feature is refused by every method until it is listed here. */
const SUPPORTED = {
  // Each of these has a formula in some case, if only with no vol. In the other cases the result is `undefined`.
  closedForm: [...MARKETS, ...EUROPEAN_OPTIONS, "early exercise", ...NOTES, "issuer calls"],
  gaussHermite: [...LOGNORMAL_MARKETS, "basket payoff", "discrete barriers"],
  monteCarlo: [...MARKETS, ...EUROPEAN_OPTIONS, ...NOTES],
  referenceGreeks: [...MARKETS, ...EUROPEAN_OPTIONS, ...NOTES],
  finiteDifferences: [...MARKETS, ...EUROPEAN_OPTIONS, "early exercise"],
  longstaffSchwartz: [...MARKETS, ...EUROPEAN_OPTIONS, "early exercise"],
  andersenBroadie: [...MARKETS, ...EUROPEAN_OPTIONS, "early exercise"],
  // The bounds for an issuer's calls have no function of their own.
  referencePrice: [...MARKETS, ...NOTES, "issuer calls"],
} as const satisfies Record<string, readonly Feature[]>;

export type MethodName = keyof typeof SUPPORTED;

/** The kind of problem that a method's list lets through. */
export type ProblemFor<Name extends MethodName> = "autocallable notes" extends (typeof SUPPORTED)[Name][number]
  ? Problem
  : Problem<Option>;

/** The methods to suggest in a refusal: each gives a price for whatever it supports. */
const GENERAL_METHODS = ["monteCarlo", "finiteDifferences", "andersenBroadie", "referencePrice"] as const;

/** The checked problem. `caller` is named in the refusal of any field that no method reads. */
export function readProblem(
  caller: string,
  market: Market,
  terms: Terms,
  { strict }: Pick<ReferenceOptions, "strict">,
): Problem {
  refuseFeatures(caller, unreadFeatures(market, terms, strict), "No reference method does.");
  return problemOf(market, terms);
}

/** The checked problem, if the method supports all its features. */
export function problemFor<Name extends MethodName>(
  method: Name,
  market: Market,
  terms: Terms,
  options: Pick<ReferenceOptions, "strict">,
): ProblemFor<Name> {
  const problem = readProblem(method, market, terms, options);
  const others = GENERAL_METHODS.filter((other) => supportedBy(other, problem));
  refuseFeatures(
    method,
    missingFrom(method, problem),
    others.length > 0 ? `Use ${others.join(" or ")}.` : "No other method supports them all.",
  );
  return problem as ProblemFor<Name>;
}

/** The problem as the method takes it, or `undefined` if the method lacks one of its features. */
export function supportedBy<Name extends MethodName>(method: Name, problem: Problem): ProblemFor<Name> | undefined {
  return missingFrom(method, problem).length === 0 ? (problem as ProblemFor<Name>) : undefined;
}

/** Refuses a problem unless some one method supports all its features. */
export function demandSomeMethod(caller: string, problem: Problem): void {
  if (GENERAL_METHODS.some((method) => supportedBy(method, problem))) return;
  const missing = new Set(GENERAL_METHODS.flatMap((method) => missingFrom(method, problem)));
  refuseFeatures(caller, [...missing], "No one method supports them all.");
}

function missingFrom(method: MethodName, problem: Problem): Feature[] {
  const supported: readonly Feature[] = SUPPORTED[method];
  return featuresOf(problem).filter((feature) => !supported.includes(feature));
}
