import * as z from "zod/mini";
import type { CustomPayoff } from "../products/terms";
import { LIMITS } from "../input/limits";
import { shown } from "../input/phrases";
import type { AutocallableSpec, CustomSpec, MarketSpec, OptionSpec, SolverSpec } from "./spec";
import { amount, described, either, expecting, flag, fraction, isKeyed, isList } from "../input/readers";
import { keyed, keysIn, keyword, list, tidied, whole, wordIn, type Homes, type Reader } from "../input/readers";

/** A part of a spec once its percentages have been read. */
export type Read<Part> = Part extends `${number}%`
  ? never
  : Part extends CustomPayoff
    ? Part
    : { [Key in keyof Part]: Read<Part[Key]> };

/** A spec whose fields are each well formed, though they may not yet agree with one another. */
export interface ReadSpec {
  readonly market: Read<MarketSpec>;
  readonly contract: Read<OptionSpec | AutocallableSpec | CustomSpec>;
  readonly solver?: Read<SolverSpec>;
}

type Shape<Part> = { [Key in keyof Required<Part>]: z.ZodMiniType<Read<Part>[Key & keyof Read<Part>]> };

const OPTION_PAYOFFS = ["basket", "min", "max", "geometric"] as const;

/** The validator. It is built on demand, so that importing the package costs nothing. */
export function specSchema(): Reader<ReadSpec> {
  const [market, solver] = [marketShape(), solverShape()];
  const contracts = { option: optionShape(), autocallable: autocallableShape(), custom: customShape() };
  const homes = {
    market: Object.keys(market),
    contract: [...new Set(Object.values(contracts).flatMap(Object.keys))],
    solver: Object.keys(solver),
  };
  return keyed(
    {
      $schema: z.optional(z.string(expecting("the address of the JSON Schema"))),
      market: keyed(market, homes),
      contract: contractSchema(contracts, homes),
      solver: z.optional(keyed(solver, homes)),
    },
    homes,
  ) as Reader<ReadSpec>;
}

function optional<Value>(description: string, schema: Reader<Value>): z.ZodMiniOptional<Reader<Value>> {
  return described(description, z.optional(schema));
}

function positive(what: string): Reader<number> {
  return amount(`${what} above zero`, { above: 0 });
}

function years(): Reader<number> {
  return amount(`a time in years from today, from 0 to ${LIMITS.maturity}`, { min: 0, max: LIMITS.maturity });
}

function times(least: number, most: number = LIMITS.dates): Reader<number[]> {
  return list(years(), "times in years", least, most);
}

function perAsset<Value>(entry: Reader<Value>, what: string): Reader<Value[]> {
  return list(entry, `${what}, one an asset`, 1, LIMITS.assets);
}

function pair(entry: Reader<number>): Reader<readonly [number, number]> {
  return list(entry, "the lowest and the highest", 2, 2) as Reader<[number, number]>;
}

function marketShape(): Shape<MarketSpec> {
  const vol = fraction('an annual vol from 0 to 4, such as 0.25 or "25%"', { min: 0, max: 4 });
  const yearly = (what: string): Reader<number> =>
    fraction(`an annual ${what} between -1 and 1, such as 0.05 or "5%"`, { above: -1, below: 1 });
  // A matrix that was computed elsewhere may pass ±1 by a rounding error.
  const rho = fraction("a correlation from -1 to 1", { min: -1.000000001, max: 1.000000001 });
  const table = keyed({
    times: times(1, LIMITS.tableSide),
    spots: list(amount("a spot of zero or more", { min: 0 }), "spots", 1, LIMITS.tableSide),
    values: list(list(vol, "vols, one a spot", 1, LIMITS.tableSide), "rows, one a time", 1, LIMITS.tableSide),
  });
  const name = tidied(
    (input) => (typeof input === "number" || typeof input === "string" ? String(input).trim() : input),
    z.string(expecting("a name")).check(
      z.minLength(1, expecting("a name")),
      z.maxLength(LIMITS.nameLength, expecting(`a name of at most ${LIMITS.nameLength} characters`)),
      z.refine((text) => !/\p{Cc}/u.test(text), expecting("a name without control characters")),
    ),
  );
  const [spot, dividend] = [positive("a spot"), yearly("yield")];
  return {
    names: optional("Asset names, used in tables and CSV headers. Default: S1, S2, ...", perAsset(name, "names")),
    spots: described("Today's price of each asset.", either(spot, perAsset(spot, "spots"), isList)),
    vols: described(
      "Annual volatilities: one for all, or one an asset. An entry may be a local-volatility table.",
      either(vol, perAsset(either(vol, table, isKeyed), "vols"), isList),
    ),
    dividends: optional(
      "Continuous yields: one for all, or one an asset. Default: 0.",
      either(dividend, perAsset(dividend, "yields"), isList),
    ),
    rate: described("The annual interest rate, continuously compounded.", yearly("rate")),
    correlation: optional(
      "A matrix, or one number for every pair. Required from two assets.",
      either(rho, perAsset(perAsset(rho, "correlations"), "rows"), isList),
    ),
  };
}

