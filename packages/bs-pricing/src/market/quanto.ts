import { doubtPercent, type Fraction, type Read } from "../input/fields";
import { described, fraction, keyed, type Reader } from "../input/readers";
import type { Curve } from "./curves/curve";
import { checkRate, type CurveSpec, rateOrCurve } from "./curves/read";
import type { Checking } from "./pillars";
import { volatility } from "./volatility/read";

/** For an asset that is quoted in another currency than the contract pays in, at a fixed rate of exchange. */
export interface QuantoSpec {
  /** The interest rate of the asset's own currency. */
  readonly rate: Fraction | CurveSpec;
  /** Of the exchange rate, in payment currency per unit of the asset's. */
  readonly fxVol: Fraction;
  /** Between the asset and that exchange rate. */
  readonly correlation: Fraction;
}

/** The asset drifts at `rate` − its yield − `correlation` × its vol × `fxVol`. */
export interface Quanto {
  readonly rate: number | Curve;
  readonly fxVol: number;
  readonly correlation: number;
}

/** An exchange rate's vol above this is possible, but more likely a percentage without its sign. */
const USUAL_FX_VOL = 0.8;

export function quanto(): Reader<Read<QuantoSpec>> {
  return keyed({
    rate: described("The interest rate of the asset's own currency, or a curve.", rateOrCurve("rate")),
    fxVol: described("The vol of the exchange rate, in payment currency per unit of the asset's.", volatility()),
    correlation: described(
      "Between the asset and that exchange rate.",
      fraction("a correlation from -1 to 1", { min: -1, max: 1 }),
    ),
  });
}

export function checkQuanto(field: string, given: Read<QuantoSpec>, { timeline, warnings }: Checking): Quanto {
  warnings.push(...doubtPercent(`${field}.fxVol`, given.fxVol, USUAL_FX_VOL));
  return { ...given, rate: checkRate(`${field}.rate`, given.rate, timeline, warnings) };
}
