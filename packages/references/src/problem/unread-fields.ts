import type {
  AutocallableTerms,
  Barrier,
  CashDividend,
  Curve,
  CustomTerms,
  Dividends,
  LocalVolatility,
  Market,
  OptionTerms,
  Quanto,
  QuotedSmiles,
  Rights,
  Terms,
  VolTermStructure,
} from "../types";

/** Keys are listed as a record, so that the compiler notices when a type gains one. */
type Keys<Shape> = Record<keyof Shape, true>;

const MARKET: Keys<Market> = {
  spots: true,
  vols: true,
  dividends: true,
  dividendModel: true,
  rate: true,
  quanto: true,
  correlation: true,
};
/** These cannot move a price, since every time arrives in years. */
const LABELS = { names: true, date: true, holidays: true };
const CURVE: Keys<Curve> = { times: true, zeroRates: true, discountFactors: true };
const TABLE: Keys<LocalVolatility> = { times: true, spots: true, values: true };
const TERM_STRUCTURE: Keys<VolTermStructure> = { times: true, implied: true };
const SMILES: Keys<QuotedSmiles> = { times: true, strikes: true, implied: true, fit: true };
const SCHEDULE = { yield: true, cash: true };
const FORWARDS = { times: true, forwards: true };
const CASH: Keys<CashDividend> = { time: true, amount: true };
const QUANTO: Keys<Quanto> = { rate: true, fxVol: true, correlation: true };
const BARRIER: Keys<Barrier> = { asset: true, direction: true, knock: true, level: true, monitoringTimes: true };
const RIGHTS: Keys<Rights> = { maturity: true, exercise: true, exerciseTimes: true, barriers: true, rebate: true };
const OPTION: Keys<OptionTerms> = { ...RIGHTS, payoff: true, type: true, strike: true, weights: true };
const CUSTOM: Keys<CustomTerms> = { ...RIGHTS, payoff: true, notional: true };
const NOTE: Keys<AutocallableTerms> = {
  payoff: true,
  notional: true,
  initialLevels: true,
  observationTimes: true,
  paymentTimes: true,
  autocallLevel: true,
  couponLevel: true,
  coupon: true,
  memory: true,
  knockInLevel: true,
  underlying: true,
  weights: true,
  autocallPremium: true,
  callTimes: true,
  knockInTimes: true,
  strike: true,
  gearing: true,
  participation: true,
  cap: true,
  finalPremium: true,
  couponsOwed: true,
  knockedIn: true,
  creditSpread: true,
};

/** The features of the keys of `value` that are not `known`, where `pricing` says which of them move a price. */
type Unread = (place: string, value: unknown, known: object, pricing?: ReadonlyMap<string, string> | "all") => string[];

/** Fields that are known to move a price, with the feature that each stands for. Ignoring one would misprice. */
const PRICING_FIELDS = new Map(
  Object.entries({
    jumps: "jumps",
    quanto: "quanto assets",
    dividendModel: "a dividend model",
    assets: "a choice of the market's assets",
    averagingTimes: "averaging",
    fixings: "past fixings",
    paymentTimes: "delayed payments on an option",
    underlying: "a choice of underlying on an option",
    autocallPremium: "an autocall premium on an option",
    callTimes: "issuer calls on an option",
    knockInTimes: "knock-in dates on an option",
    gearing: "gearing on an option",
    participation: "participation on an option",
    cap: "a cap on an option",
    finalPremium: "a final premium on an option",
    couponsOwed: "coupons owed on an option",
    knockedIn: "a past knock-in on an option",
    creditSpread: "a credit spread on an option",
  }),
);
const VOL_PRICING_FIELDS = new Map([
  ["implied", "implied volatilities beside a table"],
  ["model", "stochastic volatility"],
]);

/**
 * The features of the fields that no method reads, each with its place: those known to move a price and, if `strict`,
 * all the others. It runs before the inputs are checked, as such a field may change what the rest must look like.
 */
export function unreadFeatures(market: Market, terms: Terms, strict = false): string[] {
  const unread: Unread = (place, value, known, pricing = PRICING_FIELDS) =>
    definedKeys(value)
      .filter((key) => !Object.hasOwn(known, key) && (strict || pricing === "all" || pricing.has(key)))
      .map((key) => `${(pricing !== "all" && pricing.get(key)) || "an unknown field"} (${place}.${key})`);
  const inMarket = [
    ...unread("market", market, { ...MARKET, ...LABELS }),
    ...unread("market.rate", market.rate, CURVE),
    ...Array.from(market.vols).flatMap((vol, i) => unreadInVol(`market.vols[${i}]`, vol, unread)),
    ...Array.from(market.dividends ?? []).flatMap((given, i) =>
      unreadInDividends(`market.dividends[${i}]`, given, unread),
    ),
    ...Array.from(market.quanto ?? []).flatMap((given, i) => [
      ...unread(`market.quanto[${i}]`, given, QUANTO),
      ...unread(`market.quanto[${i}].rate`, given?.rate, CURVE),
    ]),
  ];
  if (terms.payoff === "autocallable") return [...inMarket, ...unread("terms", terms, NOTE)];
  return [
    ...inMarket,
    ...unread("terms", terms, typeof terms.payoff === "function" ? CUSTOM : OPTION),
    ...(terms.barriers ?? []).flatMap((barrier, i) => unread(`terms.barriers[${i}]`, barrier, BARRIER)),
  ];
}

function unreadInVol(place: string, vol: Market["vols"][number], unread: Unread): string[] {
  if (typeof vol !== "object" || vol === null) return [];
  if ("values" in vol) return unread(place, vol, TABLE, VOL_PRICING_FIELDS);
  if (!("strikes" in vol)) return unread(place, vol, TERM_STRUCTURE, VOL_PRICING_FIELDS);
  if (!vol.fit) return [`quoted smiles with no fitted local vol (${place}.strikes)`];
  return [
    ...unread(place, vol, SMILES, VOL_PRICING_FIELDS),
    ...unread(`${place}.fit.localVol`, vol.fit.localVol, TABLE),
  ];
}

/** Every part of a schedule is optional, so a key that is not known may be all that was meant. */
function unreadInDividends(place: string, given: Dividends, unread: Unread): string[] {
  if (typeof given !== "object" || given === null) return [];
  if (given.forwards !== undefined) return unread(place, given, FORWARDS, "all");
  return [
    ...unread(place, given, SCHEDULE, "all"),
    ...unread(`${place}.yield`, given.yield, CURVE),
    ...Array.from(given.cash ?? []).flatMap((payment, k) => unread(`${place}.cash[${k}]`, payment, CASH)),
  ];
}

/** The same for the formulas that take one flat list of inputs, and a flat rate. */
export function unreadFormulaFeatures(inputs: { readonly rate: unknown }): string[] {
  const fields = definedKeys(inputs).filter((key) => PRICING_FIELDS.has(key));
  const curve = definedKeys(inputs.rate).includes("times") ? ["rate curve"] : [];
  return [...curve, ...fields.map((key) => `${PRICING_FIELDS.get(key)} (${key})`)];
}

function definedKeys(value: unknown): string[] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return [];
  return Object.entries(value).flatMap(([key, entry]) => (entry === undefined ? [] : [key]));
}