function rightsShape(): Omit<Shape<CustomSpec>, "payoff" | "notional"> {
  const asset = z.union([z.number(), z.string()], expecting("an asset's name, or its index from 0"));
  const barrier = keyed({
    asset: optional("The asset's name, or its index from 0.", asset),
    direction: keyword(["down", "up"]),
    knock: keyword(["out", "in"]),
    level: positive("a spot"),
    monitoringTimes: optional("Years from today. Without these, monitoring is continuous.", times(1)),
  });
  return {
    maturity: described("Years from today.", years()),
    exercise: optional("Default: european.", keyword(["european", "american", "bermudan"])),
    exerciseTimes: optional("For bermudan, in years from today. Maturity always counts as one.", times(0)),
    barriers: optional("Touching any one triggers the knock.", list(barrier, "barriers", 0, LIMITS.barriers)),
    rebate: optional("Paid at the touch for out, and at maturity if an in never knocked.", amount("an amount")),
  };
}

function optionShape(): Shape<OptionSpec> {
  return {
    payoff: described("The level U: the sum, least or greatest of w·S, or the product of S^w.", z.enum(OPTION_PAYOFFS)),
    type: described("A call pays max(U − K, 0), and a put max(K − U, 0).", keyword(["call", "put"])),
    strike: described("K. A basket's may be zero or negative.", amount("an amount")),
    weights: optional("w. Default: 1 each, or 1/d for geometric.", perAsset(fraction("a number"), "weights")),
    ...rightsShape(),
  };
}

function customShape(): Shape<CustomSpec> {
  return { payoff: z.custom<CustomPayoff>(), notional: z.optional(positive("an amount")), ...rightsShape() };
}

function autocallableShape(): Shape<AutocallableSpec> {
  const level = (max?: number): Reader<number> =>
    fraction('a share of the initial level, such as 0.7 or "70%"', { min: 0, max });
  return {
    payoff: described("A worst-of autocallable note.", z.literal("autocallable")),
    notional: positive("an amount"),
    initialLevels: described("W is the least spot / initial level.", perAsset(positive("a spot"), "spots")),
    observationTimes: described("Years from today, ascending. The last is the maturity.", times(1)),
    autocallLevel: described("With W at or above this, the note repays its notional and ends.", level()),
    couponLevel: described("With W at or above this, the note pays the coupon.", level(10)),
    coupon: described("The amount of one coupon.", amount("an amount of zero or more", { min: 0 })),
    memory: optional("Whether missed coupons are paid with the next one. Default: false.", flag()),
    knockInLevel: described("With W below this at maturity, the note repays notional × W.", level(10)),
    maturity: optional("If given, it must be the last observation.", years()),
  };
}

function contractSchema(
  shapes: { option: Shape<OptionSpec>; autocallable: Shape<AutocallableSpec>; custom: Shape<CustomSpec> },
  homes: Homes,
): Reader<ReadSpec["contract"]> {
  const forms = either(
    z.discriminatedUnion("payoff", [z.strictObject(shapes.option), z.strictObject(shapes.autocallable)]),
    z.strictObject(shapes.custom),
    (input) => isKeyed(input) && typeof input.payoff === "function",
  );
  return tidied((input, complain) => {
    const fields = keysIn(input, homes.contract, homes, complain);
    if (!fields) return undefined;
    const custom = typeof fields.payoff === "function";
    const payoff = custom
      ? fields.payoff
      : wordIn(fields.payoff, [...OPTION_PAYOFFS, "autocallable"], (message) => complain(message, "payoff"));
    if (!payoff) return undefined;
    const shape = custom ? shapes.custom : payoff === "autocallable" ? shapes.autocallable : shapes.option;
    const stray = Object.keys(fields).find((key) => !(key in shape));
    return stray
      ? complain(`does not apply when the payoff is ${shown(payoff)}. Remove it.`, stray)
      : { ...fields, payoff };
  }, forms) as Reader<ReadSpec["contract"]>;
}

function solverShape(): Shape<SolverSpec> {
  const multiples = pair(fraction('a multiple of the spot above zero, such as 0.8 or "80%"', { above: 0 }));
  const tolerance = fraction("a relative error between 0 and 1, such as 1e-3", { above: 0, below: 1 });
  return {
    method: optional("Default: auto.", keyword(["auto", "principal-axes", "time-stepping", "space-time"])),
    tolerance: optional("Bound on the error, relative to the price. Default: 1e-3.", tolerance),
    region: optional(
      "The spots that a surface must cover, as multiples of each spot: one pair, or one an asset. Default: [0.8, 1.2].",
      either(multiples, perAsset(multiples, "pairs"), (input) => isList(input) && isList(input[0])),
    ),
    keepTimes: optional("Years from today at which a surface must answer too.", times(0, LIMITS.keepTimes)),
    budget: optional("Seconds after which a run ends with its best result. Default: 60.", positive("seconds")),
    bits: optional("Fixes the grid at 2^bits points an asset.", whole(2, LIMITS.bits)),
    timeSteps: optional("Fixes the number of time steps.", whole(1, LIMITS.timeSteps)),
    maxRank: optional("Caps the ranks.", whole(1, LIMITS.maxRank)),
    seed: optional("Seeds the choice of sample points.", whole(0, 2 ** 32 - 1)),
    boundary: optional("The faces of the box, for the paper's solvers.", keyword(["accurate", "paper", "neumann"])),
    scheme: optional("The scheme in time, for the paper's solvers.", keyword(["second-order", "backward-euler"])),
    domain: optional(
      "A fixed box of spots for the paper's solvers: [lowest, highest] for each asset.",
      perAsset(pair(positive("a spot")), "pairs"),
    ),
  };
}
