import { distance } from "fastest-levenshtein";

/** What people write, in lower case and without separators, for what a spec calls something else. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  vols: ["volatility", "volatilities", "sigma", "sigmas"],
  spots: ["prices", "s0", "spotprices"],
  names: ["assets", "tickers", "symbols"],
  rate: ["r", "interest", "interestrate", "riskfreerate"],
  dividends: ["q", "divs", "yields", "dividendyield", "dividendyields"],
  correlation: ["rho", "corr", "correlationmatrix"],
  date: ["valuationdate", "pricingdate", "asof", "asofdate", "today"],
  holidays: ["calendar"],
  zeroRates: ["rates", "zeros", "zerorate"],
  discountFactors: ["discounts", "dfs", "df"],
  implied: ["vols", "impliedvols", "impliedvol", "volatilities", "quotes"],
  yield: ["q", "rate", "dividendyield", "continuous"],
  cash: ["dividends", "amounts", "discrete", "schedule"],
  time: ["date", "exdate"],
  fxVol: ["vol", "fxvolatility"],
  assets: ["underlyings", "names", "tickers"],
  every: ["frequency", "period", "step"],
  from: ["start"],
  to: ["end", "until"],
  paymentTimes: ["paymentdates"],
  observationTimes: ["observationdates"],
  maturity: ["t", "expiry", "expiration", "tenor"],
  strike: ["k", "strikeprice"],
  exercise: ["style", "exercisestyle"],
  type: ["optiontype", "callput"],
  contract: ["option", "product", "trade"],
  method: ["engine"],
  tolerance: ["tol", "accuracy"],
  budget: ["timeout"],
  keepTimes: ["times", "dates"],
  times: ["dates", "pillars", "tenors", "expiries", "maturities"],
  basket: ["spread", "vanilla", "arithmetic", "average"],
};

/** A desk's words that can mean only one keyword, and so are taken for it. Written as those above are. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  min: ["worstof", "worst", "wo", "wof", "minimum", "minof", "worstperformer", "worstperforming"],
  max: ["bestof", "best", "bo", "bof", "maximum", "maxof", "bestperformer", "bestperforming"],
  basket: ["sum", "weightedsum", "arithmeticbasket", "weightedbasket"],
  geometric: ["geo", "geometricbasket", "geometricmean"],
  autocallable: ["autocall", "phoenix", "athena", "snowball", "reverseconvertible", "fcn"],
  call: ["c", "calloption"],
  put: ["p", "putoption"],
  european: ["e", "eu", "eur", "euro"],
  american: ["a", "am", "amer", "us"],
  bermudan: ["b", "berm", "bermuda"],
  down: ["d", "dn", "lower", "below"],
  up: ["u", "upper", "above"],
  in: ["i", "ki", "knockin"],
  out: ["o", "ko", "knockout"],
  continuous: ["continuously"],
};

/** The choice that a word is, in any letter case and however its parts are joined, if any. */
export function sameWord(word: string, choices: readonly string[]): string | undefined {
  if (choices.includes(word)) return word;
  const typed = plain(word);
  return choices.find((choice) => plain(choice) === typed);
}

/** The keyword that a word is or stands for, if any. */
export function meantWord(word: string, choices: readonly string[]): string | undefined {
  const typed = plain(word).replace(/style$/, "");
  return sameWord(typed, choices) ?? choices.find((choice) => SYNONYMS[choice]?.includes(typed));
}

/** The choice that a word was most likely meant to be, if any is near. */
export function nearestWord(word: string, choices: readonly string[]): string | undefined {
  const typed = plain(word.slice(0, 200));
  const known = choices.find((choice) => Object.hasOwn(OTHER_NAMES, choice) && OTHER_NAMES[choice].includes(typed));
  if (known) return known;
  const distances = choices.map((choice) => distance(typed, plain(choice)));
  const least = Math.min(...distances);
  return least <= Math.max(2, 0.45 * typed.length) ? choices[distances.indexOf(least)] : undefined;
}

export function plain(word: string): string {
  return word
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Pd}]/gu, "");
}
