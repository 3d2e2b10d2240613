import {
  InputError,
  priceOption,
  type PriceResult,
  queryPoint,
  solveSurface,
  type Surface,
} from "@fullgrid/bs-pricing";
import { samplePoints, type Verdict, type Verification, verifyPoints, verifyPrice } from "@fullgrid/references";
import { ExitCode, exitCodeOf } from "../exit-code";
import { readSpec } from "../formats/documents/spec";
import { print, printJson, warn } from "../io/terminal";
import type { SpecFlags } from "../options/flags";
import { formatError, formatLike, formatPrice } from "../print/numbers";
import { progressBar } from "../print/progress";
import { facts, numberColumn, table, textColumn } from "../print/table";
import { headline, priceWithError } from "../print/valuation";

interface Flags extends SpecFlags {
  readonly points?: number;
  readonly effort?: number;
}

type RegionCheck = ReturnType<typeof verifyPoints>;

const WORST_FIRST: readonly Verdict[] = ["fail", "inconclusive", "pass"];

function checkRegion(surface: Surface, { points = 0, effort }: Flags): RegionCheck {
  const { market, contract, solver } = surface.spec;
  const quotes = samplePoints(surface.region, points, solver.seed).map((spots) => ({
    spots,
    price: queryPoint(surface, spots).price,
  }));
  const { tolerance } = solver;
  return verifyPoints(market, contract, quotes, {
    tolerance,
    priceAtSpots: surface.result.price,
    effort,
    strict: true,
  });
}

/** The references refuse with a RangeError what they do not support. The spec is valid, but cannot be checked. */
function orRefusal<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`This spec cannot be verified: ${error.message}`) : error;
  }
}

function comparison(result: PriceResult, { reference, difference }: Verification): string {
  const { price, uncertainty, lower, upper, method } = reference;
  const value = Number.isFinite(uncertainty)
    ? `${formatPrice(price)} ± ${formatError(uncertainty)}`
    : `from ${formatPrice(lower)} to ${formatPrice(upper)}`;
  return facts([
    ["Price", `${priceWithError(result)}  (${result.method})`],
    ["Reference", `${value}  (${method})`],
    ["Difference", formatError(difference)],
  ]);
}

function pointTable(names: readonly string[], { points }: RegionCheck): string {
  const format = formatLike(
    points.map(({ price }) => price),
    7,
  );
  return table([
    textColumn(
      "Point",
      points.map((_, at) => String(at + 1)),
    ),
    ...names.map((title, asset) =>
      numberColumn(
        title,
        points.map(({ spots }) => spots[asset]),
        4,
      ),
    ),
    { title: "Price", cells: points.map(({ price }) => format(price)) },
    { title: "Reference", cells: points.map(({ reference }) => format(reference.price)) },
    { title: "±", cells: points.map(({ reference }) => formatError(reference.uncertainty)) },
    textColumn(
      "Verdict",
      points.map(({ verdict }) => verdict),
    ),
  ]);
}

/** The worst of the verdicts, and where it fell. */
function overall(atSpots: Verification, points: readonly Verification[]): Pick<Verification, "verdict" | "reason"> {
  const checks = [atSpots, ...points];
  const worst = WORST_FIRST.flatMap((verdict) => checks.filter((each) => each.verdict === verdict))[0];
  const { verdict, reason } = worst;
  if (worst !== atSpots) return { verdict, reason: `At point ${checks.indexOf(worst)}. ${reason}` };
  return { verdict, reason: verdict === "pass" && points.length > 0 ? `${reason} Every point passes too.` : reason };
}

export async function run(path: string, flags: Flags): Promise<ExitCode> {
  const { spec, solveWith, reported } = await readSpec(path, flags);
  const surface = flags.points ? solveWith(solveSurface) : undefined;
  const result = surface ? reported(surface.result) : solveWith(priceOption);

  progressBar()({ stage: "Pricing the reference..." });
  const options = { tolerance: spec.solver.tolerance, effort: flags.effort, strict: true };
  const check = orRefusal(() => verifyPrice(spec.market, spec.contract, result, options));
  const region = surface && orRefusal(() => checkRegion(surface, flags));
  const { verdict, reason } = overall(check, region?.points ?? []);

  if (flags.json) printJson({ ...result, ...check, verdict, reason, points: region?.points });
  else {
    const points = region ? pointTable(spec.market.names, region) : "";
    print(headline(spec), comparison(result, check), points, `${verdict.toUpperCase()}: ${reason}`);
  }
  warn(...result.warnings);
  if (verdict === "inconclusive")
    warn("The price is neither confirmed nor refuted. Raise --effort, or loosen --tolerance.");
  return verdict === "fail" ? ExitCode.failed : exitCodeOf(result);
}
