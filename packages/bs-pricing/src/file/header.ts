import * as z from "zod/mini";
import { ENGINE_NAMES } from "../engines/registry";
import type { Field } from "../field/field";
import type { Region } from "../field/region";
import type { PriceResult } from "../surface/surface";
import { corrupt } from "./envelope";

/** A field without its numbers. Core k has the shape `ranks[k]` × its axis's size × `ranks[k + 1]`. */
export interface FieldHeader extends Omit<Field, "train"> {
  readonly ranks: readonly number[];
}

export interface Header {
  readonly spec: { readonly contract: Readonly<Record<string, unknown>> };
  /** Only for a custom payoff: what it pays in a few scenarios, by which to recognize it. */
  readonly payoffSamples?: readonly { readonly spots: readonly number[]; readonly amount: number }[];
  readonly region: Region;
  readonly result: PriceResult;
  readonly regionError: number | null;
  readonly dates: readonly { readonly time: number; readonly fields: readonly FieldHeader[] }[];
}

/** Checks each entry's type. Keys that it does not know are dropped, so that a later release may add some. */
export function readHeader(input: unknown): Header {
  const [numbers, count] = [z.array(z.number()), z.int().check(z.gte(1))];
  const axis = z.object({ start: z.number(), step: z.number(), size: count });
  const field = z.object({
    axes: z.array(axis).check(z.minLength(1)),
    timeAxis: z.optional(axis),
    projection: z.array(numbers),
    cash: z.number(),
    shares: numbers,
    ranks: z.array(count),
  });
  const laterEstimate = z._default(z.nullable(z.number()), null);
  const result = z.object({
    price: z.number(),
    errorEstimate: z.nullable(z.number()),
    deltaError: laterEstimate,
    gammaError: laterEstimate,
    converged: z.boolean(),
    method: z.enum(ENGINE_NAMES),
    delta: numbers,
    gamma: z.array(numbers),
    theta: z.number(),
    exercise: z.nullable(z.boolean()),
    maxRank: z.number(),
    seconds: z.number(),
    warnings: z.array(z.string()),
    details: z.record(z.string(), z.number()),
  });
  const header = z.object({
    spec: z.looseObject({ contract: z.looseObject({}) }),
    payoffSamples: z.optional(z.array(z.object({ spots: numbers, amount: z.number() }))),
    region: z.object({ lower: numbers, upper: numbers }),
    result,
    regionError: z.nullable(z.number()),
    dates: z.array(z.object({ time: z.number(), fields: z.array(field) })).check(z.minLength(1)),
  });
  const { data, error } = z.safeParse(header, input, { jitless: true });
  if (error) throw corrupt(`${["header", ...error.issues[0].path].join(".")} is missing or malformed`);
  return data;
}

/** The shapes of a field's cores, in the order that the file holds them. */
export function shapesOf({ axes, timeAxis, ranks }: FieldHeader): { left: number; size: number; right: number }[] {
  return (timeAxis ? [timeAxis, ...axes] : axes).map(({ size }, k) => ({ left: ranks[k], size, right: ranks[k + 1] }));
}
