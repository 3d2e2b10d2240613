// A fit travels inside a spec, and so through files and workers. A checksum ties it to what it was fitted to.
import crc32 from "crc-32";
import * as z from "zod/mini";
import type { Underlying } from "../../underlying";
import type { FittedSmiles, QuotedSmiles, SmileFit } from "./quotes";
import { METHOD_VERSION, MOST_VOL } from "./tuning";

export type SealedFit = FittedSmiles["fit"];

/** All that a fit depends on, as text. JSON keeps every digit of a number. */
export function keyOf({ times, strikes, implied }: QuotedSmiles, { spot, carry, cash }: Underlying): string {
  const dividends = cash.map(({ time, amount }) => [time, amount]);
  return JSON.stringify([METHOD_VERSION, times, strikes, implied, spot, carry.knots, carry.values, dividends]);
}

/** Adds the checksum, and freezes the fit's own arrays, as its callers share them. */
export function sealed({ localVol, implied, converged }: SmileFit, key: string): SealedFit {
  const { times, spots, values } = localVol;
  const checksum = crc32.str(key + JSON.stringify([times, spots, values, implied, converged])) >>> 0;
  for (const part of [times, spots, values, ...values, implied, ...implied]) Object.freeze(part);
  return Object.freeze({ localVol: Object.freeze({ times, spots, values }), implied, converged, checksum });
}

/** A copy of an untrusted fit, if it is well formed and was made for these inputs. */
export function restored(earlier: unknown, quotes: QuotedSmiles, key: string): SealedFit | undefined {
  if (earlier === undefined) return undefined;
  const { data } = savedFit().safeParse(earlier);
  if (!data) return undefined;
  const { times, spots, values } = data.localVol;
  const isWhole =
    [times, spots].every((nodes) => nodes.length > 0 && nodes.every((node, at) => at === 0 || node > nodes[at - 1])) &&
    hasShape(values, times, spots) &&
    hasShape(data.implied, quotes.times, quotes.strikes);
  const fit = isWhole ? sealed(data, key) : undefined;
  return fit?.checksum === data.checksum ? fit : undefined;
}

function savedFit(): z.ZodMiniType<SealedFit> {
  const nodes = z.array(z.number().check(z.gte(0)));
  const vol = z.number().check(z.gt(0), z.lte(MOST_VOL));
  return z.object({
    localVol: z.object({ times: nodes, spots: nodes, values: z.array(z.array(vol)) }),
    implied: z.array(z.array(z.nullable(z.number().check(z.gt(0))))),
    converged: z.boolean(),
    checksum: z.number(),
  });
}

function hasShape(rows: readonly (readonly unknown[])[], down: readonly number[], across: readonly number[]): boolean {
  return rows.length === down.length && rows.every((row) => row.length === across.length);
}
