import { pointsOf } from "../contract/points";
import { isDeterministic } from "../field/deterministic";
import { covers } from "../field/region";
import { InputError, refuse } from "../input/input-error";
import { brief } from "../input/phrases";
import type { CustomPayoff } from "../products/payoffs/custom";
import { compile } from "../spec/compile";
import type { ValidSpec } from "../spec/spec";
import { validateSpec } from "../spec/validate";
import type { Surface } from "../surface/surface";
import { corrupt, unseal } from "./envelope";
import { type FieldHeader, type Header, readHeader, shapesOf } from "./header";

export interface DecodeOptions {
  /**
   * The function that a surface of a custom payoff was solved with. Without it such a surface still opens, and
   * refuses only the queries that need the payoff itself: early exercise, and maturity.
   */
  readonly payoff?: CustomPayoff;
}

/**
 * Opens the bytes that `encodeSurface` made. It never allocates more numbers than the file holds.
 *
 * @throws InputError if they are not a surface, or are truncated, corrupt or of a newer format.
 * @example
 * const { price } = queryPoint(decodeSurface(await readFile("basket.surface")), [10, 11, 12]);
 */
export function decodeSurface(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): Surface {
  if (typeof bytes?.byteLength !== "number")
    refuse("bytes", "must be a Uint8Array. Read the file without an encoding.");
  const contents = unseal(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
  const header = readHeader(contents.header);
  const spec = specOf(header, options.payoff ?? missingPayoff);
  requireAgreement(header, spec);
  const shapes = header.dates.flatMap(({ fields }) => fields.flatMap(shapesOf));
  const count = shapes.reduce((sum, { left, size, right }) => sum + left * size * right, 0);
  if (count !== contents.count) throw corrupt(`its header describes ${count} numbers, but it holds ${contents.count}`);
  if (options.payoff) requireSamePayoff(header, options.payoff);

  const dates = header.dates.map(({ time, fields }) => ({
    time,
    fields: fields.map((field) => {
      const { axes, timeAxis, projection, cash, shares } = field;
      const cores = shapesOf(field).map((shape) => ({
        ...shape,
        data: contents.take(shape.left * shape.size * shape.right),
      }));
      return { axes, ...(timeAxis && { timeAxis }), projection, train: { cores }, cash, shares };
    }),
  }));
  return { spec, region: header.region, result: header.result, regionError: header.regionError, dates };
}

function specOf({ spec }: Header, payoff: CustomPayoff): ValidSpec {
  try {
    return validateSpec(spec.contract.payoff === "custom" ? { ...spec, contract: { ...spec.contract, payoff } } : spec)
      .spec;
  } catch (error) {
    throw error instanceof InputError ? corrupt(`its spec is not valid at ${error.field}`) : error;
  }
}

function missingPayoff(): never {
  const fact = "This query needs the surface's custom payoff, which is code and is not in the file";
  throw new InputError(`${fact}. Open it in the library, with decodeSurface(bytes, { payoff }).`, "contract.payoff");
}

function requireSamePayoff({ payoffSamples: samples }: Header, payoff: CustomPayoff): void {
  if (!samples?.length) return;
  const amounts = payoff(pointsOf(samples.map((sample) => sample.spots)).spots);
  const scale = samples.reduce((largest, { amount }) => Math.max(largest, Math.abs(amount)), 0);
  const at = samples.findIndex(({ amount }, point) => !(Math.abs(amounts?.[point] - amount) <= 1e-9 * scale));
  if (at < 0) return;
  const where = samples[at].spots.map((spot) => brief(spot)).join(", ");
  const fact = `gives ${amounts?.[at]} at the spots ${where}, where the surface's own gave ${samples[at].amount}`;
  refuse("payoff", `${fact}. Pass the function that it was solved with.`);
}

/** The checksum finds accidents. This finds a header whose parts contradict one another, however it came about. */
function requireAgreement({ region, result, dates }: Header, spec: ValidSpec): void {
  const { spots } = spec.market;
  const perAsset = [region.lower, region.upper, result.delta, result.gamma, ...result.gamma];
  if (perAsset.some((list) => list.length !== spots.length))
    throw corrupt("its region or Greeks do not match its assets");
  if (!spots.every((spot, asset) => region.lower[asset] > 0 && covers(region, asset, spot))) {
    throw corrupt("its region leaves out its spots");
  }
  const times = [0, ...(spec.solver.keepTimes ?? [])];
  if (dates.length !== times.length || dates.some(({ time }, date) => time !== times[date])) {
    throw corrupt("its dates are not those of its spec");
  }
  for (const { time, fields } of dates) {
    const aged = compile(spec, time);
    const states = isDeterministic(aged) ? 0 : aged.contract.states;
    if (fields.length !== states || !fields.every((field) => isWellShaped(field, spots.length))) {
      throw corrupt(`its grids at time ${time} do not fit its spec`);
    }
  }
}

function isWellShaped(field: FieldHeader, assets: number): boolean {
  const { axes, timeAxis, projection, shares, ranks } = field;
  return (
    ranks.length === shapesOf(field).length + 1 &&
    ranks[0] === 1 &&
    ranks.at(-1) === 1 &&
    axes.length <= assets &&
    [...axes, ...(timeAxis ? [timeAxis] : [])].every(({ step, size }) => step !== 0 || size === 1) &&
    projection.length === axes.length &&
    projection.every((row) => row.length === assets) &&
    shares.length <= assets
  );
}
